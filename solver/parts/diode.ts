import { define, flow, knee, type Model, unknown } from '../circuit/model.ts';
import type { Form, ParameterDefinition, PartDefinition, PartValues } from '../circuit/part.ts';
import { junctionLimiter, KNEE_CURRENT } from './junction-limiting.ts';

/** kT/q at SPICE's default 27 °C. */
export const THERMAL_VOLTAGE = (1.380649e-23 * 300.15) / 1.602176634e-19;

/** scale·exp(v/(emission·kT/q)), with the scale inside, so that the argument's size tells Newton the current's. */
function exponentialOf(exp: (argument: string) => string) {
  return (scale: string, v: string, emission: string): string =>
    exp(`${v}/(${emission}*${THERMAL_VOLTAGE}) + ln(AREA*${scale})`);
}

/** The current `id` at the junction's voltage `vd`. */
export function junctionCurrent({ ISR, IKF, BV }: Form, exp = (argument: string) => `exp(${argument})`): Model {
  const exponential = exponentialOf(exp);
  const generation = 'pow((1 - vd/VJ)*(1 - vd/VJ) + 0.005, M/2)';
  const terms = [
    IKF ? 'ideal/sqrt(1 + max(ideal, 0)/(AREA*IKF))' : 'ideal',
    ...(ISR ? [`(${exponential('ISR', 'vd', 'NR')} - AREA*ISR)*${generation}`] : []),
  ];
  const breakdown = BV ? ` - ${exponential('IBV', '-(vd + BV)', 'NBV')}` : '';
  return [
    define('ideal', `${exponential('IS', 'vd', 'N')} - AREA*IS`),
    define('forward', terms.join(' + ')),
    // SPICE's GMIN lies across every junction.
    define('id', `forward${breakdown} + 1p*vd`),
  ];
}

/** The integral of CJO/(1 − v/VJ)^M, which above FC·VJ goes on as a straight line. */
const DEPLETION: Model = [
  define('below', 'min(vd, FC*VJ)'),
  // Near zero the closed form is all rounding, which a short time step magnifies into a current.
  define('series', 'below*(1 + M*below/(2*VJ)*(1 + (M + 1)*below/(3*VJ)))'),
  define('curved', 'if(abs(below) < 100u*VJ, series, VJ/(1 - M)*(1 - pow(1 - below/VJ, 1 - M)))'),
  define('straight', '(vd - below)*(1 - FC*(1 + M) + M*(vd + below)/(2*VJ))/pow(1 - FC, 1 + M)'),
];

/** The current above the knee, and the voltage below it: each moves about straight in time on its own side. */
const KNEE = knee(
  `if(ideal > ${KNEE_CURRENT}, ideal - ${KNEE_CURRENT}, vd - N*${THERMAL_VOLTAGE}*ln(1 + ${KNEE_CURRENT}/(AREA*IS)))`,
);

function model(form: Form): Model {
  const charges = [...(form.CJO ? ['AREA*CJO*(curved + straight)'] : []), ...(form.TT ? ['TT*forward'] : [])];
  const total = charges.length > 0 ? `id + ddt(${charges.join(' + ')})` : 'id';
  const junction = [...junctionCurrent(form), ...(form.CJO ? DEPLETION : []), KNEE];
  if (!form.RS)
    return [...junction, unknown('vd', 'V', 'vd = V(1,2)'), unknown('i', 'A', `i = ${total}`), flow('1', '2', 'i')];
  const series = '(V(1,2) - vd)*AREA/RS';
  return [...junction, unknown('vd', 'V', `${series} = ${total}`), flow('1', '2', series)];
}

function limitingAt({
  numbers: { IS, N, AREA, BV, IBV, NBV },
}: PartValues): (last: number, proposed: number) => number {
  const forward = junctionLimiter(AREA * IS, N * THERMAL_VOLTAGE);
  const reverse = junctionLimiter(AREA * IBV, NBV * THERMAL_VOLTAGE);
  if (BV === 0) return forward;
  return (last, proposed) => (proposed < -BV / 2 ? -BV - reverse(-BV - last, -BV - proposed) : forward(last, proposed));
}

type Extra = Partial<ParameterDefinition>;
const positive = (name: string, unit: string, value: number, help: string, extra: Extra = {}): ParameterDefinition => ({
  name,
  unit,
  help,
  default: value,
  range: 'positive',
  ...extra,
});
/** An effect that is absent at zero. */
const effect = (name: string, unit: string, help: string, extra: Extra = {}): ParameterDefinition =>
  positive(name, unit, 0, help, { range: 'non-negative', selects: true, ...extra });
const [CHARGE, MORE] = [{ section: 'Charge' }, { section: 'Breakdown and high current' }];

export const diode: PartDefinition = {
  type: 'diode',
  title: 'Junction diode',
  summary: 'SPICE’s diode at 27 °C: i = IS·(exp(v/(N·kT/q)) − 1)',
  group: 'device',
  prefix: 'D',
  pins: [
    { name: '1', help: 'Anode' },
    { name: '2', help: 'Cathode' },
  ],
  parameters: [
    positive('IS', 'A', 1e-14, 'Saturation current'),
    positive('N', '', 1, 'Emission coefficient'),
    effect('RS', 'Ω', 'Series resistance'),
    positive('AREA', '', 1, 'Number of such diodes in parallel'),
    effect('CJO', 'F', 'Junction capacitance at zero bias', CHARGE),
    positive('VJ', 'V', 1, 'Junction potential', CHARGE),
    positive('M', '', 0.5, 'Grading coefficient', { ...CHARGE, range: 'non-negative' }),
    positive('FC', '', 0.5, 'Share of VJ above which the capacitance is linear', { ...CHARGE, range: 'fraction' }),
    effect('TT', 's', 'Transit time', CHARGE),
    effect('BV', 'V', 'Breakdown voltage; 0 for none', MORE),
    positive('IBV', 'A', 1e-3, 'Current at the breakdown voltage', MORE),
    positive('NBV', '', 1, 'Emission coefficient of breakdown', MORE),
    effect('IKF', 'A', 'High-injection knee current; 0 for none', MORE),
    effect('ISR', 'A', 'Recombination current', MORE),
    positive('NR', '', 2, 'Emission coefficient of recombination', MORE),
  ],
  model,
  limiting: { unknown: 'vd', at: limitingAt },
  validate: ({ numbers }) =>
    numbers.CJO > 0 && (numbers.M === 1 || numbers.FC === 1) ? 'needs M and FC other than 1' : undefined,
};
