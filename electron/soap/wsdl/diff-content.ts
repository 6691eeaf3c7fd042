import { listOf } from '#shared/text';
import { clark, qname, type QName } from '../xml/names';
import { matchContent } from '../xsd/content-model';
import { fieldNamed, fieldsOf } from '../xsd/fields';
import { admits, type ComplexType, type Particle } from '../xsd/model';
import type { Change, Usage } from './diff-simple-types';

/** What a type allows beyond its named fields. Additions to a response are safe, as new fields are. */
export function* compareOpenness(old: ComplexType, now: ComplexType, usage: Usage): Generator<Change> {
  const request = usage.direction === 'request';
  const before = fieldsOf(old).wildcards;
  const after = fieldsOf(now).wildcards;
  // Every namespace that a wildcard names, and one that none does.
  const probes = [unnamedNamespace, ...[...before, ...after].flatMap((wildcard) => wildcard.namespaces)];
  const exceeds = (a: typeof before, b: typeof before): boolean =>
    probes.some((probe) => a.some((each) => admits(each, probe)) && !b.some((each) => admits(each, probe)));

  const allowances: [lost: boolean, gained: boolean, what: string][] = [
    [
      exceeds(before, after),
      exceeds(after, before),
      before.length > 0 && after.length > 0 ? 'elements of some namespaces' : 'other elements',
    ],
    [
      Boolean(old.anyAttribute && !now.anyAttribute),
      Boolean(now.anyAttribute && !old.anyAttribute),
      'other attributes',
    ],
    [Boolean(old.mixed && !now.mixed), Boolean(now.mixed && !old.mixed), 'text between its elements'],
  ];
  for (const [lost, gained, what] of allowances) {
    if (lost) yield { breaking: request, message: ` no longer allows ${what}.` };
    if (gained) yield { breaking: false, message: ` now allows ${what}.` };
  }
  if (now.abstract && !old.abstract) yield { breaking: request, message: ' now has an abstract type.' };
  if (old.abstract && !now.abstract) yield { breaking: !request, message: ' no longer has an abstract type.' };
}

const unnamedNamespace = 'urn:lather:other';
const emptyContent: Particle = { kind: 'sequence', particles: [], min: 1, max: 1 };
const mostRepeats = 20;
const mostExamples = 500;

/**
 * Finds what counting each field misses, such as a sequence that became a choice: it tries examples of what
 * the sender may write on the reader's model. Undefined when the models are alike or no example fails.
 */
export function findContentChange(old: ComplexType, now: ComplexType, { direction }: Usage): Change | undefined {
  const request = direction === 'request';
  const sender = request ? old : now;
  const reader = request ? now : old;
  const written = sender.particle ?? emptyContent;
  const read = reader.particle ?? emptyContent;
  if (shapeOf(written) === shapeOf(read)) return undefined;
  const fields = fieldsOf(reader);
  // A client skips the elements of a response that are new to it.
  const noticed = (name: QName): boolean =>
    request ||
    fieldNamed(fields, name) !== undefined ||
    fields.wildcards.some((each) => each.min > 0 && admits(each, name.namespace));
  const rejected = examplesOf(written).find(
    (names) => !matchContent(read, names.filter(noticed)).complete && matchContent(written, names).complete,
  );
  if (!rejected) return undefined;
  const content = describeChildren(rejected.map(({ local }) => local));
  return { breaking: true, message: ` can ${request ? 'no longer' : 'now'} ${content}.` };
}

function describeChildren(names: string[]): string {
  if (names.length === 0) return 'be empty';
  if (names.length === 1) return `hold just ${names[0]}`;
  return `hold ${listOf(names, 'and')}, in that order`;
}

function shapeOf(particle: Particle): string {
  const occurs = `{${particle.min},${particle.max}}`;
  if (particle.kind === 'element') return clark(particle.element.name) + occurs;
  return particle.kind === 'any'
    ? `*${occurs}`
    : `${particle.kind}(${particle.particles.map(shapeOf).join()})${occurs}`;
}

/** The fullest content first and the emptiest last. Between them one part varies at a time, which keeps them few. */
function examplesOf(particle: Particle): QName[][] {
  if (particle.kind === 'any' && particle.min === 0) return [[]];
  const single = examplesOfOne(particle).slice(-mostExamples);
  const times = Math.min(Math.max(particle.min, 1), mostRepeats);
  const examples = single.map((names) => Array.from({ length: times }, () => names).flat());
  if (particle.max > times) examples.splice(1, 0, [...(single.at(-1) ?? []), ...(examples[0] ?? [])]);
  return particle.min === 0 ? [...examples, []] : examples;
}

function examplesOfOne(particle: Particle): QName[][] {
  if (particle.kind === 'element') return [[particle.element.name]];
  if (particle.kind === 'any') {
    const namespace = [unnamedNamespace, ...particle.namespaces].find((each) => admits(particle, each));
    return [[qname(namespace ?? '', 'any element')]];
  }
  const parts = particle.particles.map(examplesOf);
  if (particle.kind === 'choice') return parts.length > 0 ? parts.flat() : [[]];
  const full = parts.map((part) => part[0] ?? []);
  const varied = parts.flatMap((part, at) =>
    part.slice(1).map((names) => full.flatMap((usual, index) => (index === at ? names : usual))),
  );
  const reversed = particle.kind === 'all' ? [[...full].reverse().flat()] : [];
  return [full.flat(), ...reversed, ...varied, parts.flatMap((part) => part.at(-1) ?? [])];
}
