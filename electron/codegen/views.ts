import { remember } from '#shared/collections';
import { isElementMapping } from '#shared/mappings';
import type { Mapping } from '#shared/workspace/mapping';
import { registryOf } from '../settings/levels';
import type { MappingRegistry } from '../soap/mapping/registry';
import { parseName } from '../soap/xml/names';
import { fieldsOf } from '../soap/xsd/fields';
import type { ElementDeclaration, Type } from '../soap/xsd/model';
import type { SchemaSet } from '../soap/xsd/schema-set';

/** The schema as one stack of mappings amends it. Most services have only one. */
export class View {
  /** The names given to types so far, by Clark name or, for an anonymous type, by the type itself. */
  readonly names = new Map<string | Type, string>();
  private readonly differing = new Map<Type, boolean>();

  constructor(
    readonly registry: MappingRegistry,
    /** Goes before the names of the types that differ from the general view's. */
    readonly prefix = '',
    /** The local names that this view maps differently from the general view. */
    private readonly remapped: ReadonlySet<string> = new Set(),
  ) {}

  /**
   * The type that the decoder uses: the one from the element's mapping, or else the declared type as mappings amend it.
   */
  typeOf(element: ElementDeclaration): Type {
    const mapped = this.registry.element(element.name)?.as;
    return this.registry.amended((mapped && this.registry.resolve(mapped)) || element.type);
  }

  differsAt(root: Type): boolean {
    if (this.remapped.size === 0) return false;
    return remember(this.differing, root, () => {
      const reached = new Set([root]);
      for (const type of reached) {
        if (type.name && this.remapped.has(type.name.local)) return true;
        if (type.kind === 'simple') continue;
        if (type.array) reached.add(this.registry.amended(type.array.itemType));
        for (const derived of type.derivedTypes?.() ?? []) reached.add(derived);
        for (const { element } of [...fieldsOf(type).byName.values()].flat()) {
          if (this.remapped.has(element.name.local)) return true;
          reached.add(this.typeOf(element));
        }
      }
      return false;
    });
  }
}

/** A mapping may apply to only one operation or encoding style, so an operation may need a view of its own. */
export class Views {
  readonly general: View;
  private readonly others = new Map<string, View>();

  constructor(
    private readonly schemas: SchemaSet,
    private readonly mappings: Mapping[],
    encoded: boolean,
  ) {
    this.general = new View(this.registryFor(undefined, encoded));
  }

  of(operation: string, encoded: boolean, prefix: string): View {
    const registry = this.registryFor(operation, encoded);
    const inForce = ({ mappings }: MappingRegistry, wanted: Mapping): boolean =>
      mappings.some(({ mapping }) => mapping === wanted);
    const differing = this.mappings.filter((each) => inForce(registry, each) !== inForce(this.general.registry, each));
    if (differing.length === 0) return this.general;
    const names = differing.map((each) => parseName(isElementMapping(each) ? each.element : each.type).local);
    return remember(this.others, JSON.stringify(differing), () => new View(registry, prefix, new Set(names)));
  }

  private registryFor(operation: string | undefined, encoded: boolean): MappingRegistry {
    const level = { layer: 'service', name: 'service', scope: { mappings: this.mappings } } as const;
    return registryOf([level], this.schemas, operation).forStyle(encoded);
  }
}
