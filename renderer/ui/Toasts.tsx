import { CircleAlert, X } from 'lucide-react';
import { useStore } from 'zustand';
import { Button } from './Button.tsx';
import { dismissToast, toastStore } from './toast.ts';

export function Toasts() {
  const { toasts } = useStore(toastStore);
  return (
    <div className="stack toasts" aria-live="polite">
      {toasts.map((shown) => (
        <div
          key={shown.message}
          className={`row toast ${shown.kind ?? 'info'}`}
          role={shown.kind === 'error' ? 'alert' : 'status'}
        >
          {shown.kind === 'error' && <CircleAlert className="text-error" aria-hidden />}
          <span>{shown.message}</span>
          {shown.action && (
            <Button
              onClick={() => {
                dismissToast(shown);
                shown.action?.run();
              }}
            >
              {shown.action.label}
            </Button>
          )}
          <button type="button" className="icon-button" aria-label="Dismiss" onClick={() => dismissToast(shown)}>
            <X aria-hidden />
          </button>
        </div>
      ))}
    </div>
  );
}
