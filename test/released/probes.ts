// How the command line's surface is read off. surface.json is what these gave for version 0.1.0: it is never made again.

const REGULATOR = `regulator
.PARAM RLOAD=3
VIN in 0 28 AC 1
X1 in sw sw 0 d PWMSW PARAMS: FS=100k RON=10m
L1 sw out 50u
C1 out 0 500u
RLOAD out 0 {RLOAD}
VREF ref 0 15
EA err 0 ref out 0.002
VB vc err 0.5
XP vc d LOOPPROBE
`;

export const FILES = {
  'all.cir': `${REGULATOR}.OP
.DC VIN 24 28 2
.AC DEC 2 10 1k
.TRAN 10u 100u
.TF V(out) VIN
.STEP PARAM RLOAD LIST 3 6
.MEAS TRAN top MAX V(out)
.MEAS TRAN never WHEN V(out)=99
`,
  'op.cir': `${REGULATOR}.OP\n`,
  'loop.cir': `three poles
VREF ref 0 1
E1 a 0 ref fb 4
R1 a b 1k
C1 b 0 1u
E2 c 0 b 0 1
R2 c d 1k
C2 d 0 1u
E3 e 0 d 0 1
R3 e out 1k
C3 out 0 1u
XP out fb LOOPPROBE
.LOOP XP DEC 10 1 10k
`,
  'unstable.cir': 'unstable\nI1 0 out 1m AC 1\nR1 out 0 -1k\nC1 out 0 1u\n.AC DEC 1 1 10\n',
  'poles.json': JSON.stringify({
    format: 'voltsec-design',
    version: 1,
    deck: { name: 'rc.cir', text: 'rc\nV1 in 0 1\nR1 in out 1k\nC1 out 0 1u\n.PZ V(out) V1\n.OP\n' },
    measurements: [{ id: 'm', name: 'out', analysisId: 'op', expression: 'v(out)', min: '0.5' }],
  }),
  'bad.cir': 'bad\n.INC bad.lib\nV1 a 0 1\n',
  'bad.lib': 'R1 a 0 {missing}\n',
  'floating.cir': 'floating\nV1 a 0 1\nR1 a 0 1\nI1 0 b 1\nC1 b 0 1u\n.OP\n',
  'rc.cir': 'rc\nV1 in 0 PULSE(0 1 0 1u)\nR1 in out 1k\nC1 out 0 1u\n.TRAN 10u 1m\n.MEAS TRAN top MAX V(out)\n',
};

/** What a help text offers: commands, arguments, flags, and their choices and defaults. */
export function offered(help: string): string[] {
  const [, usage] = /^Usage: voltsec(.*)/.exec(help);
  const operands = [...usage.matchAll(/[<[](?!options)[\w-]+(\.\.\.)?[>\]]/g)].map(
    ([word, many = ''], k) => `argument ${k + 1}${many}${word[0] === '[' ? ', optional' : ''}`,
  );
  const options = help.split(/\n(?= {2}\S)/).filter((entry) => entry.startsWith('  -'));
  const flags = options.flatMap((entry) => {
    const [, names, value] = /^ {2}((?:-\w, )?--[\w-]+)( <)?/.exec(entry);
    const [, choices = '', preset] = /\(choices:(.*?)(?:default:\s+"(\w+)")?\)/s.exec(entry) ?? [];
    const long = names.split(', ').at(-1);
    return [
      ...names.split(', ').map((name) => (value ? `${name} VALUE` : name)),
      ...(choices.match(/\w+/g) ?? []).map((choice) => `${long} ${choice}`),
      ...(preset ? [`${long} is ${preset} by default`] : []),
    ];
  });
  return [...operands, ...flags];
}

/** Every path in a JSON value, with its type: `runs[ac].signals.v(out).re[]: number`. */
export function fieldsOf(value, path = ''): string[] {
  if (value === null || typeof value !== 'object') return [`${path}: ${value === null ? null : typeof value}`];
  const fields = Array.isArray(value)
    ? value.flatMap((item) => fieldsOf(item, `${path}[${item?.signals ? item.analysis : ''}]`))
    : Object.entries(value).flatMap(([key, item]) => fieldsOf(item, path ? `${path}.${key}` : key));
  return fields.length > 0 ? [...new Set(fields)] : [];
}
