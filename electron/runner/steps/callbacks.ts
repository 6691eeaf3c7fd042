import { fromErrorData, LatherError, toErrorData, type ErrorData } from '#shared/errors';
import { plural } from '#shared/text';
import type { RequestFile } from '#shared/workspace/files';
import { defaultCallbackSeconds } from '#shared/workspace/step-kinds';
import type { Call } from '../../exchange/call';
import type { Exchange } from '../../exchange/pipeline';
import { CallbackListener, requireCallback } from './callback-listener';
import { CallbackPorts } from './callback-ports';

const longestTimeout = 2 ** 31 - 1;

/** The callback steps of a run that are listening, by their ids. */
export class Callbacks {
  private readonly ports: CallbackPorts;
  /** A step that could not begin to listen fails when its turn comes. */
  private readonly listeners = new Map<string, CallbackListener | ErrorData>();

  constructor(host: string | undefined) {
    this.ports = new CallbackPorts(host);
  }

  /** A call that came before this moment is forgotten. */
  async listen(id: string, file: RequestFile, currentCall: () => Promise<Call>): Promise<void> {
    await this.stop(id);
    try {
      const listener = new CallbackListener(requireCallback(file), await currentCall(), currentCall);
      await this.ports.add(listener.port, listener);
      this.listeners.set(id, listener);
    } catch (error) {
      this.listeners.set(id, toErrorData(error));
    }
  }

  async stop(id: string): Promise<void> {
    const listener = this.listeners.get(id);
    this.listeners.delete(id);
    if (listener instanceof CallbackListener) await this.ports.remove(listener);
  }

  async stopAll(): Promise<void> {
    for (const id of this.listeners.keys()) await this.stop(id);
  }

  /** Gives the call, which may have come already. It throws if none comes in time. */
  async receive(
    id: string,
    file: RequestFile,
    { call, signal, onWait }: { call: Call; signal: AbortSignal; onWait: (text: string) => void },
  ): Promise<Exchange> {
    const { timeout = defaultCallbackSeconds } = requireCallback(file);
    if (!this.listeners.has(id)) await this.listen(id, file, () => Promise.resolve(call));
    const listener = this.listeners.get(id);
    let timer: NodeJS.Timeout | undefined;
    let cancel = (): void => undefined;
    try {
      if (!(listener instanceof CallbackListener)) throw fromErrorData(listener ?? toErrorData(cancelled()));
      onWait(`waiting for a call on port ${listener.port}`);
      return await new Promise<Exchange>((resolve, reject) => {
        const expire = (): void => reject(this.timedOut(listener, timeout));
        if (timeout > 0) timer = setTimeout(expire, Math.min(timeout * 1000, longestTimeout));
        cancel = () => reject(cancelled());
        signal.addEventListener('abort', cancel);
        if (signal.aborted) cancel();
        void listener.exchange.then(resolve);
      });
    } finally {
      clearTimeout(timer);
      signal.removeEventListener('abort', cancel);
      await this.stop(id);
    }
  }

  private timedOut({ method, path, port, turnedAway }: CallbackListener, seconds: number): LatherError {
    const message = `No ${method} came to ${path} on port ${port} within ${plural(seconds, 'second')}.`;
    const hint =
      turnedAway.length > 0
        ? `Other calls came, and were not taken: ${turnedAway.join('; ')}.`
        : `Lather listened on ${this.ports.host}. For a service on another computer, give an address in the run's options, or with --callback-host. ` +
          'If the service calls back at once, listen from an earlier step on.';
    return new LatherError('no-callback', message, hint);
  }
}

const cancelled = (): LatherError => new LatherError('cancelled', 'The run was cancelled before a call came.', '');
