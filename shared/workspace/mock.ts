import * as z from 'zod';
import { httpHeaderSchema, name, settingsSchema } from './scope';
import { soapUiOriginSchema } from './soapui';

/** The language of the script beside it. JavaScript by default. */
const language = z.enum(['javascript', 'groovy']).optional();
const text = z.string().optional();
const flag = z.boolean().optional();
/** In seconds. */
const delay = z.number().min(0).max(86_400).optional();

/** What an import could not convert, such as a start script. It is shown, and never run. */
const unconverted = z.array(z.looseObject({ reason: z.string(), source: text })).optional();

export const defaultMockPort = 8090;

export const mockFaultSchema = z.looseObject({
  /** One that the contract declares, whose detail is then generated. */
  name: text,
  /** Whose fault it is: `Client` or `Server` in SOAP 1.1. The receiver's by default. */
  code: z.enum(['sender', 'receiver']).optional(),
  reason: text,
  detail: text,
});

/** The content comes from `envelope`, or else `fault`, or else `values`. With none of them, it is generated. */
export const mockResponseSchema = z.looseObject({
  name,
  enabled: flag,
  /** By default what SOAP's HTTP binding gives the content. */
  status: z.number().int().min(200).max(599).optional(),
  delay,
  /** Closes the connection in place of answering. */
  disconnect: flag,
  httpHeaders: z.array(httpHeaderSchema).optional(),
  unconverted,
  /** Runs before the response is written, and may set variables for it. */
  script: text,
  language,
  /** In their JSON form. They are written as the contract and the preset say. */
  values: z.record(z.string(), z.json()).optional(),
  fault: mockFaultSchema.optional(),
  /** Sent as it is written, and so it may be any text. */
  envelope: text,
});

export const dispatchStyles = ['sequence', 'random', 'xpath', 'match', 'script'] as const;

export const mockMatchSchema = z.looseObject({
  name: text,
  enabled: flag,
  xpath: z.string(),
  /** Without it, the result must be true, or select something. */
  equals: text,
  response: z.string(),
});

export const mockOperationSchema = z.looseObject({
  /** The contract's name for it or, in a mock with no service, the local name of the request's Body element. */
  operation: name,
  /** Absent means every binding that has the operation. */
  binding: name.optional(),
  /** `sequence` by default. */
  dispatch: z.enum(dispatchStyles).optional(),
  /** For `xpath`: selects the name of a response. */
  xpath: text,
  /** For `match`: the first that holds names the response. */
  matches: z.array(mockMatchSchema).optional(),
  /** For `script`: returns the name of a response. */
  script: text,
  language,
  /** The response for when none of those three chooses one. */
  default: text,
  unconverted,
  responses: z.array(mockResponseSchema).optional(),
});

export const mockSchema = z.looseObject({
  name,
  /** The name of the service's folder. Its operations that are not listed here get generated responses. */
  service: name.optional(),
  /** False leaves it out when all of a workspace's mocks are started. */
  enabled: flag,
  /** The interface to listen on. Loopback by default. */
  host: name.optional(),
  /** 0 is any free one. */
  port: z.number().int().min(0).max(65_535).optional(),
  /** `/` by default. Mocks that share a port and a path are told apart by the request's Body element. */
  path: text,
  /** Refuses a request that is not valid against the contract. */
  validate: flag,
  /** Refuses a request whose action is not the operation's. */
  requireAction: flag,
  /** Refuses a request with a mandatory header that the contract does not declare. */
  mustUnderstand: flag,
  delay,
  encoding: settingsSchema.shape.encoding,
  variables: z.record(z.string(), z.string()).optional(),
  unconverted,
  operations: z.array(mockOperationSchema).optional(),
  soapui: soapUiOriginSchema.optional(),
});

export type MockFault = z.infer<typeof mockFaultSchema>;
export type MockResponse = z.infer<typeof mockResponseSchema>;
export type MockMatch = z.infer<typeof mockMatchSchema>;
export type MockOperation = z.infer<typeof mockOperationSchema>;
export type MockFile = z.infer<typeof mockSchema>;
