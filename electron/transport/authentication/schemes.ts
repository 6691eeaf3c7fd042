// Each class holds the state of one authentication scheme for one request. Each sends its credentials only once, so
// that a wrong password locks no account. A method gives undefined when its scheme has nothing more to try.
import type { HeaderList } from '#shared/http';
import type { AuthSettings } from '#shared/workspace/connection';
import type { HttpRequest } from '../request';
import { basicCredentials } from './basic';
import type { Challenge } from './challenges';
import { digestCredentials, isLatin1 } from './digest';
import { authenticateMessage, negotiateMessage } from './ntlm';
import { fetchToken, keptToken, type Send } from './oauth';

const authorization = (value: string): HeaderList => [['Authorization', value]];

export const bearer = (token: string): HeaderList => authorization(`Bearer ${token}`);

export class BasicScheme {
  private hasAnswered = false;

  constructor(private readonly settings: AuthSettings) {}

  answer(): HeaderList | undefined {
    if (this.hasAnswered) return undefined;
    this.hasAnswered = true;
    const { user = '', password = '' } = this.settings;
    return authorization(basicCredentials(user, password));
  }
}

interface DigestAnswer {
  /** Absent if the credentials have been refused already. */
  headers?: HeaderList;
  latin1: boolean;
}

export class DigestScheme {
  private hasAnswered = false;
  private hasRenewedNonce = false;

  constructor(
    private readonly settings: AuthSettings,
    private readonly request: HttpRequest,
  ) {}

  /** Answers the first challenge whose algorithm is known. Gives undefined if there is no such challenge. */
  answer(challenges: readonly Challenge[]): DigestAnswer | undefined {
    const { user = '', password = '' } = this.settings;
    for (const challenge of challenges) {
      const credentials = digestCredentials(challenge, this.request, user, password);
      if (!credentials) continue;
      const latin1 = isLatin1(challenge);
      if (this.hasAnswered) {
        // A stale nonce does not mean that the password is wrong, so it gets one more try.
        const isStale = /true/i.test(challenge.parameters.get('stale') ?? '');
        if (!isStale || this.hasRenewedNonce) return { latin1 };
        this.hasRenewedNonce = true;
      }
      this.hasAnswered = true;
      return { headers: authorization(credentials), latin1 };
    }
    return undefined;
  }
}

export class NtlmScheme {
  /** Whether the last message of the handshake has been tried. */
  hasAuthenticated = false;
  /** The names that a handshake has been started under: `ntlm`, `negotiate` or both. */
  private readonly startedSchemes = new Set<string>();

  constructor(private readonly settings: AuthSettings) {}

  /** Starts the handshake. NTLM authenticates a connection, which must therefore stay open. */
  negotiate(scheme: string): HeaderList | undefined {
    const name = scheme.toLowerCase();
    if (this.startedSchemes.has(name)) return undefined;
    this.startedSchemes.add(name);
    return [...authorization(`${scheme} ${negotiateMessage()}`), ['Connection', 'keep-alive']];
  }

  /** Ends the handshake by answering the server's challenge token. */
  authenticate(scheme: string, token: string): HeaderList | undefined {
    this.hasAuthenticated = true;
    const { user = '', password = '' } = this.settings;
    const message = authenticateMessage(token, user, password);
    return message ? authorization(`${scheme} ${message}`) : undefined;
  }
}

export class OAuthScheme {
  private hasFetchedToken = false;

  constructor(
    private readonly settings: AuthSettings,
    private readonly send: Send,
  ) {}

  /** Uses the token of an earlier request if it has not expired. */
  async first(): Promise<HeaderList> {
    const kept = keptToken(this.settings);
    return kept === undefined ? this.withNewToken() : bearer(kept);
  }

  /** Replaces a refused token, unless it was fetched for this very request. */
  async answer(): Promise<HeaderList | undefined> {
    return this.hasFetchedToken ? undefined : this.withNewToken();
  }

  private async withNewToken(): Promise<HeaderList> {
    this.hasFetchedToken = true;
    return bearer(await fetchToken(this.settings, this.send));
  }
}
