import { LatherError } from '#shared/errors';
import { shorten } from '#shared/text';
import type { MappingRegistry } from '../mapping/registry';
import { ScriptCodecs } from '../mapping/script-codecs';
import { checkedMarkup } from '../xml/fragment';
import { namespaces, parseName, type QName } from '../xml/names';
import { element, text, type ElementNode } from '../xml/writer';
import { anyType, missingType, withRanks } from '../xsd/built-in-types';
import {
  derivesFrom,
  isOpen,
  isSameType,
  typeLabel,
  type ElementDeclaration,
  type SimpleType,
  type Type,
} from '../xsd/model';
import type { Annotator } from './annotator';
import { linkToPart, withPartAddress, type PartSink } from './encode-attachment';
import { fillArray, fillMap } from './encode-collections';
import { fillDataSet } from './encode-dataset';
import { References, type Written } from './encode-references';
import { encodeScripted } from './encode-scripted';
import { addAttributes, fillStruct } from './encode-struct';
import { encodeText } from './encode-text';
import { inferType } from './infer-type';
import { partsOf } from './input-parts';
import { isInputObject, scalarText, type InputValue } from './input-value';

export interface EncoderOptions {
  /**
   * Called for each value that does not fit its type, which is then left out. Without it, the first such value throws.
   */
  onMisfit?: (path: string, message: string) => void;
  /** Called where the values could mean several messages, and one was chosen. The message continues the path. */
  onWarning?: (path: string, message: string) => void;
  /** The values are already in their wire form, so the user's script codecs are not run. */
  wireValues?: boolean;
  /** Without it, a file's bytes can only stand in the envelope. */
  parts?: PartSink;
}

/** What a contract says about an element's content. */
export type Declared = Pick<ElementDeclaration, 'type' | 'default' | 'fixed'>;

const maxDepth = 1000;

/** Turns values in their JSON form into elements. */
export class Encoder {
  readonly registry: MappingRegistry;
  /** The compound values being written, outermost first. */
  private readonly enclosing: (Written & { value: object })[] = [];
  private readonly written = new Map<object, Written>();
  readonly givenSizes = new Map<ElementNode, number[]>();
  private readonly references = new References(this);
  /** The elements that the contract gives a value when they are empty. */
  private readonly defaulted = new Set<ElementNode>();
  private codecs: ScriptCodecs | undefined;

  constructor(
    registry: MappingRegistry,
    readonly annotator: Annotator,
    readonly options: EncoderOptions = {},
  ) {
    this.registry = registry.forStyle(annotator.encoded);
  }

  /** Runs an encoding, links its references, and releases the sandbox of any codecs that it used. */
  run<Result>(encode: () => Result): Result {
    try {
      const result = encode();
      this.references.link();
      return result;
    } finally {
      this.codecs?.dispose();
      this.codecs = undefined;
    }
  }

  misfit(path: string, message: string, hint: string): void {
    const subject = path || 'The input';
    if (!this.options.onMisfit) throw new LatherError('invalid-value', `${subject} ${message}.`, hint);
    this.options.onMisfit(subject, message);
  }

  warn(path: string, message: string): void {
    this.options.onWarning?.(path || 'The input', message);
  }

