import type { Attachment } from '#shared/workspace/connection';
import type { MappingRegistry } from '../soap/mapping/registry';
import type { Operation } from '../soap/wsdl/model';
import type { FilePart } from './attachments';
import type { Surroundings } from '../settings/surroundings';

/** All that one call needs. The window, the command line and runs each build one of these, and nothing else. */
export interface Call extends Surroundings {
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
