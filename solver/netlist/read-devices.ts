import { call, current, type Expr, GROUND, num, voltage } from '../expression/expr.ts';
import { behaviouralCurrent, behaviouralVoltage } from '../parts/behavioural-sources.ts';
import { controlledSwitch } from '../parts/controlled-switch.ts';
import { diode } from '../parts/diode.ts';
import type { Element, Options, Values } from './element.ts';
import { unsupported } from './fields.ts';

const OTHER_SPELLINGS: Readonly<Record<string, readonly string[]>> = {
  IS: ['JS'],
  CJO: ['CJ0', 'CJ'],
  VJ: ['PB'],
  M: ['MJ'],
  IKF: ['IK'],
};

/** LTspice's idealised diode: Roff up to Vfwd, Ron above it, and Rrev below −Vrev. */
function idealDiodeCurrent(element: Element, across: Expr, options: Options): Expr {
  const on = element.option(options, 'RON') ?? num(1);
  const off = element.option(options, 'ROFF') ?? num(1e12);
  const knee = element.option(options, 'VFWD') ?? num(0);
  const [breakdown, steep] = [element.option(options, 'VREV'), element.option(options, 'RREV') ?? on];
  const line = (from: Expr, ohms: Expr): Expr =>
    call('+', call('/', call('-', across, from), ohms), call('/', from, off));
  // As comparisons, its corners are events to a transient.
  const leak = call('/', across, off);
  const reverse = breakdown && call('neg', breakdown);
  const blocking = reverse ? call('if', call('>', across, reverse), leak, line(reverse, steep)) : leak;
  return call('if', call('<', across, knee), blocking, line(knee, on));
}

export function readDiode(element: Element): void {
  const { fields } = element;
  const nets = element.nets(2);
  const { name, options } = element.model('d');
  const area = fields.isAtValue ? element.value('its area') : undefined;
  fields.take('off');
  const own = element.options();
  const sizes = [area, element.option(own, 'AREA'), element.option(own, 'M')].filter((size) => size !== undefined);
  const AREA = sizes.length > 0 ? sizes.reduce((a, b) => call('*', a, b)) : undefined;
  if (['RON', 'ROFF', 'VFWD', 'VREV'].some((key) => options.has(key))) {
    const flowing = idealDiodeCurrent(element, voltage(nets[0], nets[1]), options);
    element.add(behaviouralCurrent, nets, { VALUE: AREA ? call('*', AREA, flowing) : flowing });
  } else {
    const values: Values = {};
    for (const { name: key } of diode.parameters)
      values[key] = element.option(options, key, ...(OTHER_SPELLINGS[key] ?? []));
    element.scope.draft.dependsOnTemperature = true;
    element.add(diode, nets, { ...values, AREA: AREA ?? values.AREA });
  }
  element.dismiss(own);
  element.dismiss(options, ` of model ${name}`);
}

/** A current-controlled switch sees its current as a voltage, so that PSpice's default band of 1 mA is that of 1 V. */
const VOLTS_PER_AMPERE = num(1000);

function addSwitch(element: Element, nets: readonly string[], control: 'V' | 'I'): void {
  const [smooth, abrupt] = control === 'V' ? ['vswitch', 'sw'] : ['iswitch', 'csw'];
  const { name, type, options } = element.model(smooth, abrupt);
  const startsOn = element.fields.take('on', 'off') === 'on';
  const [RON, ROFF] = ['RON', 'ROFF'].map((key) => element.option(options, key));
  const [VON, VOFF, VT, VH] = ['ON', 'OFF', 'T', 'H'].map((key) => {
    const level = element.option(options, control + key);
    return level && control === 'I' ? call('*', VOLTS_PER_AMPERE, level) : level;
  });
  if (VON || VOFF || (type === smooth && !VT && !VH)) {
    element.add(controlledSwitch, nets, { RON, ROFF, VON, VOFF });
  } else {
    // Without a memory, how a switch starts changes nothing.
    if (startsOn && VH && !(VH.kind === 'number' && VH.value <= 0))
      throw unsupported('a switch with hysteresis that starts ON');
    // A negative VH is LTspice's smooth change over the same band.
    const threshold = VT ?? num(0);
    element.add(controlledSwitch, nets, {
      RON,
      ROFF: ROFF ?? (type === abrupt ? num(1e12) : undefined),
      VON: VH ? call('+', threshold, call('abs', VH)) : threshold,
      VOFF: VH ? call('-', threshold, call('abs', VH)) : threshold,
      HYSTERESIS: VH && call('>', VH, num(0)),
    });
  }
  element.dismiss(element.options());
  element.dismiss(options, ` of model ${name}`);
}

export const readSwitch = (element: Element): void => addSwitch(element, element.nets(4), 'V');

export function readCurrentSwitch(element: Element): void {
  const [nets, control] = [element.nets(2), `${element.name}.control`];
  const sensed = current(element.scope.reference(element.fields.word('the source whose current it senses')));
  addSwitch(element, [...nets, control, GROUND], 'I');
  element.addInner('Bcontrol', behaviouralVoltage, [control, GROUND], { VALUE: call('*', VOLTS_PER_AMPERE, sensed) });
}
