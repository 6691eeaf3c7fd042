import { messageOf } from '#shared/errors';
import { logWarning } from '#shared/log';
import type { Masker } from '../secrets/masker';
import { sealingOf } from '../secrets/sealing';
import { settingCredentials } from '../settings/call-masker';
import type { Variables } from '../settings/expand';
import type { Surroundings } from '../settings/surroundings';
import { Jar } from '../transport/cookies';
import { changeCaptured } from '../workspace/captured-values';
import { keepJar } from '../workspace/cookie-store';
import type { History, Recorded } from '../workspace/history';
import type { WorkerState } from './worker/protocol';

interface StepResults {
  name: string;
  /** Absent for a step that sent nothing. */
  call?: Surroundings;
  masker: Masker;
  set: Iterable<readonly [name: string, value: string]>;
  /** The variables whose captures found nothing. */
  cleared: readonly string[];
  cookies: readonly [url: string, header: string][];
}

/**
 * What a single send, or all the steps of a run, leave in the data folder. The answer matters more than keeping it, so
 * nothing here throws: what could not be kept is told in `failures`.
 */
export class ResultKeeper {
  private readonly values = new Map<string, { value: string | null; step: string }>();
  private readonly cookies = new Jar();
  private readonly credentials = new Set<string>();
  private readonly failuresByPart = new Map<string, string>();

  constructor(private readonly variables: Variables | undefined) {}

  get failures(): string[] {
    return [...this.failuresByPart.values()];
  }

  /** Whether it reached the history. */
  keepExchange(recorded: Recorded, history: History): Promise<boolean> {
    return this.attempt('An exchange', () => history.add(recorded));
  }

  add({ name: step, call, masker, set, cleared, cookies }: StepResults): void {
    for (const name of cleared) this.values.set(name, { value: null, step });
    for (const [name, value] of set) this.values.set(name, { value, step });
    for (const [url, header] of cookies) this.cookies.store(url, header);
    const used = call ? settingCredentials(call) : [];
    const captured = Array.from(set).flatMap(([, value]) => masker.secretsIn(value));
    for (const credential of [...used, ...captured]) this.credentials.add(credential);
  }

  /** Writes the captured values and the cookies that were added. */
  async keepValues({ dataFolder, environment, sealingKey }: WorkerState): Promise<void> {
    const sealing = sealingOf(sealingKey, this.variables, [...this.credentials]);
    await this.attempt('The captured values', async () => {
      for (const [name, { value, step }] of this.values)
        await changeCaptured(dataFolder, environment, new Map([[name, value]]), step, sealing);
    });
    await this.attempt('The cookies', () => keepJar(dataFolder, environment, this.cookies, sealing));
  }

  /** Whether `keep` succeeded. `part` names what it keeps. */
  async attempt(part: string, keep: () => Promise<void>): Promise<boolean> {
    try {
      await keep();
      return true;
    } catch (error) {
      if (!this.failuresByPart.has(part)) logWarning(`${part} could not be kept`, error);
      this.failuresByPart.set(part, `${part} could not be kept. ${messageOf(error)}`);
      return false;
    }
  }
}
