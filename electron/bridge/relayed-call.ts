import type { BridgeReport } from '#shared/contract/bridge';
import type { Operation } from '../soap/wsdl/model';
import type { HttpExchange } from '../transport/options';
import type { LearnedDocuments } from './contracts';
import { targetOf } from '../transport/request';

/** One exchange that went through the bridge. Its bodies are decompressed. */
export interface RelayedCall extends BridgeReport {
  /** Calls are numbered from 1, in the order in which they ended. */
  number: number;
  time: number;
  /** The operation's name, if the request was a SOAP message. */
  name?: string;
  operation?: Operation;
  /** The documents of the operation's contract, if the bridge found that contract by itself. */
  learned?: LearnedDocuments;
  /** The status that the client received. Absent if the client hung up first. */
  status?: number;
  /** The code and the reason, if the answer was a fault. */
  fault?: string;
  /** The request as the client wrote it, and the response as the target did. */
  came: HttpExchange;
  /** The request and the response as they were passed on, if either was repaired. */
  repaired?: HttpExchange;
}

export const hasFailed = ({ status, fault, came }: RelayedCall): boolean =>
  status === undefined || status >= 400 || fault !== undefined || came.error !== undefined;

export function pathOf({ came }: RelayedCall): string {
  return targetOf({ ...came.request, forwarded: false });
}
