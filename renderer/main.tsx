import './app/without-eval.ts';
import '@fontsource-variable/inter/wght.css';
import './theme.css';
import './ui/base.css';
import './ui/controls.css';
import './ui/overlays.css';
import { createRoot } from 'react-dom/client';
import { App } from './app/App.tsx';

createRoot(document.getElementById('root') as HTMLElement).render(<App />);
