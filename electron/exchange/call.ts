import type { Attachment } from '#shared/workspace/connection';
import type { MappingRegistry } from '../soap/mapping/registry';
import type { Operation } from '../soap/wsdl/model';
import type { FilePart } from './attachments';
import type { Surroundings } from '../settings/surroundings';
import type { RequestFile } from '#shared/workspace/files';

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
}

/** The call as `--endpoint` changes it. A plain HTTP request keeps its path and its query, which say what it asks for. */
export function sentTo(call: Call, endpoint: string): Call {
  return call.kind === 'http' ? { ...call, plain: { ...call.plain, server: endpoint } } : { ...call, endpoint };
}
