import type { ErrorData } from '#shared/errors';
import { parseUrl, type HeaderList } from '#shared/http';
import { mask } from '#shared/text';
import { namesVariable, replaceAddressPasswords, replaceInAddress } from './addresses';
import { patternsFor, startOfCutSecret } from './forms';
import { replaceInHeaders, replacePasswordsInXml } from './places';
import { replaceValues } from '../soap/xml/scan';
import { replaceCredentialsInData } from './data';

export { mask };

const hide = (credential: string): string => (namesVariable(credential) ? credential : mask);

const shortestPart = 6;
const longestMessage = 100_000;

/** A secret that is an address is not sent whole: its password goes into a header, and its query into the request line. */
function partsOf(secret: string): string[] {
  const url = /^\s*https?:/i.test(secret) ? parseUrl(secret) : undefined;
  if (!url) return [secret.trim()];
  const parts = [url.password, ...url.searchParams.values(), url.search && url.pathname + url.search];
  return [url.origin + url.pathname + url.search, ...parts.filter((part) => part.length >= shortestPart)];
}

export interface MaskerOptions {
  /** For what is made to be passed on, such as a report: passwords in a message's Body are masked too. */
  forSharing?: boolean;
}

/** Replaces credentials in whatever is shown, kept or exported: these secrets in any form, and others by their place. */
export class Masker {
  private readonly secrets: string[];
  private patterns: RegExp[] | undefined;

  constructor(
    secrets: readonly string[],
    private readonly options: MaskerOptions = {},
  ) {
    const all = new Set(secrets.flatMap((secret) => [secret, ...partsOf(secret)]));
    this.secrets = [...all].filter((secret) => secret !== '' && secret !== mask).sort((a, b) => b.length - a.length);
  }

  /** It knows no secret, and masks only by place. */
  get isEmpty(): boolean {
    return this.secrets.length === 0;
  }

  /** ASCII has the same bytes in nearly every charset. */
  get knowsOnlyAscii(): boolean {
    return this.secrets.every((secret) => Buffer.byteLength(secret) === secret.length);
  }

  and(more: readonly string[]): Masker {
    return new Masker([...this.secrets, ...more], this.options);
  }

  forSharing(): Masker {
    return new Masker(this.secrets, { forSharing: true });
  }

  holdsSecret(text: string): boolean {
    return this.secretsIn(text).length > 0;
  }

  /** The secrets that it knows and that are in a text, in any form. */
  secretsIn(text: string): string[] {
    return this.secrets.filter((secret) => patternsFor(secret).some((pattern) => text.search(pattern) >= 0));
  }

  text(text: string): string {
    return replaceAddressPasswords(this.withoutSecrets(this.withoutCutSecrets(text)), hide);
  }

  /** Masks a text that may quote a part of a SOAP message, such as a line of the log. */
  quote(text: string): string {
    const masked = replacePasswordsInXml(this.text(text), hide, this.options.forSharing);
    return this.options.forSharing && !/^\s*</.test(text) ? replaceCredentialsInData(masked, hide) : masked;
  }

  error(error: ErrorData): ErrorData {
    return { ...error, message: this.address(error.message), hint: this.address(error.hint) };
  }

  address(address: string): string {
    return replaceInAddress(this.text(address), hide);
  }

  /** Names and namespaces stay, so that a secret such as "password" does not break the document. */
  xml(xml: string): string {
    // In JSON or plain text, what stands between < and > is no tag, and may hold a secret.
    if (/^\s*[[{"]/.test(xml) || (/^\s*[^\s<]/.test(xml) && !xml.includes('xmlns'))) return this.quote(xml);
    const masked = this.holdsSecret(xml) ? this.withinMarkup(xml) : xml;
    return replacePasswordsInXml(masked, hide, this.options.forSharing);
  }

  headers(headers: HeaderList): HeaderList {
    return replaceInHeaders(headers, hide).map(([name, value]) => [name, this.text(value)]);
  }

  private withoutSecrets(text: string, replace: (found: string) => string = () => mask): string {
    this.patterns ??= this.secrets.flatMap(patternsFor);
    return this.patterns.reduce((masked, pattern) => masked.replace(pattern, replace), text);
  }

  private withinMarkup(xml: string): string {
    // A secret that is itself XML, or that a server wrote with no escapes, reaches over more than one piece of markup.
    const whole = this.withoutSecrets(xml, (found) => (/[<>]/.test(found) ? mask : found));
    return replaceValues(whole, (value) => this.text(value));
  }

  /** A message that quotes a long value cuts it short, perhaps in the middle of a secret. */
  private withoutCutSecrets(text: string): string {
    if (this.isEmpty || !text.includes('…')) return text;
    // A text this long comes from a server, so its ellipses are not places where Lather shortened a value.
    if (text.length > longestMessage) return text;
    return text.replace(/([^…]*)…/gy, (piece, kept: string) => {
      const starts = this.secrets.map((secret) => startOfCutSecret(kept, secret)).filter((start) => start >= 0);
      return starts.length > 0 ? `${kept.slice(0, Math.min(...starts))}${mask}…` : piece;
    });
  }
}
