import { attribute, type XmlElement } from '../xml/element';
import { admits, type AttributeWildcard } from './model';
import type { SchemaContext } from './resolve';

/** What anyType admits, among elements and among attributes. */
export const anything: AttributeWildcard = { namespaces: [], except: true, processContents: 'lax' };

/** Reads an `any` or an `anyAttribute`. */
export function readWildcard(node: XmlElement, { schema }: SchemaContext): AttributeWildcard {
  const target = schema?.targetNamespace ?? '';
  const constraint = attribute(node, 'namespace')?.trim() ?? '##any';
  const process = attribute(node, 'processContents')?.trim();
  const processContents = process === 'lax' || process === 'skip' ? process : 'strict';
  if (constraint === '##any') return { ...anything, processContents };
  if (constraint === '##other') return { namespaces: [target, ''], except: true, processContents };
  const namespaces = (constraint.match(/\S+/g) ?? []).map((each) =>
    each.replace('##targetNamespace', () => target).replace('##local', ''),
  );
  return { namespaces, except: false, processContents };
}

type Optional = AttributeWildcard | undefined;

/** Part 1, section 3.10.6. The result is processed as the first of the two is. */
function combine(a: Optional, b: Optional, rule: (inA: boolean, inB: boolean) => boolean): Optional {
  if (!a || !b) return a ?? b;
  const except = rule(a.except, b.except);
  const named = [...new Set([...a.namespaces, ...b.namespaces])];
  const namespaces = named.filter((each) => rule(admits(a, each), admits(b, each)) !== except);
  return { namespaces, except, processContents: a.processContents };
}

export const unionOf = (a: Optional, b: Optional): Optional => combine(a, b, (inA, inB) => inA || inB);
export const intersectionOf = (a: Optional, b: Optional): Optional => combine(a, b, (inA, inB) => inA && inB);
