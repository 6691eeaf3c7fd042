// The entry of a thread that does one long search and ends.
import { parentPort, workerData } from 'node:worker_threads';
import { toErrorData } from '#shared/errors';
import { performSearch } from './searches';

try {
  parentPort?.postMessage({ result: await performSearch(workerData) });
} catch (error) {
  parentPort?.postMessage({ error: toErrorData(error) });
}
