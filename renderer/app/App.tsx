import './app.css';
import { useStore } from 'zustand';
import { CompareView } from '../compare/CompareView.tsx';
import { VariantBar } from '../compare/VariantBar.tsx';
import { useSession } from '../session/hooks.ts';
import { StudiesView } from '../studies/StudiesView.tsx';
import { dialogStore } from '../ui/dialogs.ts';
import { Toasts } from '../ui/Toasts.tsx';
import { DesignView } from './DesignView.tsx';
import { ErrorBoundary } from './ErrorBoundary.tsx';
import { FileDrop } from './FileDrop.tsx';
import { Welcome } from './Gallery.tsx';
import { SaveFailure, StatusBar } from './StatusBar.tsx';
import { TopBar } from './TopBar.tsx';

function Workspace() {
  const view = useSession((state) => state.view);
  return (
    <>
      <VariantBar />
      <SaveFailure />
      <main className="fill-column workspace">
        <ErrorBoundary key={view} subject="This view">
          {view === 'design' && <DesignView />}
          {view === 'compare' && <CompareView />}
          {view === 'studies' && <StudiesView />}
        </ErrorBoundary>
      </main>
      <StatusBar />
    </>
  );
}

const CurrentDialog = () => useStore(dialogStore, (state) => state.dialog);

export function App() {
  const handle = useSession((state) => state.project?.handle);
  return (
    <>
      <div className="fill-column app">
        <ErrorBoundary subject="The window">
          <TopBar />
          {handle ? <Workspace key={handle} /> : <Welcome />}
          <CurrentDialog />
        </ErrorBoundary>
      </div>
      <FileDrop />
      <Toasts />
    </>
  );
}
