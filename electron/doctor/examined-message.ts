import { lazy } from '#shared/collections';
import type { Finding } from '#shared/findings';
import type { HeaderList } from '#shared/http';
import type { MappingRegistry } from '../soap/mapping/registry';
import type { DecodedMessage } from '../soap/message/decode-message';
import { dereference, type Value } from '../soap/message/value';
import { layoutOf, type Direction } from '../soap/wsdl/find-operation';
import { descendants, type XmlElement } from '../soap/xml/element';
import { fieldsOf, type Fields } from '../soap/xsd/fields';
import { isOpen, structOf, type ElementDeclaration } from '../soap/xsd/model';

/** An element that stands for a value. */
export interface Accessor {
  element: XmlElement;
  /** The value after following references, so `value.element` may differ from `element`. */
  value: Value;
  /** What the contract or a mapping declares in its place, however the element is spelled. */
  declared?: ElementDeclaration;
  holder: Value;
  part: 'values' | 'headers' | 'fault';
}

/** A decoded message, with everything that the rules need to examine it. */
export interface ExaminedMessage {
  message: DecodedMessage;
  direction: Direction;
  /** Absent where only the envelope is known. */
  http?: { status?: number; headers: HeaderList };
  bytes: Buffer;
  /** The charset that the message was read in. */
  charset: string;
  registry: MappingRegistry;
  /** The findings from reading the message. */
  readFindings: readonly Finding[];
  /** For a response, the request that it answers. */
  request?: ExaminedMessage;
  /** `accessors` and `elements` are in document order, and are cut off at a maximum count. */
  accessors: () => Accessor[];
  elements: () => XmlElement[];
}

function fieldsIn(value: Value, message: DecodedMessage, direction: Direction): Fields | undefined {
  const { type } = value;
  if (type?.kind === 'complex' && !isOpen(type)) return fieldsOf(type);
  const layout = message.operation && layoutOf(message.operation, direction);
  if (!layout) return undefined;
  if (value === message.headers)
    return fieldsOf(
      structOf(
        'all',
        layout.headers.map(({ element }) => element),
        0,
      ),
    );
  if (value !== message.values) return undefined;
  const wrapper = layout.wrapped() ? layout.body[0]?.type : structOf('sequence', layout.body, 1);
  return wrapper?.kind === 'complex' ? fieldsOf(wrapper) : undefined;
}

function accessorsOf(message: DecodedMessage, direction: Direction, most: number): Accessor[] {
  const accessors: Accessor[] = [];
  const entered = new Set<Value>();
  const roots = {
    headers: message.headers,
    values: message.fault ? undefined : message.values,
    fault: message.fault?.detail,
  };
  for (const part of ['headers', 'values', 'fault'] as const) {
    const pending = [roots[part]];
    for (const holder of pending) {
      const add = (member: Value | undefined, declared?: ElementDeclaration): void => {
        if (!member || accessors.length >= most) return;
        if (member.kind === 'array' && member.repeated) {
          member.items.forEach((item) => add(item, declared));
          return;
        }
        const value = dereference(member);
        // The rows of an array with several dimensions have no element of their own.
        if (holder && member.element !== holder.element)
          accessors.push({ element: member.element, value, declared, holder, part });
        if (!entered.has(value) && value.kind !== 'simple') pending.push(value);
        entered.add(value);
      };
      if (holder?.kind === 'array') holder.items.forEach((item) => add(item));
      if (holder?.kind === 'map')
        for (const { key, value } of holder.entries) {
          add(key);
          add(value);
        }
      if (holder?.kind !== 'struct') continue;
      const fields = fieldsIn(holder, message, direction);
      for (const [name, member] of holder.fields) {
        const candidates = fields?.byName.get(name)?.map(({ element }) => element) ?? [];
        add(member, candidates.find((each) => each.name.namespace === member.element.namespace) ?? candidates[0]);
      }
    }
  }
  return accessors.sort((a, b) => a.element.start - b.element.start);
}

/** `most` limits how many elements the rules look at. A long list repeats itself, and must not hold up the window. */
export function toExaminedMessage(
  given: Omit<ExaminedMessage, 'accessors' | 'elements' | 'direction'> & { direction?: Direction },
  most: number,
): ExaminedMessage {
  const { message } = given;
  const looksLikeAnswer = message.fault !== undefined || /(Response|Result)$/.test(message.values.element.local);
  const direction = given.direction ?? message.direction ?? (looksLikeAnswer ? 'response' : 'request');
  const elements = (): XmlElement[] => {
    const all: XmlElement[] = [];
    for (const element of descendants(message.envelope.root)) {
      all.push(element);
      if (all.length >= most) break;
    }
    return all;
  };
  return {
    ...given,
    direction,
    accessors: lazy(() => accessorsOf(message, direction, most)),
    elements: lazy(elements),
  };
}
