// What the generators must keep producing. Each is looked for in the text that was checked, not taken on trust.
import { builtIns } from './generate/built-ins';

const facets = `length minLength maxLength pattern enumeration whiteSpace totalDigits fractionDigits
  minInclusive minExclusive maxInclusive maxExclusive`;
const components = 'sequence choice all group attributeGroup simpleContent list union notation unique key keyref';

const each = (names: string[], pattern: (name: string) => string) =>
  Object.fromEntries(names.map((name) => [pattern(name), new RegExp(pattern(name))]));
const wildcards = ['any', 'anyAttribute'].flatMap((local) =>
  ['"##any"', '"##other"', '"##local"', '"##targetNamespace"', '"urn:x urn:b"', '"strict"', '"lax"', '"skip"'].map(
    (setting) => `<xs:${local} [^>]*${setting}`,
  ),
);

/** Looked for in a WSDL that is followed by its valid messages and their meanings. */
export const literalConstructs: Record<string, RegExp> = {
  ...each(`${facets} ${components}`.split(/\s+/), (name) => `<xs:${name}[ >]`),
  ...each(Object.keys(builtIns), (name) => `["\\s]xs:${name}["\\s]`),
  ...each(wildcards, (pattern) => pattern),
  'a wrapped operation': /name="parameters"/,
  'a bare operation': /element="a:bare"/,
  'SOAP 1.2': /soap-envelope/,
  'a repeating sequence': /<xs:sequence[^>]* maxOccurs/,
  'a repeating choice': /<xs:choice[^>]* maxOccurs/,
  'a nested group': /<xs:choice[^>]*><xs:sequence/,
  'the same name twice': /twice\d+ is /,
  'names that differ only in their namespace': /namesake\d+ is /,
  'a schema with no namespace': /<xs:import\/>/,
  'a form against the default': / form="/,
  'qualified attributes': /attributeFormDefault/,
  'mixed content': /mixed="true"[^]* has text /,
  'an extension': / is \S*Extended/,
  'a restriction': / is \S*Restricted/,
  'an abstract type': /<xs:complexType[^>]* abstract/,
  'an abstract element': /<xs:element[^>]* abstract/,
  'a blocked type': /<xs:complexType[^>]* block/,
  'a blocked element': /<xs:element[^>]* block/,
  'a substitute': /member\d+ is /,
  'attributes on nil': /, nil\n\S+\/@/,
  "an element's default": /<xs:element[^>]* default/,
  "an element's fixed value": /<xs:element[^>]* fixed/,
  "an attribute's default": /<xs:attribute[^>]* default/,
  "an attribute's fixed value": /<xs:attribute[^>]* fixed/,
  'a prohibited attribute': /use="prohibited"/,
  'a type under anyType': /name="(\w+)"[^>]* type="xs:anyType"[^]*\b\1 is \{\S+\}(?!anyType)/,
  'a type under anySimpleType': /name="(\w+)"[^>]* type="xs:anySimpleType"[^]*\b\1 is \{\S+\}(?!anySimpleType)/,
  'an undeclared element': / is untyped/,
  'a Unicode block': /\\p\{Is/,
  'a QName': / = QName \{/,
  'a list': / = \[.+,/,
  recursion: /self\d+ is /,
  'a default namespace': / xmlns="urn:a"/,
  CDATA: /<!\[CDATA\[/,
  'a comment': /<!--/,
  'a character reference': /&#x/,
};

/** Looked for in a SOAP-encoded message. */
export const encodedConstructs: Record<string, RegExp> = {
  'an independent element': /<multiRef/,
  'a shared value': /(href="#id\d+").*\1/s,
  'a cycle': /<multiRef[^>]* id="(id\d+)"(?:(?!<\/?multiRef).)*href="#\1"/s,
  'a reference in SOAP 1.2': /:ref="id/,
  'several dimensions': /arrayType="[^"]*\[\d,\d/,
  'several dimensions in SOAP 1.2': /arraySize="\d \d/,
  'an array of arrays': /arrayType="[^"]*\]\[/,
  'a sparse array': /:position=/,
  'a partial array': /:offset=/,
  'a map': /<key/,
  'items of any type': /anyType\[/,
  'a derived struct': /Derived"/,
};

export function missingFrom(seen: string[], constructs: Record<string, RegExp>): string[] {
  return Object.keys(constructs).filter((name) => !seen.some((text) => constructs[name].test(text)));
}
