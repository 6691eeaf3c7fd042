import { isCookieHeader } from '../../secrets/names';
import type { Reading } from './reading';
import { joined, type Template } from './template';

const schemeWord = /^\s*(bearer|basic|digest|negotiate|ntlm|oauth|token|jwt|api-?key|ssws) +$/i;
const cookieName = /^[;\s]*([\w.-]+=)?$/;

/** Makes a secret of each part of a credential. A word that only introduces a variable, such as "Bearer", stays text. */
export function concealed(reading: Reading, template: Template, name: string): Template {
  return joined(template).map((piece, index, all) => {
    if (typeof piece !== 'string') {
      if (piece.property) piece.property.secret = true;
      return piece;
    }
    const isScheme = index === 0 && schemeWord.test(piece);
    const isCookieName =
      isCookieHeader(name) && cookieName.test(piece) && (index < all.length - 1 || !piece.includes('='));
    return all.length > 1 && (isScheme || isCookieName) ? piece : { variable: reading.define('secrets', name, piece) };
  });
}
