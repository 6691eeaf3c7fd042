import { lazy } from '#shared/collections';
import { escapePattern } from '../../settings/expand';
import { child, descendants, lineage, type XmlElement } from '../../soap/xml/element';
import { attributeAt, flagAt, textAt, type Config } from './config';

/** The elements whose scripts Lather runs. */
const scriptElements = new Set([
  'script',
  'scriptText',
  'setupScript',
  'tearDownScript',
  'afterLoadScript',
  'beforeRunScript',
  'afterRunScript',
]);

/** The name of the response, if that is all that a dispatch script gives. */
export const constantDispatch = (script: string): string | undefined =>
  /^\s*(?:return\s*)?(["'])([^"'$\\\n]*)\1[\s;]*$/.exec(script)?.[2];

function isRun(element: XmlElement): boolean {
  const { local, parent, text } = element;
  if (text.trim() === '' || flagAt(element, 'disabled')) return false;
  if (local === 'dispatchPath')
    return textAt(parent, 'dispatchStyle').trim() === 'SCRIPT' && constantDispatch(text) === undefined;
  return (
    scriptElements.has(local) &&
    !lineage(element).some((each) =>
      /^(loadTest|securityTest|restMockService|eventHandlers|dataSource)$/.test(each.local),
    )
  );
}

/** A project's Groovy scripts, as text. They tell what may change during a run, and so must not be fixed by the import. */
export class Scripts {
  readonly texts: string[];
  /** A value has been left for the run to work out. */
  hasLateValues = false;
  /** Those of these values that are used as a password, each as its whole expansion. */
  readonly credentials = new Set<string>();
  private readonly all = lazy(() => this.texts.join('\n').toLowerCase());

  constructor(private readonly root: XmlElement) {
    this.texts = [...descendants(root)].filter((each) => isRun(each) && this.isGroovy(each)).map(({ text }) => text);
  }

  get areThere(): boolean {
    return this.texts.length > 0;
  }

  /** SoapUI also runs JavaScript, on Rhino and with Java's classes, which Lather's own JavaScript does not have. */
  isGroovy(script?: Config): boolean {
    return !/javascript/i.test(attributeAt(script, 'language') || attributeAt(this.root, 'defaultScriptLanguage'));
  }

  /** The text of a Groovy script that is there and turned on. */
  at(holder: Config, name: string): string | undefined {
    const script = child(holder, name);
    return script?.text.trim() && !flagAt(script, 'disabled') && this.isGroovy(script) ? script.text : undefined;
  }

  mention(name: string): boolean {
    return this.areThere && this.all().includes(name.toLowerCase());
  }

  /** Whether a script plainly sets a property of this name. */
  set(name: string): boolean {
    if (!this.mention(name)) return false;
    const quoted = `["']${escapePattern(name)}["']`;
    return new RegExp(
      `setPropertyValue\\s*\\(?[^()\\n]*${quoted}\\s*,|${quoted}\\s*[\\])]\\s*\\.\\s*(value\\s*=[^=]|setValue)`,
      'i',
    ).test(this.all());
  }

  /** Whether a script sets properties whose names it computes, as one does that loads them from a file. */
  readonly setAny = lazy(() => /setPropertyValue\s*\(\s*[^\s"']/i.test(this.all()));

  get reachOtherCases(): boolean {
    return /test(Case|Suite)(s\b|List|At|ByName)/i.test(this.all());
  }

  get reachRequestContent(): boolean {
    return /(?<!messageExchange\.(get)?)requestContent|#request\b|["']request["']/i.test(this.all());
  }

  get startMocks(): boolean {
    return /mockService/i.test(this.all());
  }
}
