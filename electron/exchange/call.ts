import type { ErrorData } from '#shared/errors';
import type { Attachment } from '#shared/workspace/connection';
import type { MappingRegistry } from '../soap/mapping/registry';
import type { Operation } from '../soap/wsdl/model';
import type { FilePart } from './attachments';
import type { Variables } from '../settings/expand';
import type { Surroundings } from '../settings/surroundings';
import type { RequestFile } from '#shared/workspace/files';
import type { HttpExchange } from '../transport/options';
import type { Body } from './read-body';

/** How a Groovy script ended. */
export interface GroovyOutcome {
  /** Its last value, as text. */
  value?: string;
  error?: ErrorData;
  /** The error is a failed assert. */
  isAssertion: boolean;
  hasAsserted: boolean;
  /** It throws, or calls the team's own code, which may assert out of sight. */
  mayFail: boolean;
  endsInComparison: boolean;
  /** It set a property, or steered the run. */
  hasEffect: boolean;
}

/** What a step's checks and script can ask of Groovy. */
export interface GroovyAccess {
  run(script: string, use: 'step' | 'phase'): Promise<GroovyOutcome>;
  check(script: string, received: { http: HttpExchange; body?: Body }): Promise<GroovyOutcome & { log: string[] }>;
  /** Adds what earlier scripts have set, and the values of the check's `$groovy` and `$property` variables. */
  variablesFor(
    check: unknown,
    variables: Variables | undefined,
    received: { http: HttpExchange; body?: Body },
  ): Promise<Variables>;
}

/** All that one call needs. The window, the command line and runs each build one of these, and nothing else. */
export interface Call extends Surroundings {
  /** Absent for a SOAP request. */
  kind?: 'http' | 'callback';
  /** What a plain HTTP request has in place of an envelope. The origin of `server` replaces the endpoint's. */
  plain?: Pick<RequestFile, 'method' | 'query' | 'body'> & { server?: string };
  endpoint: string;
  envelope: string;
  /** Overrides the operation's. */
  action?: string;
  operation?: Operation;
  registry: MappingRegistry;
  attachments?: readonly Attachment[];
  /** Attachments that are not files. */
  parts?: readonly FilePart[];
  /** Set by callers that give out the plain JSON form: a finding then says where it holds less than the response. */
  reportLosses?: boolean;
  /** Present only where the files use Groovy. */
  groovy?: GroovyAccess;
}

/** The call as `--endpoint` changes it. A plain HTTP request keeps its path and its query, which say what it asks for. */
export function sentTo(call: Call, endpoint: string): Call {
  return call.kind === 'http' ? { ...call, plain: { ...call.plain, server: endpoint } } : { ...call, endpoint };
}
