import './app/without-eval.ts';
import '@fontsource-variable/inter/wght.css';
import './theme.css';
import './ui/base.css';
import './ui/controls.css';
import './ui/overlays.css';
import { createRoot } from 'react-dom/client';
import { App } from './app/App.tsx';
import { start } from './app/start.ts';
import { toastFailure } from './ui/toast.ts';

// The first frame waits for the theme and the last project, so that nothing flashes past.
start()
  .catch(toastFailure)
  .then(() => createRoot(document.getElementById('root') as HTMLElement).render(<App />));
