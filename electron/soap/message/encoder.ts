import { LatherError } from '#shared/errors';
import { shorten } from '#shared/text';
import type { MappingRegistry } from '../mapping/registry';
import { ScriptCodecs } from '../mapping/script-codecs';
import { checkedMarkup } from '../xml/fragment';
import { namespaces, parseName, qname, type QName } from '../xml/names';
import { element, text, type ElementNode, type TextValue } from '../xml/writer';
import { anyType, missingType } from '../xsd/built-in-types';
import { normalizeSpace } from '../xsd/check-value';
import { lexicalSpace } from '../xsd/lexical';
import { isOpen, isSameType, typeLabel, type ComplexType, type SimpleType, type Type } from '../xsd/model';
import type { Annotator } from './annotator';
import { encodeScripted } from './encode-scripted';
import { fillStruct } from './encode-struct';
import { inferType } from './infer-type';
import { isInputObject, isNumber, plainDecimal, scalarText, type InputValue } from './input-value';

export interface EncoderOptions {
  /**
   * Called for each value that does not fit its type, which is then left out. Without it, the first such value throws.
   */
  onMisfit?: (path: string, message: string) => void;
  /** The values are already in their wire form, so the user's script codecs are not run. */
  wireValues?: boolean;
}

const maxDepth = 1000;

/** Turns values in their JSON form into elements. */
export class Encoder {
  readonly registry: MappingRegistry;
  /** The compound values being written, outermost first. */
  private readonly enclosing: { value: object; type: Type; node: ElementNode }[] = [];
  private readonly written = new Map<object, { type: Type; node: ElementNode }>();
  private readonly identified = new Map<string, ElementNode>();
  private codecs: ScriptCodecs | undefined;

  constructor(
    registry: MappingRegistry,
    readonly annotator: Annotator,
    private readonly options: EncoderOptions = {},
  ) {
    this.registry = registry.forStyle(annotator.encoded);
  }

  /** Runs an encoding, then releases the sandbox of any codecs that it used. */
  run<Result>(encode: () => Result): Result {
    try {
      return encode();
    } finally {
      this.codecs?.dispose();
      this.codecs = undefined;
    }
  }

  misfit(path: string, message: string, hint: string): void {
    if (!this.options.onMisfit) throw new LatherError('invalid-value', `${path} ${message}.`, hint);
    this.options.onMisfit(path, message);
  }

  /** `declared` is undefined if no contract declares the element. */
  element(name: QName, declared: Type | undefined, given: InputValue, path: string): ElementNode {
    const { annotator } = this;
    const node = element(name);
    const wrapped = isInputObject(given) ? given.$value : undefined;
    const chosen = this.chooseType(name, declared, given);
    const { type, value } = this.applyCodec(name, chosen, wrapped === undefined ? given : wrapped, path);
    const complex = type.kind === 'complex' ? type : undefined;

    const emptyAsNil =
      annotator.options.emptyArray === 'nil' && complex?.array && Array.isArray(value) && value.length === 0;
    if (value === null || (annotator.encoded && emptyAsNil)) {
      // Apache SOAP picks the deserializer before it looks for nil.
      node.attributes = [...(isOpen(type) || complex?.array ? [] : annotator.type(type, false)), annotator.nil()];
      return node;
    }
    if (isInputObject(value) && typeof value.$ref === 'string') return this.reference(node, value.$ref, type, path);
    if (isInputObject(value) && typeof value.$xml === 'string') return this.literalXml(node, value.$xml, type, path);

    const explicit = isInputObject(given) && given.$type !== undefined;
    const differs = declared ? !isSameType(type, declared) : explicit;
    const needed = differs && (explicit || annotator.encoded || type.kind === 'simple');
    if (!complex?.array) node.attributes = annotator.type(type, needed);

    if (type.kind === 'simple' && !isInputObject(value)) node.children = this.textNodes(type, value, path);
    else if (typeof value !== 'object') fillStruct(this, node, type, { '#text': value }, path);
    else this.compound(node, type, value, path);
    return node;
  }

