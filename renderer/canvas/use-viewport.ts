import { useReactFlow } from '@xyflow/react';
import { type RefObject, useEffect, useRef } from 'react';
import { type Viewport, viewportStore } from '../editor/state.ts';
import { currentDesign, documentStore } from '../session/document.ts';
import { useSession } from '../session/hooks.ts';
import { type Box, box, centreOf, encloses, grown, heightOf, widthOf } from '../symbols/geometry.ts';
import { sheetOf } from '../symbols/sheet.ts';

export const ZOOM = { least: 0.05, most: 8, empty: 1.25, mostFitted: 1.5 };

/** In pixels. */
export const REACH = 7;
/** In drawing units: room for the readings round the edge. */
const MARGIN = 22;

/** Provides the editor's `Viewport`. A project opens fitted, and stays so until the user moves the view. */
export function useSheetViewport(element: RefObject<HTMLElement | null>): () => void {
  const flow = useReactFlow();
  const project = useSession((state) => state.project?.handle);
  const staysFitted = useRef(true);

  useEffect(() => {
    const sheet = element.current;
    if (!sheet) return;
    const visible = (): Box => {
      const { x, y, zoom } = flow.getViewport();
      return box(-x / zoom, -y / zoom, (sheet.clientWidth - x) / zoom, (sheet.clientHeight - y) / zoom);
    };
    const centreOn = (area: Box, preferred: number): void => {
      const zoom = Math.min(Math.max(preferred, ZOOM.least), ZOOM.most);
      const { x, y } = centreOf(area);
      const offset = (size: number, middle: number): number => Math.round(size / 2 - middle * zoom);
      void flow.setViewport({ x: offset(sheet.clientWidth, x), y: offset(sheet.clientHeight, y), zoom });
    };
    const zoomToHold = (area: Box): number =>
      Math.min(sheet.clientWidth / widthOf(area), sheet.clientHeight / heightOf(area));
    const viewport: Viewport = {
      centre: () => ({ at: centreOf(visible()), reach: REACH / flow.getZoom() }),
      zoomBy(factor) {
        staysFitted.current = false;
        centreOn(visible(), flow.getZoom() * factor);
      },
      fit() {
        const drawn = sheetOf(currentDesign()).box;
        const area = grown(drawn, MARGIN);
        centreOn(area, widthOf(drawn) === 0 ? ZOOM.empty : Math.min(zoomToHold(area), ZOOM.mostFitted));
      },
      show(wanted) {
        const area = grown(wanted, MARGIN / 2);
        if (encloses(visible(), area)) return;
        staysFitted.current = false;
        centreOn(area, Math.min(zoomToHold(area), flow.getZoom()));
      },
      focus: () => sheet.focus({ preventScroll: true }),
    };
    staysFitted.current = true;
    const resizes = new ResizeObserver(() => {
      if (staysFitted.current && sheet.clientHeight > 0 && flow.viewportInitialized) viewport.fit();
    });
    resizes.observe(sheet);
    const stopWatching = documentStore.subscribe(({ design, past }, before) => {
      if (past.length > 0 && design.parts.length !== before.design.parts.length) staysFitted.current = false;
    });
    viewportStore.setState({ viewport });
    return () => {
      resizes.disconnect();
      stopWatching();
      viewportStore.setState({ viewport: undefined });
    };
  }, [element, flow, project]);

  return () => {
    staysFitted.current = false;
  };
}
