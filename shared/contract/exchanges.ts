import * as z from 'zod';
import type { ErrorData } from '../errors';
import type { Finding } from '../findings';
import type { HeaderList, Hop, Timing } from '../http';
import type { CheckResult, StepVerdict } from '../runs';
import type { SecurityReport, TlsInfo } from '../security';
import type { Check } from '../workspace/checks';
import type { Mapping } from '../workspace/mapping';
import { captureSchema, type Capture, type SoapHeader } from '../workspace/scope';
import type { Diagnosis } from './doctor';
import { index, job, method, target, text } from './method';
import { stopForGroovy } from '../groovy';

export interface ExchangeSummary {
  id: string;
  /** Changes whenever the response is decoded anew. */
  decoding: string;
  /** When the request was sent, in milliseconds since 1970. */
  time: number;
  url: string;
  operation?: string;
  status?: number;
  statusText?: string;
  headers: HeaderList;
  size: number;
  timing: Timing;
  route?: string;
  hops: Hop[];
  tls?: TlsInfo;
  security?: SecurityReport;
  charset?: string;
  error?: ErrorData;
  /** Absent for a SOAP request. For a callback, the call that came stands in the place of the response. */
  kind?: 'http' | 'callback';
  /** What the body holds, for those two kinds, unless it is a SOAP message. */
  content?: 'json' | 'xml' | 'text';
  hasMessage: boolean;
  fault?: { code: string; subcodes: string[]; reason: string; actor: string | null; detailText: string };
  attachments: { contentId: string; contentType: string; size: number }[];
  findings: Finding[];
  /** What the doctor makes of the server, beside the findings. */
  diagnosis?: Omit<Diagnosis, 'findings'>;
  /** Secrets were replaced in what is shown and kept. */
  masked: boolean;
}

/** A request that captures a variable. */
export interface VariableSource {
  id: string;
  name: string;
}

export const exchangeMethods = {
  'exchange.send': method({ target, job, stopForGroovy }).gives<ExchangeSummary>(),
  /** Runs one Groovy check on a kept response, and keeps nothing. `reason` says why its passing proves nothing. */
  'exchange.tryGroovy': method({ id: text, target, script: text, job }).gives<StepVerdict>(),
  /** Decodes a kept response under the mappings now in force, with no network. */
  'exchange.open': method({ id: text, target: target.optional() }).gives<ExchangeSummary>(),
  /** Captures from a response that is already here. Gives the variables that it could not set, by cause. */
  'exchange.capture': method({ id: text, captures: z.array(captureSchema) }).gives<{
    masked: string[];
    absent: string[];
  }>(),
  /** The saved request to send first, when the target lacks a variable. */
  'exchange.variableSource': method({ target, variable: text }).gives<VariableSource | undefined>(),
  /** A response header as one to send, with the captures that keep its values fresh. */
  'exchange.sessionHeader': method({ id: text, name: text }).gives<{ header: SoapHeader; captures: Capture[] }>(),
  /** How a run would judge a response that is already here, by the target's own and inherited checks. */
  'exchange.verdict': method({ id: text, target }).gives<StepVerdict>(),
  /** Only the results of the target's own checks. Those that are turned off are left out. */
  'exchange.check': method({ id: text, target }).gives<CheckResult[]>(),
  /** A check that the value at an inspector's path passes as it is now, or with no path a snapshot of them all. */
  'exchange.proposeCheck': method({ id: text, path: z.array(z.union([text, index])).optional() }).gives<Check>(),
  'exchange.learn': method({ id: text }).gives<Mapping[]>(),
};
