import { LatherError } from '#shared/errors';
import { parseUrl, withoutPassword, type HeaderList } from '#shared/http';
import { shorten } from '#shared/text';
import type { Settings } from '#shared/workspace/scope';
import { parseHeaders } from '../soap/mime/headers';
import { endpointOf } from '../transport/route';
import { requestFileOf } from './http-request';
import { asSecret, nothingImported, type Imported } from './imported';
import { splitCommands, type ShellCommand } from './shell-words';

const longNames: Record<string, string> = {
  A: 'user-agent',
  b: 'cookie',
  c: 'cookie-jar',
  d: 'data',
  D: 'dump-header',
  e: 'referer',
  E: 'cert',
  f: 'fail',
  F: 'form',
  g: 'globoff',
  H: 'header',
  i: 'include',
  k: 'insecure',
  K: 'config',
  L: 'location',
  m: 'max-time',
  o: 'output',
  s: 'silent',
  S: 'show-error',
  T: 'upload-file',
  u: 'user',
  U: 'proxy-user',
  v: 'verbose',
  w: 'write-out',
  x: 'proxy',
  X: 'request',
};
const dataOptions = ['data', 'data-raw', 'data-binary', 'data-ascii'];
const understood = [
  ...dataOptions,
  'url',
  'header',
  'user-agent',
  'referer',
  'cookie',
  'user',
  'oauth2-bearer',
  'proxy',
  'proxy-user',
  'noproxy',
  'max-time',
  'cert',
  'key',
  'pass',
  'cacert',
  'request',
];
/** These change only what curl prints or keeps. */
const harmlessWithValue = [
  'output',
  'dump-header',
  'write-out',
  'cookie-jar',
  'connect-timeout',
  'retry',
  'trace',
  'trace-ascii',
  'cert-type',
  'key-type',
  'max-redirs',
];
const takesValue = new Set([
  ...understood,
  ...harmlessWithValue,
  'form',
  'config',
  'upload-file',
  'data-urlencode',
  'json',
  'resolve',
  'connect-to',
  'capath',
  'ciphers',
  'interface',
  'limit-rate',
  'socks5',
  'unix-socket',
]);
const knownOptions = new Set([
  ...understood,
  ...harmlessWithValue,
  'basic',
  'digest',
  'ntlm',
  'anyauth',
  'insecure',
  'location',
  'silent',
  'show-error',
  'verbose',
  'include',
  'compressed',
  'globoff',
  'fail',
  'fail-with-body',
  'http1.1',
  'no-progress-meter',
]);

type Options = [name: string, value: string][];

function optionsOf(words: readonly string[]): Options {
  const options: Options = [];
  const rest = [...words].reverse();
  for (let word = rest.pop(); word !== undefined; word = rest.pop()) {
    if (/^\d?>/.test(word)) break;
    if (word.startsWith('--')) {
      const name = word.slice(2);
      const value = takesValue.has(name) ? rest.pop() : '';
      options.push([name, value ?? '']);
    } else if (/^-./.test(word)) {
      // Short options can share a word. The first that takes a value gets the rest of the word, or else the next word.
      for (let at = 1; at < word.length; at++) {
        const name = longNames[word.charAt(at)] ?? word.charAt(at);
        if (takesValue.has(name)) {
          const value = word.slice(at + 1) || rest.pop();
          options.push([name, value ?? '']);
          break;
        }
        options.push([name, '']);
      }
    } else options.push(['url', word]);
  }
  return options;
}

const splitAtColon = (text: string): [string, string] => [text.split(':')[0] ?? '', text.split(':').slice(1).join(':')];

function settingsOf(options: Options, url: string, imported: Imported): Settings {
  const last = (name: string): string | undefined => options.findLast(([each]) => each === name)?.[1];
  const secret = (name: string, value: string | undefined): string | undefined =>
    value ? asSecret(imported, name, value) : undefined;
  const settings: Settings = {};
  const credentials = last('user');
  const bearer = last('oauth2-bearer');
  const proxy = last('proxy');
  const certificate = last('cert');
  const authority = last('cacert');
  const type =
    (['ntlm', 'digest'] as const).find((each) => last(each) !== undefined) ??
    (last('anyauth') === undefined ? 'basic' : 'auto');
  if (credentials !== undefined)
    settings.auth = {
      type,
      user: splitAtColon(credentials)[0],
      password: secret('password', splitAtColon(credentials)[1]),
    };
  if (bearer !== undefined) settings.auth = { type: 'bearer', token: secret('token', bearer) };
  if (proxy !== undefined) {
    const [, scheme = '', userinfo, host = proxy] = /^(\w+:\/\/)?([^/]*)@(.*)$/.exec(proxy) ?? [];
    const [user, password] = splitAtColon(last('proxy-user') ?? userinfo ?? '');
    settings.proxy = {
      mode: proxy ? 'manual' : 'none',
      url: scheme + host,
      user: user || undefined,
      password: secret('proxyPassword', password),
      bypass: last('noproxy'),
    };
  }
  const address = last('insecure') === undefined ? undefined : parseUrl(url);
  if (address ?? certificate ?? authority) {
    // The colon after a drive letter does not start a passphrase.
    const [, path, passphrase] = /^((?:[a-z]:[\\/])?[^:]*):?(.*)$/is.exec(certificate ?? '') ?? [];
    settings.tls = {
      certificate: path || undefined,
      key: last('key'),
      passphrase: secret('passphrase', last('pass') ?? passphrase),
      authorities: authority ? [authority] : undefined,
      unverified: address && [endpointOf(address)],
    };
    if (address)
      imported.notes.push(`The certificate of ${address.host} is not verified, since the command has --insecure.`);
    if (certificate ?? authority) imported.notes.push('The paths of certificates are now relative to the workspace.');
  }
  if (Number(last('max-time')) > 0) settings.timeout = Number(last('max-time'));
  return settings;
}

