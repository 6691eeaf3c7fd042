import * as z from 'zod';
import type { ErrorData } from '../errors';
import type { Finding } from '../findings';
import type { Repair } from './doctor';
import { index, method, text } from './method';

export type Side = 'request' | 'response';

export interface BridgeRepair extends Repair {
  side: Side;
}

/** What the bridge made of an exchange. */
export interface BridgeReport {
  /** Of the messages as they came, before any repair. */
  findings: (Finding & { side: Side })[];
  repairs: BridgeRepair[];
  /** Why something that was asked for was not done. */
  notes: string[];
}

/** An exchange in the list of traffic. */
export interface BridgeRow {
  number: number;
  time: number;
  name: string;
  path: string;
  /** As the client got it. Absent if it hung up first. */
  status?: number;
  failed: boolean;
  duration: number;
  /** It fetched a WSDL, a schema or a page, and was no call. */
  isDocument?: boolean;
  /** Errors are counted too. */
  warnings: number;
  repairs: number;
  hasNotes: boolean;
  /** The ids of its messages in the history, as they came and as they were passed on. */
  exchange?: string;
  repaired?: string;
  /** Why it could not be kept. */
  error?: ErrorData;
}

export interface BridgeTraffic {
  type: 'bridge';
  row: BridgeRow;
}

/** How many of the latest exchanges are kept. */
export const mostBridgeRows = 1000;

const adjustable = { service: text.optional(), repairs: z.array(text) };

export interface RunningBridge {
  url: string;
  port: number;
  target: string;
}

export const bridgeMethods = {
  /** Only one bridge runs at a time, so this stops any that is running. */
  'bridge.start': method({ target: text, port: index.max(65535), ...adjustable }).gives<RunningBridge>(),
  'bridge.status': method({}).gives<RunningBridge | undefined>(),
  /** Reads the service's contract, mappings and connection settings anew, too. */
  'bridge.adjust': method(adjustable).gives(),
  'bridge.stop': method({}).gives(),
  /** Answers when the bridge has stopped, and fails if its thread does. */
  'bridge.stopped': method({}).gives(),
  'bridge.report': method({ id: text }).gives<BridgeReport>(),
  /** The request's envelope, indented, or the start of it. */
  'bridge.request': method({ id: text }).gives<{ text: string; cut: boolean }>(),
  'bridge.clear': method({}).gives(),
};
