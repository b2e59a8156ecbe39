import { useReactFlow } from '@xyflow/react';
import { type RefObject, useEffect } from 'react';
import * as input from '../editor/input.ts';
import type { Pointer } from '../editor/picking.ts';
import { currentTool, resetTool } from '../editor/state.ts';
import { REACH } from './use-viewport.ts';

const [PRIMARY, SECONDARY] = [0, 2];
/** Pixels a frame at most, while a drag is held beyond the sheet's edge. */
const SCROLL_SPEED = 14;

/**
 * Feeds the mouse to the editor's tools. It listens on the window, since a drag may start in the palette or leave the
 * sheet. While `panning`, the mouse is React Flow's.
 */
export function useSheetPointer(element: RefObject<HTMLElement | null>, panning: boolean): void {
  const flow = useReactFlow();
  useEffect(() => {
    const sheet = element.current;
    if (!sheet || panning) return;
    /** The newest event of a press that began on the sheet. */
    let held: MouseEvent | undefined;
    let frame = 0;
    const pointerOf = (event: MouseEvent): Pointer => ({
      at: flow.screenToFlowPosition({ x: event.clientX, y: event.clientY }),
      reach: REACH / flow.getZoom(),
      shift: event.shiftKey,
      alt: event.altKey,
      mod: event.ctrlKey || event.metaKey,
    });
    const isOnSheet = ({ target }: Event): boolean => target instanceof Node && sheet.contains(target);

    const scroll = (): void => {
      if (!held) return;
      const { left, top, right, bottom } = sheet.getBoundingClientRect();
      const beyond = (at: number, low: number, high: number): number =>
        Math.max(-SCROLL_SPEED, Math.min((Math.max(at - high, 0) + Math.min(at - low, 0)) / 3, SCROLL_SPEED));
      const [dx, dy] = [beyond(held.clientX, left, right), beyond(held.clientY, top, bottom)];
      if ((dx || dy) && currentTool()) {
        const { x, y, zoom } = flow.getViewport();
        void flow.setViewport({ x: x - dx, y: y - dy, zoom });
        input.move(pointerOf(held));
      }
      frame = requestAnimationFrame(scroll);
    };
    const letGo = (): void => {
      held = undefined;
      cancelAnimationFrame(frame);
    };

    const stop = new AbortController();
    const on = <Type extends keyof WindowEventMap>(type: Type, listener: (event: WindowEventMap[Type]) => void): void =>
      window.addEventListener(type, listener, { capture: true, signal: stop.signal });
    on('pointerdown', (event) => {
      if (!isOnSheet(event)) return;
      // First, so that a field that is being typed in commits before the gesture takes the drawing.
      sheet.focus({ preventScroll: true });
      if (event.button === SECONDARY) input.secondaryPress(pointerOf(event));
      if (event.button !== PRIMARY) return;
      letGo();
      held = event;
      frame = requestAnimationFrame(scroll);
      input.press(pointerOf(event));
    });
    on('pointermove', (event) => {
      if (held) held = event;
      if (held || isOnSheet(event)) input.move(pointerOf(event));
      else input.leave();
    });
    on('pointerup', (event) => {
      if (event.button !== PRIMARY) return;
      const concernsSheet = held !== undefined || isOnSheet(event);
      // A part dragged in from the palette brings the keyboard's focus with it.
      if (concernsSheet && !held && currentTool()) sheet.focus({ preventScroll: true });
      letGo();
      if (concernsSheet) input.release(pointerOf(event));
    });
    on('pointercancel', () => {
      if (held) resetTool();
      letGo();
    });
    on('dblclick', (event) => {
      if (isOnSheet(event)) input.doubleClick(pointerOf(event));
    });
    return () => {
      if (held) resetTool();
      letGo();
      stop.abort();
    };
  }, [element, flow, panning]);
}
