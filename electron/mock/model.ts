import type { FailedScript } from '#shared/contract/mocks';
import type { EncodingOptions } from '#shared/encoding';
import type { Finding } from '#shared/findings';
import type { HeaderList } from '#shared/http';
import type { Limits } from '#shared/limits';
import type { MockFile } from '#shared/workspace/mock';
import type { GroovySession } from '../groovy/session';
import type { Variables } from '../settings/expand';
import type { MappingRegistry } from '../soap/mapping/registry';
import type { Definition } from '../soap/wsdl/model';

export interface MockGroovy {
  /** The id of the mock's file. */
  id: string;
  session: GroovySession;
  /** For a mock that a run has started: the run has run the load script, and sees what the mock's scripts set. */
  isLoaded?: boolean;
  setVariable?: (name: string, value: string) => void;
}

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
  groovy?: MockGroovy;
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
  failedScript?: FailedScript;
}