  /** The text of a simple value. Facets are not enforced: breaking one is a fair test of a service. */
  text(type: SimpleType, value: InputValue, path: string): TextValue {
    if (value instanceof Uint8Array)
      return Buffer.from(value).toString(type.builtIn === 'hexBinary' ? 'hex' : 'base64');
    const { itemType } = type;
    if (itemType && Array.isArray(value)) {
      const items = value.map((item) => this.text(itemType, item, path));
      return items.every((item) => typeof item === 'string') ? items.join(' ') : items;
    }
    const space = lexicalSpace(type.builtIn);
    const given = scalarText(value);
    const respell = given !== undefined && space.order === 'decimal' && isNumber(value) && !space.accepts(given);
    const written = respell ? plainDecimal(given) : given;
    if (written === undefined) {
      this.misfit(path, `must be a single value (${typeLabel(type)})`, `Give ${space.expectation}.`);
      return '';
    }
    if (type.builtIn === 'QName' && written.startsWith('{') && !written.startsWith('{{')) return parseName(written);
    // A variable or an attachment is filled in later. A wrong value that is carried over is reported but kept, so that
    // the user can correct it.
    if (!space.accepts(normalizeSpace(type, written)) && !/\{\{|^cid:/.test(written)) {
      this.misfit(
        path,
        `is "${shorten(written)}", but must be ${space.expectation}`,
        'To send a wrong value on purpose, write the envelope yourself.',
      );
    }
    return written;
  }

  textNodes(type: SimpleType, value: InputValue, path: string): ElementNode['children'] {
    const written = this.text(type, value, path);
    return written === '' ? [] : [text(written)];
  }

  /** The value and its type after the user's codec has run, if one applies. */
  private applyCodec(name: QName, type: Type, given: InputValue, path: string): { type: Type; value: InputValue } {
    const { registry } = this;
    if (!registry.hasScripts || this.options.wireValues) return { type, value: given };
    const mapped = registry.element(name)?.as;
    const mapping =
      registry.scriptMapping(mapped ? registry.resolve(mapped) : undefined) ?? registry.scriptMapping(type);
    if (!mapping) return { type, value: given };
    this.codecs ??= new ScriptCodecs(registry.limits);
    const value = encodeScripted(this.codecs, mapping, given, path);
    if (type.kind === 'complex' || !type.name || !registry.scriptMapping(type) || registry.schemas?.type(type.name))
      return { type, value };
    // Only the mapping defines this type, so the codec decides its shape. A name with no namespace is the user's own label.
    const shape = isInputObject(value) ? anyType : (type.base ?? type);
    return { type: type.name.namespace ? { ...shape, name: type.name } : shape, value };
  }

  private chooseType(name: QName, declared: Type | undefined, value: InputValue): Type {
    const named = (expression: string): Type => {
      const unknown = parseName(expression);
      // With no contract there is nothing to look a service's own type up in.
      const trusted =
        unknown.namespace !== '' &&
        unknown.namespace !== namespaces.xsd &&
        !expression.endsWith(']') &&
        (!declared || isOpen(declared));
      return trusted
        ? (this.registry.resolve(expression) ?? missingType(unknown))
        : this.registry.require(expression, name.local);
    };
    if (isInputObject(value) && typeof value.$type === 'string') return named(value.$type);
    const amended = declared && this.registry.amended(declared);
    if (amended && !isOpen(amended)) return amended;
    const mapped = this.registry.element(name)?.as;
    if (mapped) return this.registry.require(mapped, `the mapping ${name.local}`);
    if (amended && amended !== anyType) return amended;
    // Literal XML has no notation for arrays and structs as such.
    const container = Array.isArray(value) || isInputObject(value);
    return container && !this.annotator.encoded ? anyType : inferType(value, named);
  }

  private compound(
    node: ElementNode,
    type: Type,
    value: Exclude<InputValue, null | string | number | bigint | boolean>,
    path: string,
  ): void {
    const { annotator } = this;
    const earlier = annotator.options.references === 'multi-ref' ? this.written.get(value) : undefined;
    const target =
      this.enclosing.find((each) => each.value === value) ??
      (earlier && isSameType(earlier.type, type) ? earlier : undefined);
    if (target && annotator.encoded) {
      annotator.refer(node, target.node);
      return;
    }
    if (this.enclosing.length >= maxDepth) {
      throw new LatherError(
        'limit',
        `${shorten(path)} contains itself or is nested too deeply.`,
        'Only SOAP encoding can express a cycle.',
      );
    }
    if (type.kind === 'complex' && !type.simpleContent) annotator.compound(node);
    if (isInputObject(value) && typeof value.$id === 'string') this.identified.set(value.$id.replace(/^#/, ''), node);
    this.written.set(value, { type, node });
    this.enclosing.push({ value, type, node });

    if (type.kind === 'complex' && type.content === 'map') this.map(node, value, path);
    else if (type.kind === 'complex' && type.array) this.array(node, type, value, path);
    else if (isInputObject(value)) fillStruct(this, node, type, value, path);
    else if (!Array.isArray(value)) fillStruct(this, node, type, { '#text': value }, path);
    else
      this.misfit(
        path,
        `must be an object (${typeLabel(type)}), not an array`,
        'Name the element that repeats, as in {"item": [...]}.',
      );
    this.enclosing.pop();
  }

  private array(node: ElementNode, type: ComplexType, value: InputValue, path: string): void {
    const { itemType = anyType, dimensions = 1, itemName = 'item' } = type.array ?? {};
    const sizes: number[] = [];
    let items = [value];
    for (let dimension = 0; dimension < dimensions; dimension++) {
      const rows = items.filter((row) => Array.isArray(row));
      sizes.push(rows[0]?.length ?? 0);
      if (rows.length < items.length || rows.some((row) => row.length !== sizes[dimension])) {
        const shape = dimensions > 1 ? `an array of ${dimensions} dimensions, its rows equally long` : 'an array';
        this.misfit(path, `must be ${shape} (${typeLabel(type)})`, 'Write it in [square brackets].');
        return;
      }
      items = rows.flat();
    }
    node.attributes = this.annotator.array(type, itemType, sizes);
    node.children = items.map((item, index) => this.element(qname('', itemName), itemType, item, `${path}[${index}]`));
  }

  private map(node: ElementNode, value: InputValue, path: string): void {
    const pairs: InputValue = isInputObject(value)
      ? Object.entries(value)
          .filter(([key]) => key !== '$type' && key !== '$id')
          .map(([key, each]) => ({ key, value: each }))
      : value;
    if (!Array.isArray(pairs)) {
      this.misfit(path, 'must be an object, or an array of {key, value}', 'It is an Apache map.');
      return;
    }
    node.children = pairs.map((pair, index) => {
      const part = (name: string): ElementNode =>
        this.element(
          qname('', name),
          anyType,
          (isInputObject(pair) ? pair[name] : null) ?? null,
          `${path}[${index}].${name}`,
        );
      return element('item', [], [part('key'), part('value')]);
    });
  }

  /** Decoded JSON does not say which value had the id, so without an `$id` it is the outermost of the same type. */
  private reference(node: ElementNode, reference: string, type: Type, path: string): ElementNode {
    const target =
      this.identified.get(reference.replace(/^#/, '')) ??
      this.enclosing.find((each) => isSameType(each.type, type))?.node;
    if (target && this.annotator.encoded) this.annotator.refer(node, target);
    else
      this.misfit(
        path,
        `refers to ${reference}, which is no earlier value`,
        'Mark the value with "$id". Only SOAP encoding has references.',
      );
    return node;
  }

  private literalXml(node: ElementNode, xml: string, type: Type, path: string): ElementNode {
    const { annotator } = this;
    const typed = type === anyType ? [] : annotator.type(type, false);
    node.attributes = annotator.encoded ? [...typed, annotator.encodingStyle(namespaces.literalXml)] : [];
    node.children = xml === '' ? [] : [text(''), checkedMarkup(xml, path)];
    return node;
  }
}
