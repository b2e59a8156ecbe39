import { Argument, InvalidArgumentError, Option } from 'commander';

/** A target and the text of its value. */
export type Setting = readonly [string, string];

/** What `variantOption` and `setOption` give. */
export interface DesignOptions {
  readonly variant?: string;
  readonly set?: readonly Setting[];
}

export interface FormatOptions {
  readonly json?: boolean;
  readonly csv?: boolean;
}

function addSetting(word: string, earlier: readonly Setting[] = []): Setting[] {
  const [, target, value] = /^\s*([^=]*?)\s*=\s*(.*?)\s*$/s.exec(word) ?? [];
  if (!target || !value) throw new InvalidArgumentError('Write it as NAME=VALUE, such as RLOAD=30.');
  return [...earlier, [target, value]];
}

export const wholeNumber = (least: number, most: number) => (word: string) => {
  if (/^\d+$/.test(word) && Number(word) >= least && Number(word) <= most) return Number(word);
  throw new InvalidArgumentError(`It is a whole number from ${least} to ${most}.`);
};

const FILE_HELP = 'a deck (.cir, .net, .sp), a design (.json) or a project (.voltsec)';

export const fileArgument = (): Argument => new Argument('<file>', FILE_HELP);
export const variantOption = (): Option =>
  new Option('--variant <name>', "a project's variant (default: the active one)");
export const setOption = (): Option =>
  new Option('--set <name=value>', 'change a parameter (RLOAD=30), a part (C1=470u) or a block (X1.RON=0.1)').argParser(
    addSetting,
  );
export const jsonOption = (): Option => new Option('--json', 'print JSON').conflicts('csv');
export const csvOption = (): Option => new Option('--csv', 'print CSV');
