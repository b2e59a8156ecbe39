import { seeded } from '../random.ts';
import { STAGES } from './stages.ts';

// Seeded converters with what real boards have. Each detail is sized from the stage's own values, from too small to
// matter up to far too large to average.

const short = (text) => text.replace(/\d+\.\d{6,}(e[-+]?\d+)?/g, (number) => Number(Number(number).toPrecision(5)));

/** The stage and its ideal operating point. Amperes and ohms named `block…` are on the transistor's side. */
function ratings(draw, has) {
  const stage = draw.pick(STAGES);
  const [duty, FS] = [draw.between(0.15, 0.7), draw.decades(5e4, 1e6)];
  const vin = stage.isIsolated ? draw.decades(24, 350) : draw.decades(9, 72);
  const N = stage.isIsolated ? Number((draw.decades(5, 24) / (vin * stage.gain(duty))).toPrecision(3)) : 1;
  const output = vin * N * stage.gain(duty);
  const watts = draw.decades(2, 100);
  const R = output ** 2 / watts;
  const blockAmperes = (Math.abs(output) / R) * N * stage.load(duty);
  const blockVolts = vin * stage.swing(duty);
  const ripple = has('large ripple', 0.3) ? draw.decades(1, 8) : draw.decades(0.15, 0.8);
  const L = (blockVolts * duty * (1 - duty)) / (FS * ripple * blockAmperes);
  const C = (has('small capacitor', 0.1) ? draw.decades(3, 15) : draw.decades(20, 100)) / (FS * R);
  return {
    stage,
    duty,
    FS,
    vin,
    N,
    output,
    watts,
    R,
    blockAmperes,
    blockVolts,
    blockOhms: watts / blockAmperes ** 2,
    L,
    C,
  };
}

function supply({ vin, watts, FS }, { draw, has, capacitor }) {
  if (!has('input filter', 0.25)) return [`VIN in 0 ${vin}`];
  const ohms = vin ** 2 / watts;
  const C = draw.decades(15, 100) / (FS * ohms);
  const L = 1 / ((2 * Math.PI * FS * draw.between(0.04, 0.15)) ** 2 * C);
  return [`VIN line 0 ${vin}`, `LF line in ${L} Rser=${ohms * draw.decades(0.002, 0.01)}`, capacitor('CF', 'in 0', C)];
}

function outputSide({ R, C, FS }, { draw, has, capacitor }) {
  const lines = [capacitor('C1', 'out 0', C)];
  if (has('mixed capacitors', 0.25)) lines.push(capacitor('C2', 'out 0', C * draw.decades(0.005, 0.3), 0.01));
  if (!has('output filter', 0.12)) return [...lines, `RLOAD out 0 ${R}`];
  const L = 1 / ((2 * Math.PI * FS * draw.between(0.1, 0.3)) ** 2 * (C / 3));
  return [...lines, `LO out far ${L} Rser=${R * 0.005}`, capacitor('CO', 'far 0', C / 3), `RLOAD far 0 ${R}`];
}

function snubber({ watts, blockVolts, FS }, { draw, has }) {
  if (!has('snubber', 0.25)) return [];
  const C = (watts * draw.decades(5e-4, 0.05)) / (blockVolts ** 2 * FS);
  return [`RS sw n ${draw.decades(0.001, 0.02) / (FS * C)}`, `CS n 0 ${C}`];
}

/** A flyback's coupling, second output and clamp. Leakage always comes with a clamp. */
function windings({ stage, N, L, R, C, FS, vin, watts, blockVolts }, { draw, has }) {
  if (!stage.isIsolated) return [];
  const lines = [];
  const hasThird = has('extra winding', 0.35);
  if (hasThird) {
    const [ratio, share] = [draw.between(0.5, 1.5), draw.decades(0.03, 0.5)];
    const ohms = (R * ratio ** 2) / share;
    lines.push(stage.isCoupled ? `L3 0 t ${L * (N * ratio) ** 2}` : `XT2 in sw 0 t XFMR PARAMS: N=${N * ratio}`);
    lines.push('D2 t aux DAUX', `C3 aux 0 ${(C * R) / ohms} Rser=${ohms * 0.002}`, `RAUX aux 0 ${ohms}`);
    lines.push(`.model DAUX D(IS=1u RS=${ohms * draw.decades(0.002, 0.02)})`);
  }
  const leaks = stage.isCoupled && has('leakage', 0.5);
  const loose = leaks ? draw.decades(0.001, 0.02) : 0;
  if (stage.isCoupled) lines.push(`K1 L1 L2${hasThird ? ' L3' : ''} ${1 - loose}`);
  if (has('clamp', leaks ? 1 : 0.15)) {
    const ohms = (draw.between(1.3, 2) * (blockVolts - vin)) ** 2 / (watts * Math.max(6 * loose, 0.002));
    lines.push('DC sw clamp DCLAMP', `CC clamp in ${draw.decades(10, 40) / (FS * ohms)}`, `RC clamp in ${ohms}`);
    lines.push('.model DCLAMP D(IS=1n N=1.5 RS=0.5)');
  }
  return lines;
}

