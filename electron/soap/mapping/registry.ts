import { remember } from '#shared/collections';
import { LatherError } from '#shared/errors';
import { defaultLimits, scriptLimitsOf, type Limits } from '#shared/limits';
import { isElementMapping, isScriptMapping, type MappingLayer } from '#shared/mappings';
import type { ElementMapping, Mapping, TypeMapping } from '#shared/workspace/mapping';
import { loadEngine } from '../../sandbox/engine';
import { clark, isNcName, namespaces, parseName, qname, sameName, type QName } from '../xml/names';
import { builtInType, withRanks } from '../xsd/built-in-types';
import type { Type } from '../xsd/model';
import type { SchemaSet } from '../xsd/schema-set';
import { typeFromMapping } from './mapped-type';

export interface LayeredMapping {
  readonly layer: MappingLayer;
  readonly mapping: Mapping;
}

interface Named<Kind> {
  name: QName;
  mapping: Kind;
}

/**
 * An immutable stack of mappings over the built-in types and a WSDL's. `with` gives a new registry and leaves
 * this one as it is, which is why one call's mappings can never reach another's.
 */
export class MappingRegistry {
  /** By local name, topmost first. */
  private readonly elements = new Map<string, Named<ElementMapping>[]>();
  private readonly types = new Map<string, Named<TypeMapping>[]>();
  private readonly built = new Map<TypeMapping, Type>();
  private readonly expressions = new Map<string, Type | undefined>();
  readonly hasScripts: boolean;

  constructor(
    readonly schemas?: SchemaSet,
    readonly mappings: readonly LayeredMapping[] = [],
    /** For the scripts of its codecs. */
    readonly limits: Limits = defaultLimits,
  ) {
    this.hasScripts = mappings.some(({ mapping }) => isScriptMapping(mapping));
    for (const { mapping } of mappings) {
      const name = parseName(isElementMapping(mapping) ? mapping.element : mapping.type);
      if (isElementMapping(mapping)) remember(this.elements, name.local, () => []).unshift({ name, mapping });
      else remember(this.types, name.local, () => []).unshift({ name, mapping });
    }
  }

  with(layer: MappingLayer, mappings: readonly Mapping[] = []): MappingRegistry {
    return new MappingRegistry(
      this.schemas,
      [...this.mappings, ...mappings.map((mapping) => ({ layer, mapping }))],
      this.limits,
    );
  }

  /** Decoding and encoding are synchronous, so call this first. It loads nothing unless a codec is a script. */
  async loadSandbox(): Promise<void> {
    if (this.hasScripts) await loadEngine(scriptLimitsOf(this.limits).scriptMegabytes);
  }

  /** Only the mappings that apply to messages of this encoding style. */
  forStyle(encoded: boolean): MappingRegistry {
    const other = encoded ? 'literal' : 'encoded';
    const applicable = this.mappings.filter(({ mapping }) => mapping.encodingStyle !== other);
    return applicable.length === this.mappings.length
      ? this
      : new MappingRegistry(this.schemas, applicable, this.limits);
  }

  /** Stacks disagree on whether accessors are qualified, so one mapping matches the name with and without. */
  element(name: QName): ElementMapping | undefined {
    if (this.elements.size === 0) return undefined;
    const matches = ({ name: mapped }: Named<ElementMapping>): boolean =>
      !mapped.namespace || !name.namespace || mapped.namespace === name.namespace;
    return this.elements.get(name.local)?.find(matches)?.mapping;
  }

  typeMapping(name: QName | undefined): TypeMapping | undefined {
    if (!name || this.types.size === 0) return undefined;
    return this.types.get(name.local)?.find((each) => !each.name.namespace || sameName(each.name, name))?.mapping;
  }

  scriptMapping(type: Type | undefined): TypeMapping | undefined {
    const mapping = this.hasScripts ? this.typeMapping(type?.name) : undefined;
    return mapping?.codec === 'script' ? mapping : undefined;
  }

  type(name: QName): Type | undefined {
    const mapping = this.typeMapping(name);
    const underlying = this.schemas ? this.schemas.type(name) : builtInType(name);
    return mapping ? this.build(mapping, name, underlying) : underlying;
  }

  /** The type as the user's mappings amend it. */
  amended(type: Type): Type {
    const mapping = this.typeMapping(type.name);
    return mapping && type.name ? this.build(mapping, type.name, type) : type;
  }

  /** A type as people write it: `xsd:int`, `{urn:shop}Item`, a local name that is unique, any of them with `[]`. */
  resolve(expression: string): Type | undefined {
    if (this.expressions.has(expression)) return this.expressions.get(expression);
    const [, written = '', ranks = ''] = /^(.*?)((?:\[,*\])*)$/s.exec(expression.trim()) ?? [];
    const name = parseName(written);
    const found = name.namespace ? this.type(name) : this.typeByLocalName(name.local);
    const type = found && withRanks(() => found, ranks);
    this.expressions.set(expression, type);
    return type;
  }

  require(expression: string, what: string): Type {
    const type = this.resolve(expression);
    if (type) return type;
    const hint = 'Write a built-in type as xsd:int, any other as {namespace}Name, and an array with [] after it.';
    throw new LatherError('invalid-value', `The type "${expression}" of ${what} is not known.`, hint);
  }

  /** Refuses mappings that could never match or that name unknown types. */
  check(mappings: readonly Mapping[]): void {
    for (const mapping of mappings) {
      const subject = isElementMapping(mapping) ? mapping.element : mapping.type;
      if (!isNcName(parseName(subject).local)) {
        throw new LatherError(
          'invalid-value',
          `"${subject}" is not an XML name.`,
          'Write the name alone, or as {namespace}name.',
        );
      }
      if (isScriptMapping(mapping) && !mapping.script?.trim())
        throw new LatherError(
          'invalid-value',
          `The mapping ${subject} has no script.`,
          'Give one that defines decode or encode.',
        );
      const named = isElementMapping(mapping)
        ? [mapping.as]
        : [mapping.of, ...(mapping.fields ?? []).map((field) => field.type)];
      for (const expression of named) if (expression) this.require(expression, `the mapping ${subject}`);
    }
  }

  private typeByLocalName(local: string): Type | undefined {
    const mapped = this.types.get(local) ?? [];
    const name = new Set(mapped.map((each) => clark(each.name))).size === 1 ? mapped[0]?.name : undefined;
    const known = name?.namespace ? name : (this.schemas?.index().only('type', local)?.name ?? name);
    return known ? this.type(known) : (this.schemas?.type(qname('', local)) ?? this.type(qname(namespaces.xsd, local)));
  }

  private build(mapping: TypeMapping, name: QName, underlying: Type | undefined): Type {
    return remember(this.built, mapping, () =>
      typeFromMapping(mapping, name, underlying, (expression) => this.resolve(expression)),
    );
  }
}
