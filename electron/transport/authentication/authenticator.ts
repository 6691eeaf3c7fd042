import type { HeaderList } from '#shared/http';
import type { AuthSettings } from '#shared/workspace/connection';
import type { HttpResponse } from '../options';
import type { HttpRequest } from '../request';
import { challengesIn, type Challenge } from './challenges';
import type { Send } from './oauth';
import { BasicScheme, bearer, DigestScheme, NtlmScheme, OAuthScheme } from './schemes';

/** Chooses the authentication scheme for one request, from the settings and the server's challenges. */
export class Authenticator {
  /** Whether the last answer must be sent in Latin-1. */
  latin1 = false;
  private readonly settings: AuthSettings;
  private readonly basic: BasicScheme;
  private readonly digest: DigestScheme;
  private readonly ntlm: NtlmScheme;
  private readonly oauth: OAuthScheme;

  constructor(request: HttpRequest, settings: AuthSettings | undefined, send: Send) {
    this.settings = settings ?? { type: 'none' };
    this.basic = new BasicScheme(this.settings);
    this.digest = new DigestScheme(this.settings, request);
    this.ntlm = new NtlmScheme(this.settings);
    this.oauth = new OAuthScheme(this.settings, send);
  }

  /** The headers to send before the server has asked for any. */
  async first(): Promise<HeaderList> {
    const { type, preemptive = type === 'basic', token = '' } = this.settings;
    if (type === 'bearer') return bearer(token.trim());
    if (type === 'oauth2') return this.oauth.first();
    if (type === 'ntlm') return this.ntlm.negotiate('NTLM') ?? [];
    if (preemptive && this.allows('basic')) return this.basic.answer() ?? [];
    return [];
  }

  /** The headers to send the request again with, or undefined if there is nothing more to try. */
  async answer({ headers }: HttpResponse): Promise<HeaderList | undefined> {
    if (this.settings.type === 'oauth2') return this.oauth.answer();
    this.latin1 = false;
    if (this.ntlm.hasAuthenticated) return undefined;

    const challenges = challengesIn(headers);
    const named = (name: string): Challenge[] => challenges.filter(({ scheme }) => scheme.toLowerCase() === name);
    // Windows takes a bare NTLM message under Negotiate too.
    const ntlmChallenges = this.allows('ntlm') ? [...named('ntlm'), ...named('negotiate')] : [];
    const digestChallenges = this.allows('digest') ? named('digest') : [];
    const offersBasic = this.allows('basic') && named('basic').length > 0;

    const ntlm = ntlmChallenges.find(({ token }) => token) ?? ntlmChallenges[0];
    if (ntlm?.token) return this.ntlm.authenticate(ntlm.scheme, ntlm.token);
    // Negotiate may mean Kerberos alone, so it is tried only when nothing else is offered.
    const offersOthers = digestChallenges.length > 0 || offersBasic;
    if (ntlm && (ntlm.scheme.toLowerCase() === 'ntlm' || !offersOthers)) return this.ntlm.negotiate(ntlm.scheme);

    const digest = this.digest.answer(digestChallenges);
    if (digest) {
      this.latin1 = digest.latin1;
      return digest.headers;
    }
    return offersBasic ? this.basic.answer() : undefined;
  }

  private allows(type: 'basic' | 'digest' | 'ntlm'): boolean {
    return this.settings.type === type || this.settings.type === 'auto';
  }
}
