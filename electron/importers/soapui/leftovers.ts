import type { Step } from '#shared/workspace/step';
import { child, childrenNamed, type XmlElement } from '../../soap/xml/element';
import type { ImportedItem } from '../imported';
import { flagAt, nameOf } from './config';
import { within, type Site } from './site';

export const neverRun = 'It is a kind of script that Lather does not run.';

/** The text of a script that is there and turned on. */
export function scriptAt(holder: XmlElement, name: string): string | undefined {
  const script = child(holder, name);
  return script?.text.trim() && !flagAt(script, 'disabled') ? script.text : undefined;
}

/** A set-up or tear-down script as a step. One that is not Groovy keeps its text, and is reported as skipped. */
export function phaseScript(holder: XmlElement, phase: NonNullable<Step['phase']>, site: Site): ImportedItem[] {
  const element = phase === 'setup' ? 'setupScript' : 'tearDownScript';
  const name = phase === 'setup' ? 'Set-up script' : 'Tear-down script';
  const script = scriptAt(holder, element);
  if (script === undefined) return [];
  if (site.reading.scripts.at(holder, element))
    return [{ file: { name, kind: 'groovy', step: { phase }, script, envelope: '' } }];
  site.reading.skip(within(site, name).place, neverRun);
  return [{ file: { name, step: { skip: neverRun, phase }, script, envelope: '' } }];
}

/** Reports each child of these kinds, given as the element's name and what people call it. */
export function reportUnsupported(holder: XmlElement, kinds: Record<string, string>, site: Site): void {
  for (const [element, kind] of Object.entries(kinds))
    for (const each of childrenNamed(holder, element))
      site.reading.skip(within(site, nameOf(each)).place, `It is ${kind}, which Lather has no equal of.`);
}
