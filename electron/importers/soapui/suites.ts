import { remember } from '#shared/collections';
import { LatherError } from '#shared/errors';
import { listOf } from '#shared/text';
import type { FolderFile } from '#shared/workspace/files';
import { child, childrenNamed, type XmlElement } from '../../soap/xml/element';
import { suggestion } from '../../soap/xml/suggestion';
import type { ImportedItem } from '../imported';
import { attributeAt, flagAt, nameOf, propertiesIn, textAt } from './config';
import { notesFrom } from './descriptions';
import { describeLater, propertiesOf } from './groovy-project';
import type { Interfaces } from './interfaces';
import { phaseScript } from './leftovers';
import { PropertyHolder, within, type Site } from './site';
import { TestCase } from './test-case';

function chosen(elements: XmlElement[], name: string | undefined, kind: string): XmlElement[] {
  const found = elements.filter((each) => name === undefined || nameOf(each) === name);
  if (found.length > 0 || name === undefined) return found;
  const names = [...new Set(elements.map(nameOf))];
  const quotedNames = names.map((each) => `"${each}"`);
  const known = names.length > 0 ? `There is ${listOf(quotedNames, 'and')}.` : 'There are none.';
  throw new LatherError('not-found', `There is no ${kind} "${name}".`, suggestion(name, names) ?? known);
}

/** A folder for each suite, with a folder for each case. */
export async function readSuites(project: Site, interfaces: Interfaces): Promise<void> {
  const { reading } = project;
  const { root, imported, choices } = reading;
  const sites = new Map<XmlElement, Site>();
  // A suite's variables are the workspace's, since a case of another suite may run one of its cases.
  const suiteSite = (suite: XmlElement): Site =>
    remember(sites, suite, () => {
      const holder = new PropertyHolder(within(project, nameOf(suite)), '#TestSuite#', nameOf(suite));
      return holder.declare(propertiesIn(child(suite, 'properties'))).site;
    });
  const suites = chosen(childrenNamed(root, 'testSuite'), choices?.suite, 'test suite');
  const cases = chosen(
    suites.flatMap((suite) => childrenNamed(suite, 'testCase')),
    choices?.testCase,
    'test case',
  );
  // A script may run a case that was not chosen, so then all are read.
  const readsAll = reading.scripts.reachOtherCases && (choices?.suite ?? choices?.testCase) !== undefined;
  if (readsAll) reading.chosenCases = cases.map((each) => [nameOf(each.parent), nameOf(each)]);
  for (const suite of readsAll ? childrenNamed(root, 'testSuite') : suites) {
    const own = readsAll
      ? childrenNamed(suite, 'testCase')
      : cases.filter(({ parent }) => parent?.start === suite.start);
    if (own.length === 0 && choices) continue;
    const site = suiteSite(suite);
    const items: ImportedItem[] = phaseScript(suite, 'setup', site);
    for (const each of own) {
      const reported = imported.skipped.length;
      items.push(await new TestCase(each, { interfaces, suiteSite }).convert());
      if (!cases.some(({ start }) => start === each.start)) imported.skipped.length = reported;
    }
    items.push(...phaseScript(suite, 'teardown', site));
    if (textAt(suite, 'runType') === 'PARALLELL')
      reading.note(`The cases of ${site.place} run in turn, not in parallel.`);
    if (Number(attributeAt(suite, 'timeout')) > 0) reading.skip(site.place, 'Its time limit is left out.');
    const enabled = flagAt(suite, 'disabled') ? false : undefined;
    const stopOnFailure = flagAt(suite, 'abortOnError') || undefined;
    const step = enabled === false || stopOnFailure ? { enabled, stopOnFailure } : undefined;
    const file: FolderFile = { name: nameOf(suite), notes: notesFrom(reading, suite), step };
    describeLater(reading, file, () => ({ role: 'suite', ...propertiesOf(site.scopes.testsuite) }));
    imported.collections.push({ role: 'suite', file, items });
  }
}
