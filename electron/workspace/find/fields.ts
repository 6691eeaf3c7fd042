import { isRecord } from '#shared/collections';
import type { Content } from '#shared/contract/find';
import type { PathStep } from '#shared/values';

/**
 * - `template`: free text in which `{{name}}` is a variable.
 * - `script`: free text in which `variables.get('name')` is one.
 * - `plain`: free text with no variables.
 * - `variable`: the name of a variable.
 * - `name`: the name of something else, which other parts may refer to.
 */
export type Role = 'template' | 'script' | 'plain' | 'variable' | 'name';

/** One text in a workspace file. */
export interface Field {
  key: PathStep[];
  text: string;
  role: Role;
  place: string;
  /** The text is the last step of `key` itself, as a variable's name is in `variables`. */
  isKey?: boolean;
}

export const isFreeText = ({ role }: Field): boolean => role !== 'variable' && role !== 'name';

const settingKeywords =
  /\.(type|mode|credentialsIn|keyIdentifier|algorithm|version|parts|charset)$|^settings\.encoding\./;

/**
 * The keys that hold the user's own text, without list positions. In a place, # stands for the position.
 * A key that is not listed is never found, so a replacement cannot reach a keyword of the format.
 */
const rules: [key: RegExp, role: Role, place: string][] = [
  [/^name$/, 'name', 'Name'],
  [/^service$/, 'name', 'Service'],
  [/^(operations\.)?operation$/, 'name', 'Operation'],
  [/^notes$/, 'template', 'Notes'],
  [/^envelope$/, 'template', 'XML'],
  [/^body$/, 'template', 'Body'],
  [/^query\.(name|value)$/, 'template', 'Query parameter #'],
  [/^callback\.(port|path|match\.(xpath|equals))$/, 'template', 'Callback'],
  [/^callback\.reply\.(body|httpHeaders\.(name|value))$/, 'template', 'Reply'],
  [/^manual\.(instructions|expected)$/, 'template', 'Instructions'],
  [/^(callback\.from|jump\.to|checks\.of)$/, 'name', 'Step'],
  [/^checks\.variable$/, 'variable', 'Check #'],
  [/^script$/, 'script', 'Script'],
  [/^(ports\.)?endpoint$/, 'template', 'Endpoint'],
  [/^(router\.methods\.)?action$/, 'template', 'Action'],
  [/^source$/, 'template', 'WSDL address'],
  [/^variables\./, 'template', 'Value'],
  [/^secrets$/, 'variable', 'Secret'],
  [/^httpHeaders\.(name|value)$/, 'template', 'HTTP header #'],
  [/^soapHeaders\.(xml|role)$/, 'template', 'SOAP header #'],
  [/^captures\.variable$/, 'variable', 'Capture #'],
  [/^captures\.(path|default)$/, 'template', 'Capture #'],
  [/^checks\.script$/, 'script', 'Check #'],
  [/^checks\.(name|source|values|fault)(\.|$)/, 'plain', 'Check #'],
  [/^checks\.(code|codes|text|header|value|pattern|path|expression|expected|ignore)$/, 'template', 'Check #'],
  [/^step\.when\.variable$/, 'variable', 'Condition'],
  [/^step\.when\.value$/, 'template', 'Condition'],
  [/^data\.file$/, 'plain', 'Table'],
  [/^attachments\.(file|contentId|contentType)$/, 'template', 'Attachment #'],
  [/^settings\.(auth|security)\./, 'template', 'Auth'],
  [/^settings\.(proxy|tls|addressing)\./, 'template', 'Settings'],
  [/^mappings\.script$/, 'plain', 'Mapping #'],
  [/^operations\.(responses\.)?script$/, 'script', 'Script'],
  [/^operations\.(xpath|matches\.(xpath|equals))$/, 'template', 'Dispatch'],
  [/^operations\.responses\.name$/, 'name', 'Response'],
  [/^operations\.responses\.(envelope|fault\.(reason|detail)|httpHeaders\.(name|value))$/, 'template', 'Response'],
  [/^operations\.responses\.values\./, 'template', 'Response'],
];

function fieldAt(key: PathStep[], text: string): Field | undefined {
  const path = key.filter((step) => typeof step === 'string').join('.');
  if (key[0] === 'settings' && settingKeywords.test(path)) return undefined;
  const [, role, place = ''] = rules.find(([pattern]) => pattern.test(path)) ?? [];
  if (!role) return undefined;
  if (key[0] === 'variables') return { key, text, role, place: `Value of ${key[1]}` };
  return { key, text, role, place: place.replace('#', String(Number(key[1]) + 1)) };
}

export function fieldsOf(content: Content): Field[] {
  const fields: Field[] = [];
  const visit = (value: unknown, key: PathStep[]): void => {
    if (Array.isArray(value)) value.forEach((item, index) => visit(item, [...key, index]));
    else if (isRecord(value)) for (const [name, member] of Object.entries(value)) visit(member, [...key, name]);
    if (typeof value !== 'string') return;
    if (key[0] === 'variables')
      fields.push({ key, text: String(key[1]), role: 'variable', place: 'Variable', isKey: true });
    const field = fieldAt(key, value);
    if (field) fields.push(field);
  };
  visit(content, []);
  return fields;
}

export function valueAt(root: unknown, key: readonly PathStep[]): unknown {
  let value = root;
  for (const step of key) value = typeof value === 'object' && value ? Reflect.get(value, step) : undefined;
  return value;
}
