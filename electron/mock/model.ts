import type { EncodingOptions } from '#shared/encoding';
import type { Finding } from '#shared/findings';
import type { HeaderList } from '#shared/http';
import type { Limits } from '#shared/limits';
import type { MockFile } from '#shared/workspace/mock';
import type { Variables } from '../settings/expand';
import type { MappingRegistry } from '../soap/mapping/registry';
import type { Definition } from '../soap/wsdl/model';

/** A mock with all that it refers to. */
export interface Mock {
  file: MockFile;
  /** Absent for a mock with no service. */
  definition?: Definition;
  registry: MappingRegistry;
  encoding: EncodingOptions;
  /** No secret has a value here. */
  variables: Variables;
  limits: Limits;
}

export const hasWsdl = ({ definition }: Mock): boolean => (definition?.documents.length ?? 0) > 0;

/** What goes back to the client, with what the log says about it. */
export interface MockReply {
  /** With no status, the connection is closed without an answer. */
  status?: number;
  headers: HeaderList;
  text: string;
  /** The text's bytes, where they are not its UTF-8. */
  bytes?: Buffer;
  /** In seconds. */
  delay?: number;
  response?: string;
  problem?: string;
  log?: string[];
  findings?: Finding[];
}
