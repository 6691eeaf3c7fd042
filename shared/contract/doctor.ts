import * as z from 'zod';
import type { Finding } from '../findings';
import { method, target, text } from './method';

export interface RuleInfo {
  name: string;
  title: string;
  breaks: string[];
  /** Absent for a rule that is only documented. */
  reproducedOn?: string;
  /** What its repair does, if it has one. */
  repair?: string;
}

export interface Diagnosis {
  /** The stack that most likely wrote the response or the WSDL. */
  stack: string | null;
  evidence: string[];
  findings: Finding[];
  /** The Java that an Apache SOAP client needs to read it. */
  mapTypes?: string;
}

export interface Repair {
  rule: string;
  summary: string;
  /** The whole envelope, or the HTTP lines that changed. */
  before: string;
  after: string;
}

export interface Difference {
  path: string;
  cause: string;
  /** Absent where that side has no such thing. */
  left?: string;
  right?: string;
}

/** An envelope or an HTTP message as it was pasted, or one half of a kept exchange. */
const message = z.union([z.object({ text }), z.object({ id: text, part: z.enum(['request', 'response']) })]);
export type MessageSource = z.infer<typeof message>;
const service = text.optional();

export const doctorMethods = {
  'doctor.rules': method({}).gives<RuleInfo[]>(),
  /** A pasted message or WSDL. The lines of findings are those of the pasted text. */
  'doctor.examine': method({ text, service }).gives<Diagnosis & { kind: 'message' | 'contract' }>(),
  'doctor.contract': method({ service: text }).gives<Diagnosis>(),
  /** Gives the pasted text as it is after the repairs. */
  'doctor.repair': method({ text, service, rules: z.array(text) }).gives<{
    text: string;
    repairs: Repair[];
    refusal?: string;
  }>(),
  /** What to change in a request, as it stands in the editor, to be rid of a finding. */
  'doctor.fixRequest': method({ target, rule: text }).gives<{ envelope: string }>(),
  'doctor.compare': method({ left: message, right: message }).gives<Difference[]>(),
  /** An exchange and its findings, as Markdown. With a file, it is written there too. */
  'doctor.report': method({ id: text, file: text.optional() }).gives<string>(),
};
