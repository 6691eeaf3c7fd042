import { isRecord } from './collections';

/** The engine advises the window and the command line at once. Each entry drops the half that is for the command line. */
const rewordings: [advice: string | RegExp, inWindow: string][] = [
  ['allow it in the window, or pass it with --allow-file', 'allow the file'],
  ['Choose another with --port, or give 0', 'Choose another, or give 0'],
  ['Choose another folder, or pass --force to overwrite', 'Choose another folder'],
  ['Save it again, with curl --compressed if you use curl', 'Save it again without compression'],
  ['The exact form (--exact) does', 'The exact form does'],
  [', or another Groovy with --groovy-home', ', or another Groovy in the Groovy settings'],
  ['allow it in the window, or pass --allow-groovy', 'allow Groovy in the settings'],
  ['with --classpath, or in the', 'in the'],
  [', or with --groovy-home or GROOVY_HOME', ''],
  ['see Help, or use --verbose', 'choose Help, then Copy diagnostics'],
  [/, or with --(user|cacert|cert|token-url|passphrase|callback-host)\b/g, ''],
  [/(?<=this endpoint|under TLS|its key|under WS-Security) \(--(insecure|old-tls|cert|key|keystore|trust)\)/g, ''],
  [/, or pass --limit \w+=N/g, ''],
  [/, or set LATHER_SECRET_\w+/g, ''],
];

/** A sentence of the engine's, without its advice for the command line. */
export function wordedForWindow(text: string): string {
  return rewordings.reduce((worded, [advice, inWindow]) => worded.replaceAll(advice, inWindow), text);
}

/** These keys hold the user's own files, which must reach the page exactly as they are. */
const userContent = new Set(['content', 'request', 'session']);

/** Rewords, in place, every error, problem and finding in something that has just reached the page. */
export function rewordForWindow(data: unknown): void {
  if (Array.isArray(data)) {
    for (const item of data) rewordForWindow(item);
    return;
  }
  if (!isRecord(data)) return;
  if (typeof data.message === 'string' && ('code' in data || 'rule' in data)) {
    data.message = wordedForWindow(data.message);
    if (typeof data.hint === 'string') data.hint = wordedForWindow(data.hint);
    return;
  }
  for (const key in data) if (!userContent.has(key)) rewordForWindow(data[key]);
}
