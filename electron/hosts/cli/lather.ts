import { Command, CommanderError } from 'commander';
import { LatherError, systemCodeOf, toErrorData } from '#shared/errors';
import manifest from '../../../package.json' with { type: 'json' };
import { setSearchThreadEntry } from '../../queries/search/thread-entry';
import { declareCommands } from './commands';
import { reportError } from './output';

setSearchThreadEntry(new URL('search.js', import.meta.url));

// A reader that has seen enough, such as `head`, closes the pipe.
process.stdout.on('error', (error) => {
  if (systemCodeOf(error) === 'EPIPE') process.exit();
  process.exit(reportError({ ...toErrorData(error), file: 'standard output' }, false));
});

const program = new Command('lather')
  .description('A SOAP workbench. With no command, opens the desktop app.')
  .version(manifest.version)
  .enablePositionalOptions()
  .exitOverride()
  .configureOutput({ outputError: () => undefined });
declareCommands(program);

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError) || error.exitCode !== 0) {
    const command = program.commands.find((each) => each.name() === process.argv[2])?.name();
    const usage =
      error instanceof CommanderError &&
      error.message.replace(/^error: (.)/, (_prefix, first: string) => first.toUpperCase()).replace(/\s*\n/, '. ');
    const failure = usage
      ? new LatherError('usage', usage.replace(/(?<![.)])$/, '.'), `See lather ${command ? `${command} ` : ''}--help.`)
      : error;
    process.exitCode = reportError(toErrorData(failure), process.argv.includes('--json'));
  }
}
