import { call, type Expr, num, voltage } from '../expression/expr.ts';
import { behaviouralCurrent } from '../parts/behavioural-sources.ts';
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

/** LTspice's idealised diode: Roff up to Vfwd, and Ron above it. */
function idealDiodeCurrent(element: Element, across: Expr, options: Options): Expr {
  const on = element.option(options, 'RON') ?? num(1);
  const off = element.option(options, 'ROFF') ?? num(1e12);
  const knee = element.option(options, 'VFWD') ?? num(0);
  const forward = call('max', call('-', across, knee), num(0));
  return call('+', call('/', forward, on), call('/', call('min', across, knee), off));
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
  if (['RON', 'ROFF', 'VFWD'].some((key) => options.has(key))) {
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

export function readSwitch(element: Element): void {
  const nets = element.nets(4);
  const { name, type, options } = element.model('vswitch', 'sw');
  if (element.fields.take('on', 'off') === 'on') throw unsupported('a switch that starts ON');
  const [RON, ROFF, VON, VOFF, VT, VH] = ['RON', 'ROFF', 'VON', 'VOFF', 'VT', 'VH'].map((key) =>
    element.option(options, key),
  );
  if (VON || VOFF || (type === 'vswitch' && !VT && !VH)) {
    element.add(controlledSwitch, nets, { RON, ROFF, VON, VOFF });
  } else {
    // A negative VH is LTspice's smooth change over the same band.
    const threshold = VT ?? num(0);
    element.add(controlledSwitch, nets, {
      RON,
      ROFF: ROFF ?? (type === 'sw' ? num(1e12) : undefined),
      VON: VH ? call('+', threshold, call('abs', VH)) : threshold,
      VOFF: VH ? call('-', threshold, call('abs', VH)) : threshold,
      HYSTERESIS: VH && call('>', VH, num(0)),
    });
  }
  element.dismiss(element.options());
  element.dismiss(options, ` of model ${name}`);
}
