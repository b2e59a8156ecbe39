const FUNCTIONS =
  'ABS SQRT EXP LOG LOG10 PWR PWRS SIN COS TAN ASIN ACOS ATAN SINH COSH TANH MIN MAX LIMIT SGN IF V I'.split(' ');
const DIRECTIVES = /^\.(PARAM|SUBCKT|ENDS|MODEL|IC|NODESET|OP|DC|AC|TRAN|TF|STEP|OPTIONS|PROBE|END)\b/;

/** Whether every relation stands in the first argument of an IF. */
function relationsAreTests(formula: string): boolean {
  const open: { isIf: boolean; argument: number }[] = [];
  for (const [token] of formula.matchAll(/\w*\(|[),<>&|]|==/g)) {
    if (token.endsWith('(')) open.push({ isIf: token === 'IF(', argument: 0 });
    else if (token === ')') open.pop();
    else if (token === ',') open.at(-1).argument++;
    else if (!open.some(({ isIf, argument }) => isIf && argument === 0)) return false;
  }
  return true;
}

/** The rules of PSpice that a text breaks, as far as they show without PSpice. */
export function brokenRules(text: string): string[] {
  const broken: string[] = [];
  const rule = (holds: boolean, name: string, line = '') => holds || broken.push(`${name}: ${line}`);
  rule(/^[ -~\n]*$/.test(text), 'ASCII only');
  for (const line of text.split('\n')) rule(line.length <= 132, '132 characters', line);
  const statements = text
    .replaceAll('\n+', ' ')
    .split('\n')
    .filter((line) => line !== '' && !line.startsWith('*'));
  rule(text.startsWith('* ') && statements.slice(-2).join() === '.PROBE,.END', 'a title, .PROBE and .END');
  for (const kind of ['.STEP', '.DC', '.AC', '.TRAN', '.TF'])
    rule(statements.filter((line) => line.startsWith(kind)).length < 2, `one ${kind}`);

  const scopes = [new Set<string>()];
  for (const line of statements) {
    const [name] = line.toUpperCase().split(' ');
    rule(/^[RLCKVIEFGHSDX]\w* /i.test(line) || DIRECTIVES.test(line), 'known statement', line);
    if (name === '.SUBCKT') rule(scopes.push(new Set()) === 2, '.SUBCKT does not nest', line);
    if (name === '.ENDS') scopes.pop();
    rule(name.startsWith('.') || !scopes.at(-1).has(name), 'names are unique', line);
    scopes.at(-1).add(name);
    rule(!/^\.(PARAM|SUBCKT).* (TIME|TEMP|VT|GMIN|PI)=/i.test(line), 'reserved name', line);
    rule(!/^\.(DC|AC|TRAN|STEP) .*\{/.test(line), 'numbers in analyses', line);
    rule(!/^R\S* \S+ \S+ 0$/i.test(line), 'no resistor of zero', line);
    rule(!/[ ({=][\d.]+M(?!eg)/.test(line), 'M is milli', line);
    for (const [, formula] of line.matchAll(/\{([^{}]*)\}/g)) {
      rule(!/\^|\*\*|&&|\|\||[?!]/.test(formula), 'operators', line);
      rule(!/\bI\((?!V)/i.test(formula), 'currents of voltage sources only', line);
      rule(relationsAreTests(formula), 'relations only in IF', line);
      for (const [, fn] of formula.matchAll(/(\w+)\(/g)) rule(FUNCTIONS.includes(fn), `function ${fn}`, line);
      rule(
        !/\b([VI]\(|TIME\b)/.test(formula) || /^[EG]\S* \S+ \S+ +VALUE=/i.test(line),
        'signals only in E and G',
        line,
      );
    }
  }
  return broken;
}
