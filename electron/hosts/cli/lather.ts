#!/usr/bin/env node
import { fileURLToPath } from 'node:url';
import { Command, CommanderError } from 'commander';
import { LatherError, systemCodeOf, toErrorData } from '#shared/errors';
import { logInfo } from '#shared/log';
import manifest from '../../../package.json' with { type: 'json' };
import { setSearchThreadEntry } from '../../queries/search/thread-entry';
import { startLog } from '../../workspace/start-log';
import { declareCommands } from './commands';
import { reportError, warn } from './output';

setSearchThreadEntry(new URL('search.js', import.meta.url));

const isVerbose = process.argv.includes('--verbose');
startLog({
  source: 'command line',
  dist: fileURLToPath(new URL('..', import.meta.url)),
  echo: isVerbose ? warn : undefined,
});
logInfo(`Lather ${manifest.version}, Node ${process.versions.node}, ${process.platform} ${process.arch}`);

// Node turns an unhandled rejection into this too.
process.on('uncaughtException', (error) => process.exit(reportError(toErrorData(error), false)));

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
for (const command of [program, ...program.commands]) command.option('--verbose', 'print the log on standard error');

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
