import { type Command, Option } from 'commander';
import { EXPORTED_KINDS } from '../../solver/circuit/analysis.ts';
import { DIALECTS } from '../../solver/export/dialects.ts';
import { csvOption, FILE_HELP, fileArgument, jsonOption, parsePort, setOption, variantOption } from './options.ts';
import { addVariantCommands } from './variant-commands.ts';

/** Every command. Each loads its code only when it runs, which keeps the start of all of them short. */
export function addCommands(program: Command): void {
  program
    .command('run')
    .description("run the file's analyses")
    .addArgument(fileArgument())
    .addOption(variantOption())
    .addOption(setOption())
    .option('--switched', 'simulate cycle by cycle, each block as its switched twin')
    .addOption(jsonOption())
    .addOption(csvOption())
    .action(async (file, options) => (await import('./run.ts')).run(file, options));

  program
    .command('verify')
    .description('set the averaged and the switched steady state side by side')
    .addArgument(fileArgument())
    .addOption(variantOption())
    .addOption(setOption())
    .addOption(jsonOption())
    .addOption(csvOption())
    .action(async (file, options) => (await import('./verify.ts')).verify(file, options));

  program
    .command('export')
    .description('write one self-contained netlist for another simulator')
    .argument('[file]', FILE_HELP)
    .option('-o, --output <netlist>', 'where to write it (default: standard output)')
    .addOption(variantOption())
    .addOption(setOption())
    .addOption(new Option('--dialect <name>', 'the simulator that will read it').choices(DIALECTS).default('pspice'))
    .addOption(new Option('--analysis <kind>', 'that analysis alone (default: all)').choices(EXPORTED_KINDS))
    .option('--switched', 'each switch block as its switched twin')
    .addOption(
      new Option('--library', 'the built-in blocks alone, as a .LIB, in place of a file').conflicts([
        'variant',
        'set',
        'analysis',
        'switched',
      ]),
    )
    .action(async (file, options, command: Command) => {
      if ((file === undefined) === !options.library) command.error('error: give either a file or --library');
      await (await import('./export.ts')).exportFile(file, options);
    });

  program
    .command('import')
    .description('make a new project, whose first variant is "base"')
    .addArgument(fileArgument())
    .requiredOption('-o, --output <project>', 'the project to make; it must not exist yet')
    .addOption(variantOption())
    .addOption(setOption())
    .action(async (file, options) => (await import('./import.ts')).importFile(file, options));

  addVariantCommands(program);

  program
    .command('serve')
    .description('serve the app to a browser on this machine, and print its address')
    .argument('[file]', FILE_HELP)
    .option('--port <number>', 'the port (default: any free one)', parsePort)
    .action(async (file, options) => (await import('./serve.ts')).serveApp(file, options));
}
