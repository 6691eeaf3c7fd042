import { lazy } from '#shared/collections';
import type { QName } from '../xml/names';
import { structOf, type ElementDeclaration } from '../xsd/model';
import type { MessageLayout } from './model';

export const emptyLayout: MessageLayout = {
  encoded: false,
  rpc: false,
  body: [],
  wrapped: () => false,
  headers: [],
  attachments: [],
};

export function rpcLayout(wrapper: QName, parameters: readonly ElementDeclaration[], encoded: boolean): MessageLayout {
  const body = [{ name: wrapper, type: structOf('sequence', parameters, 1), nillable: false }];
  return { ...emptyLayout, encoded, rpc: true, body, wrapped: () => true };
}

/** `conventional` says that the operation follows the wrapped convention; the element must then be a plain struct. */
export function documentLayout(body: readonly ElementDeclaration[], conventional: boolean): MessageLayout {
  const wrapped = lazy(() => {
    const type = conventional && body.length === 1 ? body[0]?.type : undefined;
    return type?.kind === 'complex' && !type.simpleContent && !type.array;
  });
  return { ...emptyLayout, body, wrapped };
}
