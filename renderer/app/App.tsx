import { Tooltip } from 'radix-ui';
import { Toasts } from '../ui/Toasts.tsx';

export function App() {
  return (
    <Tooltip.Provider delayDuration={500}>
      <div style={{ display: 'grid', height: '100%', gridTemplate: '3fr 2fr / 200px 1fr 300px' }}>
        <aside aria-label="Parts" style={{ gridRow: 'span 2' }} />
        <main />
        <aside aria-label="Inspector" style={{ gridRow: 'span 2' }} />
        <section aria-label="Results" />
      </div>
      <Toasts />
    </Tooltip.Provider>
  );
}
