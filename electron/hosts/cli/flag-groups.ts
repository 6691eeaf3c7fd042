import { InvalidArgumentError, Option, type Command } from 'commander';
import { presetNames } from '#shared/encoding';

export const limitHelp = 'raise a limit, such as messageMegabytes=512; may repeat';
export const jsonHelp = 'print one JSON document';

export function withGroovyFlags(command: Command): Command {
  return command
    .option('--allow-groovy', 'run Groovy scripts, which have all your rights')
    .option('--groovy-home <folder>', 'the folder of Groovy, SoapUI or ReadyAPI')
    .option('--classpath <paths>', 'jars, and folders of jars or Groovy sources; may repeat', collect);
}

export function withConnectionFlags(command: Command): Command {
  // As in curl, --no-proxy takes a list of hosts. Commander would otherwise treat it as the negation of --proxy.
  const bypass = Object.assign(
    new Option('--no-proxy <list>', 'hosts to reach directly, as in NO_PROXY or nonProxyHosts'),
    { negate: false },
  );
  return command
    .option('--header <name: value>', 'an HTTP header; may repeat', collect)
    .option('--user <name:password>', 'credentials; DOMAIN\\name for NTLM')
    .addOption(
      new Option('--auth <scheme>', 'by default Basic at once, and then whatever the server asks for').choices([
        'basic',
        'digest',
        'ntlm',
      ]),
    )
    .option('--bearer <token>', 'a bearer token')
    .option('--token-url <url>', 'get an OAuth 2 token here, with --user as the client id and secret')
    .option('--scope <scope>', 'for OAuth 2')
    .option('--cert <file>', 'a client certificate, in PEM, PKCS#12 or JKS')
    .option('--key <file>', 'its key, if that is in a file of its own')
    .option('--passphrase <text>', 'for a key or a keystore')
    .option('--cacert <file>', 'one more authority to trust; may repeat', collect)
    .option('--insecure', 'accept a certificate that does not verify')
    .option('--old-tls', 'allow TLS 1.0 and 1.1, and weak ciphers')
    .option('--proxy <url>', 'an HTTP or SOCKS proxy; by default from HTTP_PROXY and its kin, and none if empty')
    .addOption(bypass);
}

export function withLoadingFlags(command: Command): Command {
  return withConnectionFlags(command)
    .option('--json', jsonHelp)
    .option('--timeout <seconds>', 'how long to wait for the network; 0 is for ever (default: 60)', seconds)
    .option('--import <address=file>', "read a WSDL's import from somewhere else; may repeat", collect)
    .option('--offline', 'fetch no document from the network')
    .option('--limit <name=number>', limitHelp, collect);
}

/** The options of SoapUI's testrunner, so that a job written for it needs to change only the command's name. */
export function withTestrunnerFlags(command: Command): Command {
  const prefix = 'SoapUI: ';
  command
    .helpOption('--help', 'display help for command')
    .option('-s <suite>', `${prefix}run this suite`)
    .option('-c <case>', `${prefix}run every case of this name`)
    .option('-e <url>', `${prefix}replace every endpoint`)
    .option('-h [host]', `${prefix}replace the host of every endpoint; with no host, this help`)
    .option('-u <user>', `${prefix}replace the user name`)
    .option('-p <password>', `${prefix}replace the password`)
    .option('-d <domain>', `${prefix}replace the domain`)
    .option('-w <type>', `${prefix}send them as a WS-Security UsernameToken, Text or Digest`)
    .option('-P <name=value>', `${prefix}set a project property; may repeat`, collect)
    .option('-G <name=value>', `${prefix}set a global property; may repeat`, collect)
    .option('-D <name=value>', `${prefix}set a system property; may repeat`, collect)
    .option('-H <name=value>', `${prefix}add an HTTP header; may repeat`, collect)
    .option('-r', `${prefix}also count suites, cases and assertions`)
    .option('-j', `${prefix}write JUnit XML, a file for each suite`)
    .option('-f <folder>', `${prefix}where -j writes`)
    .option('-I', `${prefix}exit with 0 although tests fail`)
    .on('option:h', (host: unknown) => {
      if (typeof host !== 'string') command.help();
    });
  const hiddenOptions = [
    '-E <name>',
    '-a',
    '-A',
    '-J',
    '-M',
    '-m',
    '-i',
    '-S',
    '-t <file>',
    '-v <password>',
    '-x <password>',
  ];
  for (const flags of hiddenOptions) command.addOption(new Option(flags).hideHelp());
  return command;
}

export function withEncodingFlags(command: Command): Command {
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

export function withDecodingFlags(command: Command): Command {
  return command
    .option('--exact', 'write values in the form that --args sends back with the same meaning')
    .option('--map <element=type>', 'type an element, as in return=xsd:int; may repeat', collect)
    .option('--mappings <file>', 'a deployment descriptor, or mappings in YAML or JSON')
    .option('--keystore <file>', 'the key that decrypts the message')
    .option('--trust <file>', 'a certificate whose signatures are trusted, or its authority; may repeat', collect)
    .option('--save-attachments <folder>', "write the message's attachments there");
}

export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function port(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 65536) return Number(text);
  throw new InvalidArgumentError('A port is a number from 0 to 65535.');
}

export function shard(text: string): { index: number; count: number } {
  const [index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('Write it as I/N, with I from 1 to N.');
}

export function seconds(text: string): number {
  if (/^\d*\.?\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a number of seconds.');
}

/** The flags that choose which parts of a workspace are used, and with which values. */
export function withSelectionFlags(command: Command): Command {
  return command
    .option('--env <name>', 'the environment')
    .option('--var <name=value>', 'set a variable; may repeat', collect)
    .option('--endpoint <url>', 'send every request to this address')
    .option('--data <file>', 'a CSV, JSON or xlsx table: run once for each row')
    .option('--sheet <name>', 'the sheet of an xlsx table; the first by default')
    .option('--data-charset <name>', 'the charset of a CSV table, where it cannot be told')
    .option('--shard <i/n>', 'take every nth collection, starting at the ith', shard)
    .option(
      '--allow-file <path>',
      'let the run use this file or folder, although it is hidden or outside the workspace; may repeat',
      collect,
    )
    .option('--limit <name=number>', limitHelp, collect)
    .option('--strict', 'make every warning a failure')
    .option('--no-strict', 'let warnings pass, whatever the workspace says');
}
