import { remember } from '#shared/collections';
import { LatherError } from '#shared/errors';
import { rootScope, type NamespaceScope } from './element';
import { escapeAttribute, escapeComment, escapeText, forbiddenCharacter } from './escape';
import { clark, conventionalPrefixes, isNcName, type QName } from './names';

/** A QName as a value, such as that of `xsi:type`. The writer gives it a prefix. */
export interface NameValue extends QName {
  readonly suffix?: string;
  /** The prefix to use, if it is free. */
  readonly prefix?: string;
}

/** An array is an `xsd:list` that has names among its items. */
export type TextValue = string | NameValue | TextValue[];

export interface AttributeNode {
  name: QName;
  value: TextValue;
}

export interface ElementNode {
  kind: 'element';
  name: QName;
  attributes: AttributeNode[];
  children: XmlNode[];
  /** Prefixes to declare on this element, because its own text or attributes mention them. `''` is the default. */
  prefixes?: ReadonlyMap<string, string>;
}

export type XmlNode =
  | ElementNode
  | { kind: 'text'; value: TextValue }
  | { kind: 'comment'; text: string }
  /** Markup that was checked to be well-formed and declares its own prefixes. */
  | { kind: 'markup'; xml: string };

type Attributes = AttributeNode[] | Record<string, string | NameValue | undefined>;

export function element(name: QName | string, attributes: Attributes = [], children: XmlNode[] = []): ElementNode {
  const list = Array.isArray(attributes)
    ? attributes
    : Object.entries(attributes).flatMap(([local, value]) =>
        value === undefined ? [] : [{ name: { namespace: '', local }, value }],
      );
  return {
    kind: 'element',
    name: typeof name === 'string' ? { namespace: '', local: name } : name,
    attributes: list,
    children,
  };
}

export const text = (value: TextValue): XmlNode => ({ kind: 'text', value });
export const comment = (words: string): XmlNode => ({ kind: 'comment', text: words });
export const markup = (xml: string): XmlNode => ({ kind: 'markup', xml });

export interface WriteOptions {
  /** Namespace to prefix. Others get a prefix made from the namespace's last word. */
  prefixes?: ReadonlyMap<string, string>;
  /** One level of indentation. Empty writes everything on one line. */
  indent?: string;
  /** For a fragment: the declarations in force where it will stand, and the indentation there. */
  scope?: NamespaceScope;
  margin?: string;
  /** Namespaces to declare on the root even if nothing uses them yet. */
  declare?: string[];
}

/** Writes an element with every namespace that it needs declared on it. */
export function writeXml(root: ElementNode, options: WriteOptions = {}): string {
  return new Writer(options).write(root);
}

/** Terminals and editors hide or change these characters, so they are written as references. */
const showControls = (escaped: string): string =>
  escaped.replace(/[\u007f-\u009f]/g, (character) => `&#${character.charCodeAt(0)};`);

class Writer {
  private readonly scope: NamespaceScope;
  private readonly indent: string;
  private readonly prefixOf = new Map<string, string>();
  private readonly declared = new Map<string, string>();
  /** The namespaces for which single elements declare each prefix. The writer gives such a prefix no other meaning. */
  private readonly reserved = new Map<string, Set<string>>();
  private readonly checkedNames = new Set<string>();

  constructor(private readonly options: WriteOptions) {
    this.scope = options.scope ?? rootScope;
    this.indent = options.indent ?? '  ';
    for (const [prefix, namespace] of this.scope) if (prefix) this.prefixOf.set(namespace, prefix);
  }

  write(root: ElementNode): string {
    const margin = this.options.margin ?? '';
    this.reserve(root);
    const written = this.element(root, margin, this.scope.get('') ?? '');
    for (const namespace of this.options.declare ?? []) this.prefix(namespace);
    const separator = this.indent && this.declared.size > 1 ? `\n${margin}${this.indent}${this.indent}` : ' ';
    const declarations = Array.from(
      [...this.declared].filter(([prefix]) => !root.prefixes?.has(prefix)),
      ([prefix, namespace]) => `${separator}xmlns:${prefix}="${escapeAttribute(namespace)}"`,
    );
    const nameEnd = written.search(/[\s/>]/);
    return written.slice(0, nameEnd) + declarations.join('') + written.slice(nameEnd);
  }

  private reserve(node: ElementNode): void {
    for (const [prefix, namespace] of node.prefixes ?? []) {
      if (prefix && (!isNcName(prefix) || /^xml(?:ns)?$/.test(prefix) || !namespace))
        throw new LatherError('invalid-value', `The prefix "${prefix}" cannot be declared so.`, 'Correct "$xmlns".');
      remember(this.reserved, prefix, () => new Set<string>()).add(namespace);
    }
    for (const child of node.children) if (child.kind === 'element') this.reserve(child);
  }

