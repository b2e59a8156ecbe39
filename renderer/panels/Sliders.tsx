import { ValueRow } from '../forms/rows.tsx';
import './sliders.css';
import { Settings2, SlidersHorizontal, X } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import type { Circuit } from '../../solver/circuit/circuit.ts';
import { formatQuantity, formatValue } from '../../solver/expression/format.ts';
import type { Slider } from '../../solver/schematic/design.ts';
import { findTarget, numberOf, sameName } from '../editor/targets.ts';
import { useDesign, useSession } from '../session/hooks.ts';
import { Checkbox, IconButton } from '../ui/index.ts';
import { readValue } from '../ui/read-value.ts';
import { Section } from './Section.tsx';
import {
  changeSlider,
  endTuning,
  pinSlider,
  positionOf,
  SLIDER_STEPS,
  setTarget,
  tune,
  unpinSlider,
  valueAt,
} from './tuning.ts';

/** `found` is the value to start from where the design gives none. */
export function PinButton({ name, found }: { name: string; found?: number }) {
  const circuit = useSession((state) => state.reading?.circuit);
  const sliders = useDesign((design) => design.view.sliders);
  const own = circuit && findTarget(circuit, name);
  // A value that is just a parameter gets that parameter's slider, which leaves the link in place.
  const target = (circuit && own?.value?.kind === 'name' && findTarget(circuit, own.value.name)) || own;
  const value = (circuit && numberOf(target, circuit)) ?? found;
  const pinned = sliders.some((slider) => sameName(slider.target, target?.name ?? name));
  const toggle = (): void => {
    if (pinned) unpinSlider(target?.name ?? name);
    else if (target && value !== undefined) pinSlider(target, value);
  };
  return (
    <IconButton
      icon={SlidersHorizontal}
      label={`Pin ${name} as a slider`}
      pressed={pinned}
      disabled={!pinned && (!target || value === undefined)}
      onClick={toggle}
    />
  );
}

function SliderSettings({ slider, circuit }: { slider: Slider; circuit: Circuit }) {
  const { target } = slider;
  const found = findTarget(circuit, target);
  const value = numberOf(found, circuit);
  const end = (key: 'min' | 'max') => ({
    value: formatValue(slider[key]),
    onCommit(text: string) {
      const typed = readValue(text, {}, circuit.parameters).value;
      if (typed !== undefined) changeSlider(target, { [key]: typed });
    },
  });
  return (
    <div className="stack slider-settings">
      <ValueRow
        caption="Value"
        label={`Value of ${target}`}
        unit={found?.unit}
        value={value === undefined ? '' : formatValue(value)}
        onCommit={(text) => setTarget(target, text)}
      />

      <ValueRow caption="From" label={`Lowest ${target}`} unit={found?.unit} {...end('min')} />
      <ValueRow caption="To" label={`Highest ${target}`} unit={found?.unit} {...end('max')} />
      <Checkbox
        label="Logarithmic"
        checked={slider.logarithmic}
        disabled={slider.min <= 0 || slider.max <= 0}
        onChange={(logarithmic) => changeSlider(target, { logarithmic })}
      />
    </div>
  );
}

function SliderRow({ slider, circuit }: { slider: Slider; circuit: Circuit }) {
  const [open, setOpen] = useState(false);
  /** The state of the drag: a pointer or key is down, or is still down after Esc cancelled it. */
  const drag = useRef<'down' | 'cancelled'>(undefined);
  const name = slider.target;
  const target = findTarget(circuit, name);
  const value = numberOf(target, circuit);
  const shown = value === undefined ? (target ? 'not set' : 'not in the circuit') : formatQuantity(value, target?.unit);
  const release = (): void => {
    if (drag.current === 'down') endTuning(name, true);
    drag.current = undefined;
  };
  useEffect(() => () => void (drag.current === 'down' && endTuning(name, true)), [name]);
  return (
    <li className="slider">
      <div className="row">
        <span className="fill truncate slider-name">{name}</span>
        <span className={value === undefined ? 'muted' : 'numeric'}>{shown}</span>
        <IconButton icon={Settings2} label={`Range of ${name}`} pressed={open} onClick={() => setOpen(!open)} />
        <IconButton icon={X} label={`Remove the slider of ${name}`} onClick={() => unpinSlider(name)} />
      </div>
      <input
        type="range"
        aria-label={name}
        aria-valuetext={shown}
        min={0}
        max={SLIDER_STEPS}
        disabled={!target}
        value={value === undefined ? 0 : positionOf(slider, value)}
        onChange={(event) => {
          if (drag.current === 'cancelled') return;
          tune(name, valueAt(slider, event.target.valueAsNumber));
          if (!drag.current) endTuning(name, true);
        }}
        onPointerDown={() => {
          drag.current = 'down';
        }}
        onKeyDown={(event) => {
          if (event.key !== 'Escape') drag.current ??= 'down';
          else if (drag.current === 'down') {
            drag.current = 'cancelled';
            endTuning(name, false);
            event.preventDefault();
          }
        }}
        onKeyUp={(event) => event.key !== 'Escape' && release()}
        onPointerUp={release}
        onPointerCancel={release}
        onBlur={release}
      />
      {open && <SliderSettings slider={slider} circuit={circuit} />}
    </li>
  );
}

export function Sliders() {
  const sliders = useDesign((design) => design.view.sliders);
  const circuit = useSession((state) => state.reading?.circuit);
  if (!circuit || sliders.length === 0) return null;
  return (
    <Section title="Sliders" className="docked">
      <ul>
        {sliders.map((slider) => (
          <SliderRow key={slider.target} slider={slider} circuit={circuit} />
        ))}
      </ul>
    </Section>
  );
}