/** A fixed duty; a buck's type III loop, fast enough for ripple to matter; or an integrator below the resonance. */
function control({ stage, duty, output, L, C, R, FS }, { draw, has }) {
  const isBuck = stage.name === 'buck';
  if (!has('closed loop', isBuck ? 0.6 : 0.2)) return [`VD d 0 ${duty}`];
  const resonance = 1 / (2 * Math.PI * Math.sqrt(L * C));
  const slope = isBuck ? 1 / duty : 1 / (duty * (1 - duty));
  const crossover = FS * draw.decades(0.04, 0.15);
  const zero = Math.min(resonance, crossover / 3);
  const compensator = isBuck
    ? `COMPTYPE3 PARAMS: FI=${(crossover * (zero / resonance) ** 2) / slope} FZ1=${zero} FZ2=${zero} FP1=${FS / 2} FP2=${FS * draw.between(0.2, 0.5)}`
    : `COMPPI PARAMS: KP=${0.002 / slope} KI=${draw.between(0.1, 0.3) / (R * C * slope)}`;
  return [
    `EFB fb 0 out 0 ${1 / output}`,
    'VREF ref 0 1',
    `XC ref fb c ${compensator} VMIN=0 VMAX=0.9`,
    'XP c d LOOPPROBE',
    `.LOOP XP DEC 10 ${FS / 1e5} ${0.45 * FS}`,
  ];
}

/** `text` is a deck without title or end, and `details` names what it has. */
export function board(seed) {
  const draw = seeded(seed);
  const details = [];
  const has = (detail, chance) => {
    const isThere = draw.next() < chance;
    if (isThere && !details.includes(detail)) details.push(detail);
    return isThere;
  };
  const rated = ratings(draw, has);
  const { stage, FS, N, L, R, duty, watts, blockOhms, blockVolts, blockAmperes } = rated;
  const capacitor = (name, nets, C, esr = 1) => {
    const resistance = has('ESR', 0.8) ? ` Rser=${(esr * draw.decades(0.02, 1.5)) / (FS * C)}` : '';
    return `${name} ${nets} ${C}${resistance}${has('ESL', 0.2) ? ` Lser=${draw.decades(3e-10, 5e-9)}` : ''}`;
  };
  const coil = (name, nets, henries) => {
    const core = (blockVolts ** 2 * duty * (1 - duty)) / (watts * draw.decades(5e-4, 0.04));
    return `${name} ${nets} ${henries} Rser=${blockOhms * draw.decades(0.001, 0.03)}${has('core loss', 0.2) ? ` Rpar=${core}` : ''}`;
  };
  const coupling = (nets) => capacitor('CK', nets, (blockAmperes * draw.decades(1.5, 20)) / (FS * blockVolts), 0.05);
  const tools = { draw, has, capacitor };
  const isSynchronous = !stage.isIsolated && has('synchronous', 0.3);
  const rectifier = isSynchronous ? 'SYNC=1' : `VD=${draw.between(0.3, 0.8)}`;
  const resistances = `RON=${blockOhms * draw.decades(0.001, 0.03)} RD=${blockOhms * N * N * draw.decades(0.001, 0.02)}`;
  const lines = [
    ...supply(rated, tools),
    `X1 ${stage.block} d PWMSW PARAMS: FS=${FS} ${resistances} ${rectifier}${stage.isIsolated ? ` N=${N}` : ''}`,
    ...stage.parts({ coil, coupling, L, N }),
    ...windings(rated, tools),
    ...snubber(rated, tools),
    ...outputSide(rated, tools),
  ];
  const deckWith = (drive) => short([...lines, ...drive, '.op'].join('\n'));
  const text = deckWith(control(rated, tools));
  const about = `seed ${seed}: ${stage.name}${details.length > 0 ? ` with ${details.join(', ')}` : ''}`;
  return { about, details, text, openLoop: deckWith([`VD d 0 ${duty}`]), duty, period: 1 / FS, settling: R * rated.C };
}
