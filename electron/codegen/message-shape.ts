import type { MessageLayout } from '../soap/wsdl/model';
import { fieldsOf } from '../soap/xsd/fields';
import { structOf, type ComplexType } from '../soap/xsd/model';

/** The struct whose fields are a message's parameters. */
export function parametersOf({ body, wrapped }: MessageLayout): ComplexType {
  const type = body[0]?.type;
  return wrapped() && type?.kind === 'complex' ? type : structOf('sequence', body, 1);
}

/** The parameters that are sent only as MIME parts. A parameter that is also in the Body is an ordinary field. */
export function mimeParametersOf(layout: MessageLayout): string[] {
  return layout.attachments.filter((name) => !fieldsOf(parametersOf(layout)).byName.has(name));
}
