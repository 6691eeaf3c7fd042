import type { SoapVersion } from '#shared/values';
import type { DecodedMessage } from '../soap/message/decode-message';
import { dereference, valueAt } from '../soap/message/value';
import type { Definition } from '../soap/wsdl/model';

export interface SampleReply {
  status: number;
  version: SoapVersion;
  envelope: string;
}

export interface SampleService {
  wsdl: string;
  descriptor?: string;
  answer(request: DecodedMessage, action: string, definition: Definition): SampleReply;
  /** For a request that cannot be read at all. */
  refuse(reason: string, version: SoapVersion): SampleReply;
}

/** The text of a parameter, or of a header's field. */
export function textAt(root: DecodedMessage['values'], ...path: string[]): string | undefined {
  const found = valueAt(root, path);
  const value = found && dereference(found);
  return value?.kind === 'simple' ? value.text : undefined;
}
