import * as z from 'zod';
import type { ErrorData } from '../errors';
import type { Finding } from '../findings';
import type { HeaderList } from '../http';
import type { JsonObject } from '../values';
import { index, method, text } from './method';
import { stopForGroovy } from '../groovy';

export interface Deployment {
  /** The mock's file. */
  id: string;
  name: string;
  url: string;
  port: number;
  /** Absent for a mock with no WSDL. */
  wsdl?: string;
  /** For a service with no WSDL: the namespace of its methods. */
  targetObject?: string;
  calls: number;
  /** Why its last edit has not taken effect. It goes on answering as it did before. */
  problem?: ErrorData;
}

export interface MockCall {
  id: number;
  time: number;
  /** In milliseconds. */
  duration: number;
  method: string;
  path: string;
  /** The id and the name of the mock that it reached, if any. */
  mock?: string;
  mockName?: string;
  operation?: string;
  /** The name of the response. Absent for a generated one. */
  response?: string;
  /** Absent where the connection was closed with no answer. */
  status?: number;
  /** Why the request was refused, or the mock could not answer it. */
  problem?: string;
}

export interface LoggedMessage {
  headers: HeaderList;
  text: string;
  /** The text is only the start of it. */
  cut: boolean;
}

/** Where a Groovy script failed. With no `response`, it is the operation's dispatch script. */
export interface FailedScript {
  operation: string;
  binding?: string;
  response?: string;
  line: number;
}

export interface MockCallDetails {
  request: LoggedMessage;
  response: LoggedMessage;
  /** What its scripts logged. */
  log: string[];
  findings: Finding[];
  failedScript?: FailedScript;
}

export interface MockStatus {
  deployments: Deployment[];
  /** The newest first. */
  calls: MockCall[];
}

/** What an operation's responses can start from. */
export interface MockSamples {
  /** Absent for a one-way operation. */
  envelope?: string;
  values?: JsonObject;
  faults: string[];
  /** Such as `request.values.symbol`. */
  names: string[];
}

/** These have a thread of their own, so that no cancel and no other work holds up a running mock. */
export const mockMethods = {
  /** With `anyPort`, a port that another program holds gives way to a free one. */
  'mocks.deploy': method({ id: text, anyPort: z.boolean().optional(), stopForGroovy }).gives<Deployment>(),
  'mocks.undeploy': method({ id: text }).gives(),
  /** Applies any saved edits to the running mocks before it answers. */
  'mocks.status': method({}).gives<MockStatus>(),
  'mocks.call': method({ call: index }).gives<MockCallDetails>(),
  'mocks.clearLog': method({}).gives(),
};

export const mockEditingMethods = {
  'mocks.samples': method({ id: text, operation: text, binding: text.optional() }).gives<MockSamples>(),
  /** Adds a service and a mock for each service of a deployment descriptor, and gives the ids of the mocks. */
  'mocks.addDescriptor': method({ file: text }).gives<string[]>(),
};
