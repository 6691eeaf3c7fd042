import { Jar } from '../../transport/cookies';

export interface KeptHeader {
  value: unknown;
  received: boolean;
  /** What is sent for a received header, as long as its value is still `plain`. */
  exact?: { value: unknown; plain: unknown };
}

export interface SessionState {
  /** A header that was `received` from the server is sent back even if it does not quite match the contract. */
  headers: Map<string, KeptHeader>;
  cookies: Jar;
}

export class SoapSession {
  // Truly private, so that logging a client does not print its session.
  readonly #state: SessionState = { headers: new Map(), cookies: new Jar() };

  static stateOf(session: SoapSession): SessionState {
    return session.#state;
  }

  get<Value>(name: string): Value | undefined {
    // oxlint-disable-next-line typescript/no-unsafe-type-assertion -- the generated types tie the value to the name
    return this.#state.headers.get(name)?.value as Value | undefined;
  }

  set(name: string, value: unknown): void {
    this.#state.headers.set(name, { value, received: false });
  }

  clear(name?: string): void {
    if (name !== undefined) this.#state.headers.delete(name);
    else Object.assign(this.#state, { headers: new Map(), cookies: new Jar() });
  }
}
