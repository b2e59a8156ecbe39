import { Command, CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { exitWithParent } from '../launch/newer-node.js';
import { failureOf } from '../service/failure.ts';
import { addCommands } from './commands.ts';
import { EXIT, printError } from './output.ts';

export async function runProgram(): Promise<void> {
  exitWithParent();
  const program = new Command('voltsec')
    .description(manifest.description)
    .version(manifest.version)
    .showHelpAfterError('Add --help for the usage.')
    .exitOverride();
  addCommands(program);
  try {
    await program.parseAsync();
  } catch (thrown) {
    if (thrown instanceof CommanderError) {
      process.exitCode = thrown.exitCode === 0 ? 0 : EXIT.usage;
    } else {
      printError(`error: ${failureOf(thrown).message}`);
      process.exitCode = EXIT.fault;
    }
  }
}
