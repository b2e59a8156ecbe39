import { lazy, Suspense } from 'react';
import type { CodeViewProps } from './CodeView.tsx';
import './netlist.css';

const CodeView = lazy(() => import('./CodeView.tsx'));

/** A netlist with highlighting. CodeMirror is loaded when the first one is shown. */
export function NetlistText(props: CodeViewProps) {
  return (
    <Suspense fallback={<div className="fill code-view" />}>
      <CodeView {...props} />
    </Suspense>
  );
}
