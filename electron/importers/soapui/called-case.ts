// What a Run TestCase step adds to the copy of the case that it runs.
import { LatherError } from '#shared/errors';
import type { SoapUiOrigin } from '#shared/workspace/soapui';
import { child, childrenNamed, type XmlElement } from '../../soap/xml/element';
import { flagAt, propertiesIn, textAt } from './config';
import type { PropertyHolder, Site, TestStep } from './site';
import { configOf } from './step-config';

/** Cases that run each other several times over would otherwise be copied without bound. */
const maxCopiedSteps = 10_000;

export function countCopy(target: XmlElement, depth: number, { reading, place }: Site): void {
  reading.copiedSteps += childrenNamed(target, 'testStep').length;
  if (reading.copiedSteps > maxCopiedSteps || depth > 20) {
    const message = `${place}: cases that run other cases come to too many steps, or too many levels.`;
    throw new LatherError('limit', message, 'Split the project, or run fewer cases from within others.');
  }
}

/** Gives the copy its arguments, and the step the properties that come back. */
export function passProperties(step: TestStep, called: PropertyHolder, site: Site): Partial<SoapUiOrigin> {
  const config = configOf(step);
  const given: string[] = [];
  const returned = childrenNamed(child(config, 'returnProperties'), 'entry').map(({ text }) => text.toLowerCase());
  for (const [name, text] of propertiesIn(child(config, 'properties'))) {
    if (returned.includes(name.toLowerCase())) continue;
    // The argument is the step's property, so that its expansions mean what they do in the calling case.
    const argument = step.properties.declare([[name, text]]).get(name);
    if (text === '' && !argument.changes && flagAt(config, 'ignoreEmptyProperties')) continue;
    const slot = site.all.slotFor(argument, false);
    called.declare([[name, slot]]);
    given.push(name);
  }
  for (const name of returned) step.properties.share(name, called.get(name));
  // In its other mode, SoapUI runs a copy too.
  const changesOriginal = textAt(config, 'runMode').trim().startsWith('SINGLETON') || undefined;
  return { arguments: given.length > 0 ? given : undefined, changesOriginal };
}
