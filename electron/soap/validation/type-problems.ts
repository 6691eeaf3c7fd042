import { listOf, shorten } from '#shared/text';
import type { MappingRegistry } from '../mapping/registry';
import { lengthFault, readArrayHeader } from '../message/array-header';
import { isNil, xsiType } from '../message/instance';
import { concreteTypes } from '../message/sample-ways';
import { attributeIn, resolveName, type XmlElement } from '../xml/element';
import { clark, isInstanceNamespace, type QName } from '../xml/names';
import { anyType, encodedArray, missingType, vectorType, withRanks, xsdType } from '../xsd/built-in-types';
import { lexicalSpace } from '../xsd/lexical';
import { missingPartOf } from '../xsd/missing-parts';
import {
  blockedDerivation,
  derivesFrom,
  isOpen,
  isSameType,
  textTypeOf,
  typeLabel,
  type ComplexType,
  type ElementDeclaration,
  type Type,
} from '../xsd/model';
import type { ReportError } from './content-problems';

/** Works out which type an element has, and checks what the element itself says about that. */
export class TypeCheck {
  constructor(
    private readonly registry: MappingRegistry,
    private readonly encoded: boolean,
    private readonly reportError: ReportError,
  ) {}

  /** Undefined if the element has no type that it could be checked against, which is then reported. */
  typeOf(element: XmlElement, declaration: ElementDeclaration): Type | undefined {
    const declared = this.amended(declaration.type);
    const name = xsiType(element);
    const named = name && this.named(name, declared);
    const label = declaration.name.local;
    const written = attributeIn(element, 'type', isInstanceNamespace);
    // SOAP encoding names a type on every element, and no stack applies `block` to those types.
    const blocked = named && !this.encoded ? blockedDerivation(named, declaration) : undefined;
    if (written !== undefined && !this.encoded && !lexicalSpace('QName').accepts(written.trim())) {
      this.reportError(
        element,
        'invalid-value',
        `The xsi:type of ${label} is "${shorten(written)}", but must be the name of a type.`,
      );
    } else if (written && !resolveName(element.scope, written)) {
      this.reportError(element, 'undeclared-prefix', `The prefix in xsi:type="${written}" is never declared.`);
    } else if (name && !named && !(isOpen(declared) && (this.encoded || declared !== anyType))) {
      this.reportError(element, 'unknown-type', `The xsi:type ${clark(name)} of ${label} is not in the contract.`);
    } else if (named && !this.mayStandFor(named, declared)) {
      this.reportError(
        element,
        'wrong-type',
        `${label} has the xsi:type ${typeLabel(named)}, but must be of the type ${typeLabel(declared)} or one derived from it.`,
      );
    } else if (named && blocked) {
      const message = `${label} cannot have the xsi:type ${typeLabel(named)}: the schema blocks types derived from ${typeLabel(declared)} by ${blocked}.`;
      this.reportError(element, 'wrong-type', message);
    } else {
      const vague =
        named &&
        this.encoded &&
        (named === encodedArray ||
          isOpen(named) ||
          (named.kind === 'simple' && !isOpen(declared) && !derivesFrom(named, declared)));
      const type = !named || (vague && !isOpen(declared)) ? declared : named;
      if (type.kind === 'simple' || !type.abstract || (isNil(element) && this.encoded)) return type;
      const choices = concreteTypes(type).map((each) => typeLabel(each));
      this.reportError(
        element,
        'abstract-type',
        `${label} has the abstract type ${typeLabel(type)}. Name a concrete one with xsi:type${choices.length > 0 ? `: ${listOf(choices)}` : ''}.`,
      );
    }
    return undefined;
  }

  /** SOAP encoding is looser than XML Schema: `xsd:string` stands for `soapenc:string`, and `soapenc:Array` for any array. */
  private mayStandFor(named: Type, declared: Type): boolean {
    if (derivesFrom(named, declared)) return true;
    if (!this.encoded) return false;
    if (named.kind === 'simple') {
      const builtIn = textTypeOf(declared)?.builtIn;
      return builtIn !== undefined && derivesFrom(xsdType(named.builtIn), xsdType(builtIn));
    }
    return (
      declared.kind === 'complex' && (isOpen(named) || (named.array !== undefined && declared.array !== undefined))
    );
  }

  /** A mapping changes how a literal message is read, but not what its contract allows. */
  private amended(type: Type): Type {
    const { schemas } = this.registry;
    return this.encoded || !schemas || missingPartOf(type) ? this.registry.amended(type) : schemas.asDefined(type);
  }

  private named(name: QName, declared: Type): Type | undefined {
    const { registry } = this;
    if (this.encoded) return registry.type(name);
    const type = registry.schemas?.type(name);
    if (type) return this.amended(type);
    // The type may be in a schema that did not load. It is then reported as unchecked, and not as wrong.
    const isUnloaded = isOpen(declared) && registry.schemas?.lacksNamespace(name.namespace);
    return registry.type(name) ?? (isUnloaded ? missingType(name) : undefined);
  }

  /** Checks what an array says about its items, and gives the type that they must have. */
  itemTypeOf(element: XmlElement, type: ComplexType): Type {
    const header = readArrayHeader(element);
    const declared = type.array?.itemType ?? anyType;
    const { itemTypeName, itemRanks = '' } = header ?? {};
    const named = itemTypeName && this.registry.type(itemTypeName);
    const own = named && withRanks(() => named, itemRanks);
    const lengthProblem = header && lengthFault(element, header);
    if (lengthProblem) this.reportError(element, 'array-length', lengthProblem);
    if (own && !isOpen(own) && !this.mayStandFor(own, declared)) {
      this.reportError(
        element,
        'wrong-type',
        `${element.local} is written as an array of ${typeLabel(own)}, but must be one of ${typeLabel(declared)}.`,
      );
    } else if (itemTypeName && !named && !isOpen(declared)) {
      this.reportError(
        element,
        'unknown-type',
        `The item type ${clark(itemTypeName)} of ${element.local} is not in the contract.`,
      );
    } else if (!header && this.encoded && !isSameType(type, vectorType)) {
      this.reportError(
        element,
        'missing-array-type',
        `The array ${element.local} does not say its item type and size. ASMX reads such an array as null.`,
      );
    }
    return own && !isOpen(own) && derivesFrom(own, declared) ? own : declared;
  }
}
