import { qname } from '../xml/names';
import type { ElementNode } from '../xml/writer';
import type { Type } from '../xsd/model';
import { addressOfPart, partNamedInText, partReferenceOf } from './attachment-fields';
import type { Encoder } from './encoder';
import { isInputObject, type InputValue } from './input-value';

/** Takes the files that cannot stand in the envelope. */
export interface PartSink {
  /** With MTOM, a field keeps its `cid:` text until the message is packaged, which puts an `xop:Include` there. */
  mtom: boolean;
  /** Sends the bytes beside the envelope, and gives their content id. */
  add(bytes: Uint8Array): string;
}

/** An attachment becomes its `cid:` address, and so do the bytes for a field that can only name a part. */
export function withPartAddress(type: Type, value: InputValue, parts: PartSink | undefined): InputValue {
  if (isInputObject(value) && typeof value.$attachment === 'string')
    return value.$base64 === undefined || partReferenceOf(type) ? addressOfPart(value.$attachment) : value.$base64;
  return value instanceof Uint8Array && parts && partReferenceOf(type) ? addressOfPart(parts.add(value)) : value;
}

/** Gives a DataHandler's element the `href` of its part. It gives false for any other value. */
export function linkToPart(encoder: Encoder, node: ElementNode, type: Type, value: InputValue, path: string): boolean {
  if (type.kind !== 'simple' || partReferenceOf(type) !== 'href' || isInputObject(value)) return false;
  if (typeof value !== 'string' || partNamedInText(value) === undefined) {
    // A variable may yet give the address of a part.
    if (typeof value !== 'string' || (value !== '' && !value.includes('{{')))
      encoder.warn(path, 'is sent inside the envelope, where Axis reads it as null. Give {"$file": path} instead');
    return false;
  }
  if (encoder.options.parts?.mtom) return false;
  node.attributes.push({ name: qname('', 'href'), value: value.trim() });
  return true;
}
