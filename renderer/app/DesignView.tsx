import type { ReactNode } from 'react';
import { Group, type LayoutChangedMeta, Panel, type PanelProps, Separator, usePanelRef } from 'react-resizable-panels';
import { useStore } from 'zustand';
import { Canvas } from '../canvas/Canvas.tsx';
import { Palette } from '../canvas/Palette.tsx';
import { WithContextMenu } from '../commands/menus.tsx';
import { DeckEditor } from '../netlist/DeckEditor.tsx';
import { SidePanel } from '../panels/SidePanel.tsx';
import { Results } from '../plots/Results.tsx';
import { useDesign } from '../session/hooks.ts';
import { preferenceStore, setPreference } from '../session/preferences.ts';
import { ErrorBoundary } from './ErrorBoundary.tsx';

function Region({ name, children }: { name: string; children?: ReactNode }) {
  return (
    <section className="fill-column region" aria-label={name}>
      <ErrorBoundary subject={`The ${name.toLowerCase()}`}>{children}</ErrorBoundary>
    </section>
  );
}

/** A region that keeps its width in pixels when the window is resized. */
function Sidebar({ name, children, ...panel }: PanelProps & { name: string }) {
  return (
    <Panel {...panel} groupResizeBehavior="preserve-pixel-size">
      <Region name={name}>{children}</Region>
    </Panel>
  );
}

function Drawing() {
  return (
    <WithContextMenu>
      <div className="fill-column region">
        <Canvas />
      </div>
    </WithContextMenu>
  );
}

/** Palette and drawing, or a deck, over the results; the side panel beside both. Their sizes are remembered. */
export function DesignView() {
  const hidden = useStore(preferenceStore, (state) => state.hiddenPanels);
  const isDeck = useDesign((design) => design.deck !== undefined);
  const { paletteWidth, sideWidth, resultsShare } = preferenceStore.getState();
  const [palette, side, results] = [usePanelRef(), usePanelRef(), usePanelRef()];
  const remember = (_: unknown, { isUserInteraction }: LayoutChangedMeta): void => {
    if (!isUserInteraction) return;
    // The new sizes can be measured only once they are drawn.
    requestAnimationFrame(() => {
      if (palette.current) setPreference('paletteWidth', palette.current.getSize().inPixels);
      if (side.current) setPreference('sideWidth', side.current.getSize().inPixels);
      if (results.current) setPreference('resultsShare', results.current.getSize().asPercentage);
    });
  };
  return (
    <Group className="fill" onLayoutChanged={remember}>
      <Panel id="main" minSize={480}>
        <Group orientation="vertical" onLayoutChanged={remember}>
          <Panel id="circuit" minSize={100}>
            <Group onLayoutChanged={remember}>
              {!isDeck && !hidden.includes('palette') && (
                <>
                  <Sidebar
                    name="Palette"
                    id="palette"
                    panelRef={palette}
                    defaultSize={paletteWidth}
                    minSize={140}
                    maxSize={400}
                  >
                    <Palette />
                  </Sidebar>
                  <Separator className="splitter" aria-label="Width of the palette" />
                </>
              )}
              <Panel id="editor" minSize={240}>
                <Region name={isDeck ? 'Netlist' : 'Drawing'}>{isDeck ? <DeckEditor /> : <Drawing />}</Region>
              </Panel>
            </Group>
          </Panel>
          {!hidden.includes('results') && (
            <>
              <Separator className="splitter" aria-label="Height of the results" />
              <Panel id="results" panelRef={results} defaultSize={`${resultsShare}%`} minSize={140}>
                <Region name="Results">
                  <Results />
                </Region>
              </Panel>
            </>
          )}
        </Group>
      </Panel>
      {!hidden.includes('side') && (
        <>
          <Separator className="splitter" aria-label="Width of the side panel" />
          <Sidebar name="Side panel" id="side" panelRef={side} defaultSize={sideWidth} minSize={270} maxSize={600}>
            <SidePanel />
          </Sidebar>
        </>
      )}
    </Group>
  );
}
