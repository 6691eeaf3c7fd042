import type { Attachment } from '#shared/workspace/connection';
import type { MappingRegistry } from '../soap/mapping/registry';
import type { Operation } from '../soap/wsdl/model';
import type { TransportOptions } from '../transport/options';
import type { FilePart } from './attachments';
import type { Variables } from './expand';
import type { Level } from './levels';

/** What settings are read against: the same for a call and for loading a WSDL. */
export interface Surroundings extends Pick<TransportOptions, 'systemProxy' | 'cookies' | 'keptConnection'> {
  levels: readonly Level[];
  /** Without these, braces are just text. */
  variables?: Variables;
  /** Where a file that settings name is. One that is `sent`, or that proves who the user is, may be refused. */
  locate?: (path: string, use: 'sent' | 'read') => Promise<string>;
}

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
}
