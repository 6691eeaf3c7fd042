import { Option, type Command } from 'commander';
import {
  collect,
  jsonHelp,
  port,
  seconds,
  withDecodingFlags,
  withEncodingFlags,
  withGroovyFlags,
  withLoadingFlags,
  withSelectionFlags,
  withTestrunnerFlags,
} from './flag-groups';

/**
 * Every command's name, flags and help. The work is in one file per command, loaded only when it runs,
 * which is much of why `lather inspect` starts quickly.
 */
const rootHelp = 'a folder above a SoapUI project from which its WSDLs and files may be read';

export function declareCommands(program: Command): void {
  const command = (usage: string, description: string, example: string): Command =>
    program.command(usage).description(description).addHelpText('after', `\nExample:\n  ${example}`);

  program
    .argument('[workspace]', 'the folder of a workspace')
    .addHelpText('after', '\nExample:\n  lather ~/orders')
    .action(run(() => import('./open')));

  command('serve [workspace]', 'Serve the workbench to a browser, on loopback', 'lather serve ~/orders --port 7070')
    .option('--port <number>', 'the port; any free one by default', port)
    .option('--json', jsonHelp)
    .action(run(() => import('./serve')));

  withGroovyFlags(
    withEncodingFlags(
      withLoadingFlags(
        command(
          'mock <source>',
          "Serve mocks: of a WSDL, of a deployment descriptor, or a workspace's own",
          'lather mock orders.wsdl --port 8090 --validate',
        ),
      ),
    ),
  )
    .option('--port <number>', "the port; the mock's own or 8090 by default, 0 for any free one", port)
    .option('--host <address>', 'the interface to listen on; loopback by default')
    .option('--path <path>', "where it answers; the mock's own or / by default")
    .option('--validate', 'refuse a request that is not valid against the contract')
    .option('--require-action', 'refuse a request with the wrong SOAP action')
    .option('--must-understand', 'refuse a request with a mandatory header that the contract does not declare')
    .option('--delay <seconds>', 'wait this long before each answer', seconds)
    .option('--env <name>', "the environment whose variables a workspace's mocks use")
    .option('--quiet', 'do not log calls on standard error')
    .action(run(() => import('./mock')));

  command('demo', 'Run the three sample services', 'lather demo --port 8088 --workspace samples')
    .option('--port <number>', 'the port; 8088 by default, 0 for any free one', port)
    .option('--workspace <folder>', 'write the sample workspace there')
    .option('--json', jsonHelp)
    .action(run(() => import('./demo')));

  withLoadingFlags(
    command('inspect <wsdl>', "List a WSDL's operations", 'lather inspect http://127.0.0.1:8088/ultramax --check'),
  )
    .option('--check', 'also resolve every type and report all problems')
    .action(run(() => import('./inspect')));

  withEncodingFlags(
    withLoadingFlags(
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
  withDecodingFlags(
    withEncodingFlags(withLoadingFlags(command('call [wsdl] [operation]', 'Send one call', callExample))),
  )
    .usage('[options] <wsdl> <operation>\n       lather call [options] --namespace <uri> --endpoint <url> <operation>')
    .option('--args <json>', 'the parameters, or @file to read them')
    .addOption(new Option('--envelope <file>', 'send this envelope as it is; - is standard input').conflicts('args'))
    .option('--soap-header <json>', 'SOAP headers by name, or @file; may repeat', collect)

    .option('--binding <name>', 'a binding or port; the first that has the operation by default')
    .option('--endpoint <url>', "the address to call, in place of the WSDL's")
    .option('--action <uri>', "the SOAP action, in place of the WSDL's")
    .option('--namespace <uri>', 'call with no WSDL, rpc/encoded: the target object URI')
    .addOption(new Option('--soap <version>', 'with no WSDL: the version of SOAP').choices(['1.1', '1.2']))
    .option('--literal-xml', "with no WSDL: make literal XML the call's encoding style")
    .option('--var <name=value>', 'fill in {{name}}; may repeat', collect)
    .addOption(new Option('--wss <password>', 'add a WS-Security UsernameToken for --user').choices(['text', 'digest']))
    .option(
      '--timestamp <seconds>',
      'add a WS-Security Timestamp with this lifetime; --sign adds one unless this is 0',
      seconds,
    )
    .option('--saml <file>', 'pass this SAML assertion on in the Security header')
    .option('--sign <keystore>', 'sign with this key, in PKCS#12, JKS or PEM')
    .option('--sign-parts <names>', 'what to sign (default: Body,Timestamp,Addressing)')
    .addOption(
      new Option('--key-identifier <how>', 'how the signature names its certificate').choices([
        'token',
        'certificate',
        'issuer-serial',
        'subject-key',
        'thumbprint',
      ]),
    )
    .option('--encrypt <certificate>', 'encrypt the Body for this recipient')
    .addOption(
      new Option('--addressing <version>', "WS-Addressing; by default as the WSDL's policy asks").choices([
        '2005/08',
        '2004/08',
        'none',
      ]),
    )
    .option('--mtom', 'send the message, and each {"$file": path} in --args, as MTOM')
    .addOption(new Option('--dime', 'send the message, and each {"$file": path} in --args, as DIME').conflicts('mtom'))
    .option('--attach <id=file>', 'add a MIME part that the envelope can name as cid:ID; may repeat', collect)
    .option('--charset <name>', 'encode the request in this charset')
    .option('--no-redirects', 'do not follow redirects')
    .option('--dry-run', 'print the request and send nothing')
    .action(run(() => import('./call')));

  withDecodingFlags(
    withLoadingFlags(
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

  withLoadingFlags(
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

  withLoadingFlags(
    command(
      'doctor <file>',
      'Explain what other stacks will make of a message or a WSDL; - is standard input',
      'lather doctor response.xml --wsdl orders.wsdl --repair missing-xsi-type,nil-array',
    ),
  )
    .option('--wsdl <wsdl>', "the message's contract")
    .option('--operation <name>', 'the operation, where the message does not tell')
    .option('--map <element=type>', 'type an element, as in return=xsd:int; may repeat', collect)
    .option('--mappings <file>', 'a deployment descriptor, or mappings in YAML or JSON')
    .option('--request <file>', 'the request that this response answers')
    .option('--repair <rules>', 'print the message after these repairs, separated by commas, or all')
    .addOption(
      new Option('--compare <file>', 'list how another message differs in meaning, the likely cause first').conflicts(
        'repair',
      ),
    )
    .action(run(() => import('./doctor')));

  withLoadingFlags(
    command(
      'import <file>',
      'Add a SoapUI project, Postman file, HAR, curl command, HTTP request, envelope, WSDL or descriptor; - is standard input',
      'lather import orders-soapui-project.xml --into orders',
    ),
  )
    .requiredOption('--into <workspace>', 'the workspace, which is created if need be')
    .option('--root <folder>', rootHelp)
    .action(run(() => import('./import')));

  command(
    'export <workspace> [path...]',
    'Write requests as a Postman collection or as curl commands',
    'lather export samples "Stock quotes" --format postman --out quotes.json',
  )
    .addOption(new Option('--format <name>', 'what to write').choices(['postman', 'curl']).default('postman'))
    .requiredOption('--out <file>', 'where to write it')
    .option('--force', 'replace a file that is not an earlier export')
    .option('--env <name>', 'the environment whose variables go along')
    .option('--json', jsonHelp)
    .action(run(() => import('./export')));

  withTestrunnerFlags(
    withGroovyFlags(
      withSelectionFlags(
        command(
          'run <workspace> [path...]',
          "Run collections, folders or requests, or a SoapUI project's suites",
          'lather run samples "Stock quotes" --junit report.xml\n  lather run -s Smoke -Phost=staging -j -f reports orders-soapui-project.xml',
        ),
      ),
    )
      .option('--root <folder>', rootHelp)
      .option('--bail', 'stop at the first failure; tear-down still runs')
      .option('--callback-host <address>', 'the address on which callback steps listen (default: 127.0.0.1)')
      .option('--junit <file>', 'write JUnit XML')
      .option('--html <file>', 'write a self-contained HTML report')
      .option('--json', jsonHelp),
  ).action(run(() => import('./run')));

  withGroovyFlags(
    withSelectionFlags(
      command(
        'check <workspace> [path...]',
        "List a run's errors and warnings, and send nothing",
        'lather check samples --strict',
      ),
    ),
  )
    .option('--json', jsonHelp)
    .action(run(() => import('./check')));

  withLoadingFlags(
    command(
      'bridge',
      'Stand between a client and its service: record the traffic, and repair it if asked',
      'lather bridge --target http://127.0.0.1:8088/ultramax --port 8090 --repair all',
    )
      .requiredOption('--target <url>', 'the service to forward to, or its origin')
      .option('--port <number>', 'the port; any free one by default', port)
      .option('--host <address>', 'the address to listen on (default: 127.0.0.1)')
      .option('--wsdl <wsdl>', "the contract; by default the target's own")
      .option('--repair <rules>', 'rule names with commas between them, or all')
      .option('--map <element=type>', 'type an element, as in return=xsd:int; may repeat', collect)
      .option('--mappings <file>', 'a deployment descriptor, or mappings in YAML or JSON')
      .option('--record <folder>', 'keep each message there, in a file that decode and doctor read'),
  )
    .addHelpText('after', "\nCredentials and --header are for fetching the WSDL. A client's calls carry its own.")
    .action(run(() => import('./bridge')));

  withEncodingFlags(
    withLoadingFlags(
      command('generate <wsdl>', 'Write a typed TypeScript client', 'lather generate orders.wsdl --out src/orders'),
    ),
  )
    .requiredOption('--out <folder>', 'where to write it')
    .option('--package <name>', 'make the folder a package of this name, with a package.json and a tsconfig.json')
    .option('--map <element=type>', 'type an element, as in return=xsd:int; may repeat', collect)
    .option('--mappings <file>', 'a deployment descriptor, or mappings in YAML or JSON')
    .option('--force', 'overwrite files that Lather did not write, or that were edited since')
    .action(run(() => import('./generate')));

  withLoadingFlags(
    command(
      'diff <old> <new>',
      'Compare two contracts; fails if a change breaks existing clients',
      'lather diff orders-v1.wsdl orders-v2.wsdl',
    ),
  ).action(run(() => import('./diff')));
}

/** Runs a command's file with its arguments and flags. What it returns is the exit code. */
function run<Flags extends object>(load: () => Promise<{ run(operands: string[], flags: Flags): Promise<number> }>) {
  return async function (this: Command): Promise<void> {
    const implementation = await load();
    process.exitCode = await implementation.run(this.args, this.opts<Flags & Record<string, unknown>>());
  };
}
