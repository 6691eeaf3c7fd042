import { parseUrl } from '#shared/http';
import type { HttpRequest } from './request';

/** Nothing is special between single quotes, so only they need care. */
const shellWord = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

/** A command for a POSIX shell that sends the same request. */
export function curlCommand({ method, url, headers, body }: HttpRequest): string {
  const own = headers.filter(
    ([name, value]) =>
      !/^(content-length|connection|accept-encoding)$/i.test(name) &&
      !(name === 'Host' && value === parseUrl(url)?.host),
  );
  const text = body.toString();
  // An argument cannot hold every byte, so anything but UTF-8 text is piped in.
  const plain = Buffer.from(text).equals(body) && !text.includes('\0');
  const words = [
    `curl --globoff --compressed --url ${shellWord(url)}`,
    ...own.map(([name, value]) => `--header ${shellWord(value === '' ? `${name};` : `${name}: ${value}`)}`),
  ];
  const hasBody = method === 'POST' || body.length > 0;
  if (method === 'HEAD') words.push('--head');
  else if (method !== (hasBody ? 'POST' : 'GET')) words.push(`--request ${shellWord(method)}`);
  if (hasBody) words.push(plain ? `--data-raw ${shellWord(text)}` : '--data-binary @-');
  const pipe = plain ? '' : `echo ${body.toString('base64')} | base64 --decode | `;
  return pipe + words.join(' \\\n  ');
}
