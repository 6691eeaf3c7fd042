import { InvalidArgumentError, Option, type Command } from 'commander';
import { presetNames } from '#shared/encoding';

/**
 * Every command's name, flags and help. The work is in one file per command, loaded only when it runs,
 * which is much of why `lather inspect` starts quickly.
 */
export function declareCommands(program: Command): void {
  const command = (usage: string, description: string, example: string): Command =>
    program.command(usage).description(description).addHelpText('after', `\nExample:\n  ${example}`);

  program
    .argument('[workspace]', 'the folder of a workspace')
    .addHelpText('after', '\nExample:\n  lather ~/work/orders')
    .action(run(() => import('./open')));

  command(
    'serve [workspace]',
    'Serve the workbench to a browser, on loopback',
    'lather serve ~/work/orders --port 7070',
  )
    .option('--port <number>', 'the port; any free one by default', port)
    .option('--json', jsonHelp)
    .action(run(() => import('./serve')));

  command('demo', 'Run the three sample services', 'lather demo --port 8088 --workspace samples')
    .option('--port <number>', 'the port; 8088 by default, 0 for any free one', port)
    .option('--workspace <folder>', 'write the sample workspace there')
    .option('--json', jsonHelp)
    .action(run(() => import('./demo')));

  loading(
    command('inspect <wsdl>', "List a WSDL's operations", 'lather inspect http://127.0.0.1:8088/ultramax --check'),
  )
    .option('--check', 'also resolve every type and report all problems')
    .action(run(() => import('./inspect')));

  encoding(
    loading(
      command(
        'sample <wsdl> [operation]',
        'Print sample envelopes',
        'lather sample http://127.0.0.1:8088/stockquote quoteForSymbol',
      ),
    ),
  )
    .option('--all', 'every operation')
    .option('--binding <name>', 'a binding or port')
    .option('--response', 'the response, not the request')
    .option('--fault [name]', 'a declared fault; the first by default')
    .option('--required-only', 'leave optional content out')
    .action(run(() => import('./sample')));

  const callExample = `lather call http://127.0.0.1:8088/stockquote quoteForSymbol --args '{"symbol": "ACME"}'`;
  mapping(encoding(loading(command('call [wsdl] [operation]', 'Send one call', callExample))))
    .usage('[options] <wsdl> <operation>\n       lather call [options] --namespace <uri> --endpoint <url> <operation>')
    .option('--args <json>', 'the parameters, or @file to read them')
    .addOption(new Option('--envelope <file>', 'send this envelope as it is; - is standard input').conflicts('args'))
    .option('--soap-header <json>', 'SOAP headers by name, or @file; may repeat', collect)
    .option('--header <name: value>', 'an HTTP header; may repeat', collect)
    .option('--binding <name>', 'a binding or port; the first that has the operation by default')
    .option('--endpoint <url>', "the address to call, in place of the WSDL's")
    .option('--action <uri>', "the SOAP action, in place of the WSDL's")
    .option('--namespace <uri>', 'call with no WSDL, rpc/encoded: the target object URI')
    .addOption(new Option('--soap <version>', 'with no WSDL: the version of SOAP').choices(['1.1', '1.2']))
    .option('--literal-xml', "with no WSDL: make literal XML the call's encoding style")
    .option('--var <name=value>', 'fill in {{name}}; may repeat', collect)
    .option('--dry-run', 'print the request and send nothing')
    .action(run(() => import('./call')));

  mapping(
    loading(
      command(
        'decode <file>',
        'Read an envelope, a MIME body or a saved HTTP message; - is standard input',
        'lather decode response.xml --map return=xsd:int --json',
      ),
    ),
  )
    .option('--wsdl <wsdl>', 'the contract that types the values')
    .option('--operation <name>', 'the operation, where the message does not tell')
    .action(run(() => import('./decode')));

  loading(
    command(
      'validate <file>',
      'Check a request or response against its contract',
      'lather validate request.xml --wsdl orders.wsdl',
    ),
  )
    .requiredOption('--wsdl <wsdl>', 'the contract')
    .option('--operation <name>', 'the operation, where the message does not tell')
    .option('--binding <name>', 'a binding or port')
    .action(run(() => import('./validate')));

  loading(
    command(
      'diff <old> <new>',
      'Compare two contracts; fails if a change breaks existing clients',
      'lather diff orders-v1.wsdl orders-v2.wsdl',
    ),
  ).action(run(() => import('./diff')));
}

const jsonHelp = 'print one JSON document';

function loading(command: Command): Command {
  return command
    .option('--json', jsonHelp)
    .option('--timeout <seconds>', 'how long to wait for the network; 0 is for ever (default: 60)', seconds)
    .option('--import <address=file>', "read a WSDL's import from somewhere else; may repeat", collect)
    .option('--offline', 'fetch no document from the network')
    .option('--limit <name=number>', 'raise a limit, such as messageMegabytes=512; may repeat', collect);
}

function encoding(command: Command): Command {
  return command
    .addOption(new Option('--preset <stack>', 'write SOAP encoding as this stack does').choices(presetNames))
    .addOption(new Option('--xsi-type <how>', 'in SOAP encoding').choices(['write', 'omit']))
    .addOption(new Option('--empty-array <how>', 'in SOAP encoding').choices(['size-0', 'nil']))
    .addOption(new Option('--references <how>', 'in SOAP encoding').choices(['inline', 'multi-ref']))
    .addOption(
      new Option('--schema-year <year>', 'of the XML Schema namespaces in SOAP encoding').choices([
        '1999',
        '2000',
        '2001',
      ]),
    );
}

function mapping(command: Command): Command {
  return command
    .option('--map <element=type>', 'type an element, as in return=xsd:int; may repeat', collect)
    .option('--mappings <file>', 'a deployment descriptor, or mappings in YAML or JSON');
}

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function port(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 65536) return Number(text);
  throw new InvalidArgumentError('A port is a number from 0 to 65535.');
}

function seconds(text: string): number {
  if (/^\d*\.?\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a number of seconds.');
}

/** Runs a command's file with its arguments and flags. What it returns is the exit code. */
function run<Flags extends object>(load: () => Promise<{ run(operands: string[], flags: Flags): Promise<number> }>) {
  return async function (this: Command): Promise<void> {
    process.exitCode = await (await load()).run(this.args, this.opts<Flags & Record<string, unknown>>());
  };
}
