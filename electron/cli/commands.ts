import type { Command } from 'commander';
import { csvOption, FILE_HELP, fileArgument, jsonOption, parsePort, setOption, variantOption } from './options.ts';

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
    .command('import')
    .description('make a new project, whose first variant is "base"')
    .addArgument(fileArgument())
    .requiredOption('-o, --output <project>', 'the project to make; it must not exist yet')
    .addOption(variantOption())
    .addOption(setOption())
    .action(async (file, options) => (await import('./import.ts')).importFile(file, options));

  program
    .command('serve')
    .description('serve the app to a browser on this machine, and print its address')
    .argument('[file]', FILE_HELP)
    .option('--port <number>', 'the port (default: any free one)', parsePort)
    .action(async (file, options) => (await import('./serve.ts')).serveApp(file, options));
}
