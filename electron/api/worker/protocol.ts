import type { AppEvent } from '#shared/contract/index';
import type { Result } from '#shared/contract/method';
import type { Secret } from '../../workspace/secret-store';

/** Sent with every call, so that a worker which has been restarted has lost nothing. */
export interface WorkerState {
  home: string;
  root: string;
  dataFolder: string;
  environment?: string;
  secrets: readonly Secret[];
  sealingKey: string;
}

export type ToWorker =
  | { id: number; name: string; input: unknown; state: WorkerState }
  | { cancel: string }
  | { cancelAll: true }
  | { question: number; proxy?: string };
export type FromWorker = { id: number; result: Result } | { event: AppEvent } | { question: number; proxyFor: string };
