import { namespaces, qname, sameName } from '../xml/names';
import type { ElementNode } from '../xml/writer';
import { isSameType, type Type } from '../xsd/model';
import type { Encoder } from './encoder';

export interface Written {
  type: Type;
  node: ElementNode;
}

interface Referrer extends Written {
  id: string;
  path: string;
  /** The value that had the id when the reference was met. .NET starts its ids anew for each parameter. */
  earlier?: ElementNode;
  /** The outermost value of the same type around it. */
  likely?: ElementNode;
}

const idName = qname(namespaces.serialization, 'Id');
const refName = qname(namespaces.serialization, 'Ref');

const withoutHash = (id: string): string => id.replace(/^#/, '');

/** Writes `$id` and `$ref`: as SOAP encoding does, or in a literal message as WCF's `z:Id` and `z:Ref`. */
export class References {
  private readonly identified = new Map<string, ElementNode>();
  private referrers: Referrer[] = [];

  constructor(private readonly encoder: Encoder) {}

  identify(node: ElementNode, id: string): void {
    const { annotator } = this.encoder;
    this.identified.set(withoutHash(id), node);
    if (annotator.encoded) annotator.compound(node);
    else node.attributes.push({ name: idName, value: withoutHash(id) });
  }

  refer(referrer: Written, reference: string, path: string, enclosing: readonly Written[]): void {
    const id = withoutHash(reference);
    const likely = enclosing.find((each) => isSameType(each.type, referrer.type))?.node;
    this.referrers.push({ ...referrer, id, path, earlier: this.identified.get(id), likely });
  }

  /** An `$id` may come after its `$ref`, so they are linked when all values have been written. */
  link(): void {
    const { encoder } = this;
    for (const { node, type, id, path, earlier, likely } of this.referrers) {
      const named = earlier ?? this.identified.get(id);
      const target = named ?? likely;
      if (!target) {
        encoder.misfit(path, `refers to #${id}, which is no earlier value`, `Mark the value with "$id": "${id}".`);
        continue;
      }
      if (!named)
        encoder.warn(path, `refers to #${id}, which no "$id" marks, so it leads to the outermost value of its type`);
      if (encoder.annotator.encoded) encoder.annotator.refer(node, target);
      else this.linkLiteral(node, type, target, id);
    }
    this.referrers = [];
  }

  private linkLiteral(node: ElementNode, type: Type, target: ElementNode, id: string): void {
    const own = target.attributes.find(({ name }) => sameName(name, idName));
    if (!own) target.attributes.push({ name: idName, value: id });
    node.attributes.push({ name: refName, value: own?.value ?? id });
    // A service that preserves all references declares none of them, and expects nil beside each.
    const isDeclared = type.kind === 'complex' && type.attributes.some(({ name }) => sameName(name, refName));
    const nil = this.encoder.annotator.nil();
    if (!isDeclared && !node.attributes.some(({ name }) => sameName(name, nil.name))) node.attributes.push(nil);
  }
}
