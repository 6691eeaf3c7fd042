import type { HeaderList } from '#shared/http';
import type { AuthSettings } from '#shared/workspace/connection';
import type { HttpResponse } from '../options';
import type { HttpRequest } from '../request';
import { basicCredentials } from './basic';
import { challengesIn, type Challenge } from './challenges';
import { digestCredentials, isLatin1 } from './digest';
import { authenticateMessage, negotiateMessage } from './ntlm';
import { fetchToken, keptToken, type Send } from './oauth';

const authorization = (value: string): HeaderList => [['Authorization', value]];

/** Decides the credentials for one request. Each answer is tried once, so that a wrong password locks no account. */
export class Authenticator {
  /** Whether the last answer must be sent in Latin-1. */
  latin1 = false;
  private readonly tried = new Set<string>();
  private readonly settings: AuthSettings;

  constructor(
    private readonly request: HttpRequest,
    settings: AuthSettings | undefined,
    private readonly send: Send,
  ) {
    this.settings = settings ?? { type: 'none' };
  }

  async first(): Promise<HeaderList> {
    const { type, preemptive = type === 'basic', token = '' } = this.settings;
    if (type === 'bearer') return authorization(`Bearer ${token.trim()}`);
    if (type === 'oauth2') return this.bearer(keptToken(this.settings));
    if (type === 'ntlm') return this.negotiate('NTLM') ?? [];
    return ((type === 'basic' || type === 'auto') && preemptive && this.basic()) || [];
  }

  /** The headers to send the request again with, or undefined if there is nothing more to try. */
  async answer({ headers }: HttpResponse): Promise<HeaderList | undefined> {
    const { type, user = '', password = '' } = this.settings;
    if (type === 'oauth2') return this.tried.has('token') ? undefined : this.bearer(undefined);
    const challenges = challengesIn(headers);
    this.latin1 = false;
    const offers = (name: string, as = name): Challenge[] =>
      type === as || type === 'auto' ? challenges.filter(({ scheme }) => scheme.toLowerCase() === name) : [];

    // Windows takes a bare NTLM message under Negotiate too.
    const [ntlm] = [...offers('ntlm'), ...offers('negotiate', 'ntlm')].sort(
      (a, b) => Number(!a.token) - Number(!b.token),
    );
    const digests = offers('digest');
    if (ntlm?.token && this.once('authenticate')) {
      const message = authenticateMessage(ntlm.token, user, password);
      return message ? authorization(`${ntlm.scheme} ${message}`) : undefined;
    }
    if (this.tried.has('authenticate')) return undefined;
    if (ntlm && (ntlm.scheme.toLowerCase() === 'ntlm' || digests.length + offers('basic').length === 0))
      return this.negotiate(ntlm.scheme);
    for (const challenge of digests) {
      const credentials = digestCredentials(challenge, this.request, user, password);
      const stale = /true/i.test(challenge.parameters.get('stale') ?? '');
      if (!credentials) continue;
      this.latin1 = isLatin1(challenge);
      return this.once('digest') || (stale && this.once('stale')) ? authorization(credentials) : undefined;
    }
    return offers('basic').length > 0 ? this.basic() : undefined;
  }

  private once(step: string): boolean {
    return !this.tried.has(step) && Boolean(this.tried.add(step));
  }

  private basic(): HeaderList | undefined {
    return this.once('basic')
      ? authorization(basicCredentials(this.settings.user ?? '', this.settings.password ?? ''))
      : undefined;
  }

  /** NTLM authenticates a connection, which must therefore stay open. */
  private negotiate(scheme: string): HeaderList | undefined {
    return this.once(scheme.toLowerCase())
      ? [...authorization(`${scheme} ${negotiateMessage()}`), ['Connection', 'keep-alive']]
      : undefined;
  }

  private async bearer(kept: string | undefined): Promise<HeaderList> {
    if (kept === undefined) this.tried.add('token');
    return authorization(`Bearer ${kept ?? (await fetchToken(this.settings, this.send))}`);
  }
}