  /** `declaration` is undefined if no contract declares the element. */
  element(name: QName, declaration: Declared | undefined, given: InputValue, path: string): ElementNode {
    const { annotator } = this;
    const declared = declaration?.type;
    const node = element(name);
    const { content, attributes, id, prefixes, sizes } = partsOf(this, given, path);
    const chosen = this.chooseType(name, declared, given);
    const { type, value: coded } = this.applyCodec(name, chosen, content, path);
    const value = withPartAddress(type, coded, this.options.parts);
    const complex = type.kind === 'complex' ? type : undefined;
    if (prefixes) node.prefixes = prefixes;
    if (sizes && complex?.array) this.givenSizes.set(node, sizes);
    else if (sizes) this.misfit(path, 'has "$sizes", but is not a SOAP-encoded array', 'Leave it out.');
    if ((declaration?.default ?? declaration?.fixed) !== undefined) this.defaulted.add(node);

    const explicit = isInputObject(given) && given.$type !== undefined;
    const differs = declared ? !isSameType(type, declared) : explicit;
    const emptyAsNil =
      annotator.options.emptyArray === 'nil' && complex?.array && Array.isArray(value) && value.length === 0;
    const isNil = value === null || (annotator.encoded && emptyAsNil);
    const reference = isInputObject(given) && typeof given.$ref === 'string' ? given.$ref : undefined;
    const xml = isInputObject(value) && typeof value.$xml === 'string' ? value.$xml : undefined;
    const mayBeInferred = !isNil && xml === undefined && (annotator.encoded || type.kind === 'simple');
    const needed = differs && (explicit || mayBeInferred);
    // Apache SOAP picks the deserializer before it looks for nil, so nil has its type too.
    const isUntyped = complex?.array || type === anyType || (isNil && isOpen(type) && !explicit);
    if (!isUntyped) node.attributes = annotator.type(type, needed);
    if (complex?.abstract && !annotator.encoded && !isNil && reference === undefined)
      this.warn(
        path || name.local,
        `has the abstract type ${typeLabel(type)}. Name a type derived from it with "$type"`,
      );

    if (explicit && declared && !annotator.encoded && !derivesFrom(type, declared))
      this.warn(
        path || name.local,
        `has the type ${typeLabel(type)}, which does not derive from ${typeLabel(declared)}`,
      );

    if (id !== undefined) this.references.identify(node, id);
    if (isNil) node.attributes.push(annotator.nil());
    if (attributes && reference === undefined) addAttributes(this, node, type, attributes, path);

    if (reference !== undefined) {
      if (attributes && Object.keys(attributes).length > 0) addAttributes(this, node, type, attributes, path);
      this.references.refer({ node, type }, reference, path, this.enclosing);
    } else if (xml !== undefined) this.literalXml(node, xml, path);
    else if (value !== null && !isNil) this.content(node, type, value, path);
    return node;
  }

  addText(node: ElementNode, type: SimpleType, value: InputValue, path: string): void {
    if (value === '' && this.defaulted.has(node)) return;
    const written = encodeText(this, node, type, value, path);
    if (written !== '') node.children.push(text(written));
    // An empty element would mean the default, and white space alone is an empty list.
    else if (Array.isArray(value) && this.defaulted.has(node)) node.children.push(text(' '));
  }

  private content(node: ElementNode, type: Type, value: Exclude<InputValue, null>, path: string): void {
    if (linkToPart(this, node, type, value, path)) return;
    const isScalar = scalarText(value) !== undefined || value instanceof Uint8Array;
    const isList = Array.isArray(value) && type.kind === 'complex' && type.simpleContent !== undefined;
    if (type.kind === 'simple' && !isInputObject(value)) this.addText(node, type, value, path);
    else if (typeof value !== 'object' || isScalar || isList) fillStruct(this, node, type, { '#text': value }, path);
    else this.compound(node, type, value, path);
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
      const [, written = '', ranks = ''] = /^(.*?)((?:\[,*\])*)$/s.exec(expression) ?? [];
      const unknown = parseName(written);
      // With no contract there is nothing to look a service's own type up in.
      const isOwn = unknown.namespace !== '' && unknown.namespace !== namespaces.xsd;
      const isFree = !declared || isOpen(declared) || (ranks !== '' && declared.kind === 'complex' && declared.array);
      if (!isOwn || !isFree) return this.registry.require(expression, name.local);
      return this.registry.resolve(expression) ?? withRanks(() => missingType(unknown), ranks);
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

  private compound(node: ElementNode, type: Type, value: InputValue & object, path: string): void {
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
        'To send a cycle, mark the value with "$id" and refer to it with "$ref".',
      );
    }
    if (type.kind === 'complex' && !type.simpleContent) annotator.compound(node);
    this.written.set(value, { type, node });
    this.enclosing.push({ value, type, node });

    if (type.kind === 'complex' && type.content === 'map') fillMap(this, node, type, value, path);
    else if (type.kind === 'complex' && type.array) fillArray(this, node, type, value, path);
    else if (isInputObject(value)) {
      if (!fillDataSet(this, node, type, value, path)) fillStruct(this, node, type, value, path);
    } else
      this.misfit(
        path,
        `must be an object (${typeLabel(type)}), not an array`,
        'Name the element that repeats, as in {"item": [...]}.',
      );
    this.enclosing.pop();
  }

  private literalXml(node: ElementNode, xml: string, path: string): void {
    if (this.annotator.encoded) node.attributes.push(this.annotator.encodingStyle(namespaces.literalXml));
    node.children = xml === '' ? [] : [text(''), checkedMarkup(xml, path)];
  }
}