function headersOf(options: Options): HeaderList {
  const named: Record<string, string> = { 'user-agent': 'User-Agent', referer: 'Referer', cookie: 'Cookie' };
  return options.flatMap(([name, value]): HeaderList => {
    // To curl, "Name:" takes a header away and "Name;" sends it empty.
    if (name === 'header')
      return /^[^:]+;$/.test(value) ? [[value.slice(0, -1), '']] : parseHeaders([value]).filter(([, text]) => text);
    const header = Object.hasOwn(named, name) ? named[name] : undefined;
    return header && (name !== 'cookie' || value.includes('=')) ? [[header, value]] : [];
  });
}

/** What `echo` or a here-document gives a command, also by way of `base64 --decode`. */
function inputOf(commands: readonly ShellCommand[], index: number): string | Buffer | undefined {
  const command = commands[index];
  const before = commands[index - 1];
  if (!command?.piped || !before) return command?.input;
  const [program, ...operands] = before.words;
  if (program === 'echo') return operands.filter((each, at) => at > 0 || !/^-[ne]+$/.test(each)).join(' ');
  const given = before.input ?? (commands[index - 2]?.words[0] === 'echo' ? inputOf(commands, index - 1) : undefined);
  if (program === 'base64' && given) return Buffer.from(given.toString(), 'base64');
  return program === 'cat' ? given : undefined;
}

const curlAt = ({ words }: ShellCommand): number =>
  words.slice(0, 2).findIndex((word) => /(^|[/\\])curl(\.exe)?$/i.test(word));

export const looksLikeCurl = (text: string): boolean =>
  /(^|\|)[ \t]*([$>] )?[^\s|]*curl(\.exe)?\s/im.test(text.slice(0, 1024 * 1024));

/** `readBeside` gives a file that a command names, if it may be read. */
export async function readCurl(
  text: string,
  readBeside: (path: string) => Promise<Buffer | undefined>,
): Promise<Imported> {
  const imported = nothingImported('curl command');
  const commands = splitCommands(text);
  for (const [index, command] of commands.entries()) {
    if (curlAt(command) < 0) continue;
    const options = optionsOf(command.words.slice(curlAt(command) + 1));
    const urls = options.flatMap(([name, value]) => (name === 'url' ? value : []));
    const written = urls.find((each) => /^(https?:\/\/|\{\{)/i.test(each)) ?? urls[0];
    if (!written)
      throw new LatherError(
        'invalid-file',
        'The curl command has no address.',
        'Copy the whole command, with all its lines.',
      );
    const url = /^(\w+:\/\/|\{\{)/.test(written) ? written : `http://${written}`;
    const what = `the call to ${shorten(withoutPassword(url).replace(/\?.*/s, ''), 100)}`;
    const data = options.filter(([name]) => dataOptions.includes(name));
    if (data.length === 0) {
      imported.skipped.push({ what: `The command for ${what}`, why: 'It has no --data, so it sends no SOAP message.' });
      continue;
    }
    const pieces: (string | Buffer)[] = [];
    for (const [name, value] of data) {
      const path = name !== 'data-raw' && value.startsWith('@') ? value.slice(1) : undefined;
      const piece = path === undefined ? value : await (path === '-' ? inputOf(commands, index) : readBeside(path));
      if (piece === undefined)
        imported.skipped.push({
          what: `The body of ${what}`,
          why: `It is in ${value}, which is not beside the command. Paste it into the request.`,
        });
      pieces.push(piece ?? '');
    }
    for (const [name, value] of options) {
      if (!knownOptions.has(name))
        imported.skipped.push({
          what: `The option ${name.length > 1 ? '--' : '-'}${name} of ${what}`,
          why: 'Lather has nothing like it.',
        });
      if (name === 'request' && value.toUpperCase() !== 'POST')
        imported.skipped.push({ what: `The method ${value} of ${what}`, why: 'Lather sends POST.' });
    }
    const body = pieces.length === 1 ? (pieces[0] ?? '') : pieces.join('&');
    const settings = settingsOf(options, url, imported);
    imported.collections.push({
      file: requestFileOf({ url, headers: headersOf(options), body, settings, template: true }, imported),
    });
  }
  return imported;
}
