// What cannot run stays in the workspace's notes as the project had it, so that there is something to port from.
import { mask } from '#shared/text';
import { Masker } from '../../secrets/masker';
import { couldBePassword, isCredentialHeader, isPasswordElement, soundsSecret } from '../../secrets/names';
import { applyEdits, replaceContent, setAttributes, type TextEdit } from '../../soap/xml/edits';
import { child, childrenNamed, descendants, type XmlElement } from '../../soap/xml/element';
import { escapeText } from '../../soap/xml/escape';
import { outerXml } from '../../soap/xml/fragment';
import { readMessageXml } from '../../soap/xml/read-message';
import { joinNotes, type ImportedItem } from '../imported';
import { attributeAt, bodyOf, textAt } from './config';
import { Translator } from './expansions';
import type { Reading } from './reading';
import type { Site } from './site';

const heading = 'This could not be converted. In the SoapUI project it reads as follows, with its secrets masked.';
const byPlace = new Masker([]).forSharing();
const deepestText = 3;

/** Where a connection string or a line of a script has a password: as a parameter, or before Oracle's or an address's `@`. */
const passwordPlaces = [
  /(?<=(?:passw(?:or)?d|pwd|secret)\w{0,20}["']?\s{0,9}[=:]\s{0,9})(?:"[^"]*"|'[^']*'|\$?\{[^}]*\}|[^\s;&"'<,)]+)/gi,
  /(?<=jdbc:oracle:\w{1,9}:[^\s/@]{1,99}\/)\S+(?=@)/gi,
  /(?<=:\/\/[^\s/:@]{0,99}:)[^\s/]+(?=@)/g,
  /(?<=identified\s{1,9}by\s{1,9})(?:"[^"]*"|'[^']*'|[^\s;]+)/gi,
];

const isSecretName = (name: string): boolean =>
  soundsSecret(name) || isPasswordElement(name) || isCredentialHeader(name);

/** An expansion stays, and the property that it names becomes a secret. */
function hidden(value: string, site: Site): string {
  if (!couldBePassword(value)) return value;
  if (!/^(\$\{[^{}=]*\})+$/.test(value.trim())) return mask;
  new Translator(site).secretTemplate(value.trim(), 'password');
  return value;
}

function maskedText(text: string, site: Site, depth: number): string {
  const { root, wellFormed } = /^\s*</.test(text) && depth < deepestText ? readMessageXml(text) : {};
  if (root && wellFormed) return maskedXml(root, site, depth + 1);
  const masked = passwordPlaces.reduce((result, place) => result.replace(place, (found) => hidden(found, site)), text);
  return /^\s*[<[{]/.test(masked) ? byPlace.quote(masked) : masked;
}

function editsIn(element: XmlElement, site: Site, depth: number): TextEdit[] {
  const valueOf = (name: string, value: string, label: string): string =>
    isSecretName(name) || (name === 'value' && isSecretName(label))
      ? hidden(value, site)
      : maskedText(value, site, depth);
  const label = attributeAt(element, 'key') || attributeAt(element, 'name');
  const edits = element.attributes.flatMap((each) => {
    const value = valueOf(each.local, each.value, label);
    return value === each.value ? [] : setAttributes(element, [[each, value]]);
  });
  if (element.children.length > 0) return edits;
  // A compressed body is written out, since nothing could be read or masked in it otherwise.
  const body = bodyOf(element, site.reading.sizeBudget);
  const compression = element.attributes.find(({ local }) => local === 'compression');
  if (compression && body !== undefined) edits.push(...setAttributes(element, [[compression, undefined]]));
  // In a Contains assertion, a token is the text to look for.
  const name = element.local === 'token' && element.parent?.local === 'configuration' ? '' : element.local;
  const text = valueOf(name, body ?? element.text, textAt(element.parent, 'name'));
  return text === element.text ? edits : [...edits, replaceContent(element, escapeText(text))];
}

function maskedXml(root: XmlElement, site: Site, depth: number): string {
  return applyEdits(
    root.source.text,
    [...descendants(root)].flatMap((each) => editsIn(each, site, depth)),
  );
}

/** Notes that hold the element's XML. */
export function keepContent(element: XmlElement, site: Site): string {
  for (const each of descendants(element)) if (each.local === 'description') site.reading.keptDescriptions.add(each);
  const { root } = readMessageXml(outerXml(element), site.reading.limits);
  return `${heading}\n\n${root ? maskedXml(root, site, 0) : ''}`;
}

/** Notes that hold each of the holder's children with one of these names. */
export function keepChildren(holder: XmlElement, names: readonly string[], site: Site): string | undefined {
  const isFilled = ({ children, text }: XmlElement): boolean => children.length > 0 || text.trim() !== '';
  const kept = holder.children.filter(
    (each) => names.includes(each.local) && (isFilled(each) || attributeAt(each, 'name')),
  );
  return joinNotes(...kept.map((each) => keepContent(each, site)));
}

const projectLeftovers = [
  'restMockService',
  'loadUiTest',
  'eventHandlers',
  'databaseConnectionContainer',
  'beforeSaveScript',
  'reportScript',
];

/** Keeps what belongs to no case, for the notes of the project's collection. */
export function keepProjectLeftovers(site: Site): void {
  const { reading } = site;
  const { root } = reading;
  if (reading.choices) return;
  // A REST interface's resources are in the steps that use them, but its saved requests are nowhere else.
  const rest = childrenNamed(root, 'interface').filter((each) => child(each, 'resource'));
  const scripts = ['afterLoadScript', 'beforeRunScript', 'afterRunScript'].filter(
    (name) => reading.scripts.at(root, name) === undefined,
  );
  reading.projectNotes = joinNotes(
    keepChildren(root, [...projectLeftovers, ...scripts], site),
    ...rest.map((each) => keepContent(each, site)),
  );
}

/** Masks the project's secrets wherever else they stand in kept content. They are all known only at the end. */
export function maskKeptContent({ imported }: Reading): void {
  const values = [imported, ...imported.environments].flatMap(({ secrets }) => [...secrets.values()]);
  const masker = new Masker(values.filter((value) => value !== undefined));
  const visit = ({ file, items = [] }: ImportedItem): void => {
    if (file.notes?.includes(heading)) {
      const [before = '', ...kept] = file.notes.split(heading);
      const masked = kept.map((each) => (masker.holdsSecret(each) ? `\n\n${masker.xml(each.trim())}\n\n` : each));
      file.notes = [before, ...masked].join(heading).trimEnd();
    }
    items.forEach(visit);
  };
  imported.collections.forEach(visit);
}
