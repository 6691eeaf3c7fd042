import { LatherError } from '#shared/errors';
import type { SoapVersion } from '#shared/values';
import { isEnvelopeNamespace, parseName } from '../xml/names';
import type { AttributeNode } from '../xml/writer';
import type { Type } from '../xsd/model';
import { soapName } from './envelope';
import { isInputObject, scalarText, type InputValue } from './input-value';

const flags = ['mustUnderstand', 'relay'];
const targets = ['actor', 'role'];

/** Takes SOAP's own attributes out of a header block's value, and spells them as the version does. */
export function splitHeaderAttributes(
  block: InputValue,
  type: Type | undefined,
  version: SoapVersion,
): { value: InputValue; attributes: AttributeNode[] } {
  const attributes: AttributeNode[] = [];
  if (!isInputObject(block)) return { value: block, attributes };
  const declared = type?.kind === 'complex' ? type.attributes.map(({ name }) => name) : [];
  const rest: [string, InputValue | undefined][] = [];
  for (const [key, member] of Object.entries(block)) {
    const { namespace, local } = parseName(key.slice(1));
    // A header's own attribute may be called role too.
    const isSoap = key.startsWith('@{')
      ? isEnvelopeNamespace(namespace)
      : !declared.some((name) => name.local === local && !isEnvelopeNamespace(name.namespace));
    const isSoapAttribute = key.startsWith('@') && isSoap && [...flags, ...targets].includes(local);
    if (!isSoapAttribute) rest.push([key, member]);
    else if (member !== undefined && member !== null) attributes.push(soapAttribute(local, member, version));
  }
  if (rest.length === Object.keys(block).length) return { value: block, attributes };
  const value = Object.fromEntries(rest);
  const textAlone = rest.length === 1 ? value['#text'] : undefined;
  return { value: textAlone ?? value, attributes };
}

function soapAttribute(local: string, member: InputValue, version: SoapVersion): AttributeNode {
  const given = scalarText(member);
  const isFlag = flags.includes(local);
  if (given === undefined || (isFlag && !/^(?:true|false|1|0)$/.test(given))) {
    const message = `@${local} of a header must be ${isFlag ? 'true or false' : 'a URI'}.`;
    throw new LatherError('invalid-value', message, 'To send a wrong value on purpose, write the envelope yourself.');
  }
  if (!isFlag) return { name: soapName(version, version === '1.1' ? 'actor' : 'role'), value: given };
  const set = given === 'true' || given === '1';
  return { name: soapName(version, local), value: `${version === '1.1' ? Number(set) : set}` };
}
