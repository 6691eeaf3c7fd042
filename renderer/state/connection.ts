import type { AppEvent, Channel, Input, MethodName, Output } from '#shared/contract/index';
import type { Result } from '#shared/contract/method';
import { fromErrorData, LatherError } from '#shared/errors';
import { logAndContinue } from '#shared/log';
import { rewordForWindow } from '#shared/window-wording';

declare global {
  interface Window {
    /** Put there by the preload script, on the desktop. */
    lather?: Channel & { pathOf(file: File): string | undefined };
  }
}

function webSocketChannel(): Channel {
  const socket = new WebSocket(`ws://${location.host}/${location.search}`);
  const waiting = new Map<number, (result: Result) => void>();
  const listeners: ((event: AppEvent) => void)[] = [];
  const openedOrClosed = new Promise((resolve) => {
    socket.addEventListener('open', resolve);
    socket.addEventListener('close', resolve);
  });
  const lost: Result = {
    error: {
      code: 'network',
      message: 'This page has lost its connection to Lather.',
      hint: 'Reload it, or open the address that Lather printed.',
    },
  };
  let lastId = 0;

  socket.addEventListener('message', ({ data }: MessageEvent<string>) => {
    const message: { event: AppEvent } | { id: number; result: Result } = JSON.parse(data);
    if ('event' in message) {
      listeners.forEach((listener) => listener(message.event));
      return;
    }
    waiting.get(message.id)?.(message.result);
    waiting.delete(message.id);
  });
  socket.addEventListener('close', () => {
    for (const settle of waiting.values()) settle(lost);
    for (const listener of listeners) listener({ type: 'disconnected' });
  });
  return {
    listen: (listener) => {
      listeners.push(listener);
    },
    call: async (name, input) => {
      await openedOrClosed;
      if (socket.readyState !== WebSocket.OPEN) return lost;
      lastId++;
      const id = lastId;
      socket.send(JSON.stringify({ id, name, input }));
      return new Promise((settle) => waiting.set(id, settle));
    },
  };
}

const channel = window.lather ?? webSocketChannel();

export async function call<Name extends MethodName>(name: Name, input: Input<Name>): Promise<Output<Name>> {
  const result = await channel.call(name, input);
  rewordForWindow(result);
  if (result.error) throw fromErrorData(result.error);
  // oxlint-disable-next-line typescript/no-unsafe-type-assertion -- the handlers are typed from the same contract
  return result.value as Output<Name>;
}

const listeners = new Set<(event: AppEvent) => void>();
channel.listen((event) => {
  rewordForWindow(event);
  listeners.forEach((listener) => listener(event));
});

export function listen(listener: (event: AppEvent) => void): () => void {
  listeners.add(listener);
  return () => {
    listeners.delete(listener);
  };
}

export interface Job {
  id: string;
  cancel: () => void;
  /** Call this just before starting the work, because a cancel that came earlier had nothing to stop. */
  throwIfCancelled: () => void;
  /** Stops listening for progress. */
  end: () => void;
}

export function startJob(onProgress: (text: string) => void): Job {
  const id = crypto.randomUUID();
  const end = listen((event) => {
    if (event.type === 'progress' && event.job === id) onProgress(event.text);
  });
  let isCancelled = false;
  return {
    id,
    end,
    cancel: () => {
      isCancelled = true;
      void call('app.cancel', { job: id }).catch(logAndContinue('Cancelling a job'));
    },
    throwIfCancelled: () => {
      if (isCancelled) throw new LatherError('cancelled', 'The work was cancelled.', '');
    },
  };
}