  /** `isBorrowed` says that the outer default namespace was declared for the parent's own values alone. */
  private element(node: ElementNode, margin: string, outerDefault: string, isBorrowed = false): string {
    const ownDefault = node.name.namespace === '' ? undefined : node.prefixes?.get('');
    const undeclaresDefault = isBorrowed || node.name.namespace === '';
    const defaultNamespace = ownDefault ?? (undeclaresDefault ? '' : outerDefault);
    const name = this.name(node.name, defaultNamespace);
    let tag = defaultNamespace === outerDefault ? `<${name}` : `<${name} xmlns="${escapeAttribute(defaultNamespace)}"`;
    for (const [prefix, namespace] of node.prefixes ?? [])
      if (prefix) tag += ` xmlns:${prefix}="${escapeAttribute(namespace)}"`;
    for (const attribute of node.attributes) {
      tag += ` ${this.name(attribute.name, '')}="${showControls(escapeAttribute(this.value(attribute.value, node)))}"`;
    }
    if (node.children.length === 0) return `${tag}/>`;

    // White space next to text would become part of the value.
    const block = this.indent !== '' && node.children.every((child) => child.kind !== 'text');
    const inner = margin + this.indent;
    let content = '';
    for (const child of node.children) {
      if (block) content += `\n${inner}`;
      if (child.kind === 'element') content += this.element(child, inner, defaultNamespace, ownDefault !== undefined);
      else if (child.kind === 'text') content += showControls(escapeText(this.value(child.value, node)));
      else if (child.kind === 'comment') content += `<!-- ${escapeComment(child.text)} -->`;
      else content += child.xml;
    }
    return `${tag}>${content}${block ? `\n${margin}` : ''}</${name}>`;
  }

  private value(value: TextValue, owner: ElementNode): string {
    if (Array.isArray(value)) return value.map((item) => this.value(item, owner)).join(' ');
    if (typeof value !== 'string') {
      const { prefix, namespace } = value;
      if (prefix && this.canBind(prefix, namespace)) {
        if (!this.scope.has(prefix)) this.declared.set(prefix, namespace);
        return `${prefix}:${value.local}${value.suffix ?? ''}`;
      }
      return `${value.namespace ? `${this.prefix(value.namespace)}:` : ''}${value.local}${value.suffix ?? ''}`;
    }
    const forbidden = forbiddenCharacter(value);
    if (forbidden) {
      const message = `The value of ${owner.name.local} contains ${forbidden}, which XML cannot carry.`;
      throw new LatherError('invalid-value', message, 'Remove the character, or send the value as base64.');
    }
    return value;
  }

  /** Whether the prefix is free, or already stands for this namespace. */
  private canBind(prefix: string, namespace: string): boolean {
    const bound = this.scope.get(prefix) ?? this.declared.get(prefix);
    return (bound === undefined || bound === namespace) && !this.isReservedForOther(prefix, namespace);
  }

  private isReservedForOther(prefix: string, namespace: string): boolean {
    return [...(this.reserved.get(prefix) ?? [])].some((each) => each !== namespace);
  }

  private name(name: QName, defaultNamespace: string): string {
    if (!this.checkedNames.has(name.local)) {
      if (!isNcName(name.local)) {
        const hint = 'A name starts with a letter or _ and has no spaces or colons.';
        throw new LatherError(
          'invalid-value',
          `"${clark(name)}" cannot be the name of an XML element or attribute.`,
          hint,
        );
      }
      this.checkedNames.add(name.local);
    }
    return name.namespace === defaultNamespace ? name.local : `${this.prefix(name.namespace)}:${name.local}`;
  }

  private prefix(namespace: string): string {
    const known = this.prefixOf.get(namespace);
    if (known) return known;
    const wanted = this.options.prefixes?.get(namespace) ?? suggestPrefix(namespace);
    let prefix = wanted;
    const isTaken = (): boolean =>
      this.scope.has(prefix) || this.declared.has(prefix) || this.isReservedForOther(prefix, namespace);
    for (let count = 2; isTaken(); count++) prefix = `${wanted}${count}`;
    this.prefixOf.set(namespace, prefix);
    this.declared.set(prefix, namespace);
    return prefix;
  }
}

const genericWords = /^(https?|urn|www|com|org|net|xsd|wsdl|schemas?|xml.*|soap.*|v\d*)$/;

export function suggestPrefix(namespace: string): string {
  for (const [prefix, known] of conventionalPrefixes) if (known === namespace) return prefix;
  const words = namespace.toLowerCase().match(/[a-z]{2,}/g) ?? [];
  const distinctive = words.filter((word) => !genericWords.test(word));
  const word = (namespace.startsWith('urn:') ? distinctive[0] : distinctive.at(-1)) ?? 'ns';
  return word.length <= 5 ? word : word.slice(0, 3);
}
