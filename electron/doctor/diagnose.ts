import type { Finding } from '#shared/findings';
import type { RuleInfo } from '#shared/contract/doctor';
import { resolveAll } from '../soap/wsdl/check';
import { problemsOf } from '../soap/wsdl/definition';
import type { Definition } from '../soap/wsdl/model';
import { findingAt } from '../soap/xml/element';
import type { Hit, Rule } from './rule';
import { rules } from './rules';
import type { ExaminedMessage } from './examined-message';

const mostForOneRule = 10;
const severities = ['error', 'warning', 'info'];

export function describeRules(): RuleInfo[] {
  return rules.map(({ name, title, breaks, reproducedOn, repair }) => ({
    name,
    title,
    breaks: [...breaks],
    reproducedOn,
    repair: repair?.does,
  }));
}

function findingsOf({ name }: Rule, hits: readonly Hit[] = []): Finding[] {
  const said = new Set<string>();
  return hits
    .filter(({ message }) => !said.has(message) && said.add(message))
    .slice(0, mostForOneRule)
    .map(({ at, message, severity = 'warning' }) =>
      at ? findingAt(at, name, severity, message) : { rule: name, severity, message, line: 1 },
    );
}

/** Adds what its rule knows to each finding, and puts the gravest first. */
function explained(findings: readonly Finding[], canRepair: (rule: Rule) => boolean): Finding[] {
  const known = new Map(
    rules
      .filter(({ name }) => findings.some(({ rule }) => rule === name))
      .map((rule) => [
        rule.name,
        {
          breaks: [...rule.breaks],
          reproducedOn: rule.reproducedOn,
          repair: canRepair(rule) ? rule.repair?.does : undefined,
        },
      ]),
  );
  return findings
    .map((finding) => ({ ...finding, ...known.get(finding.rule) }))
    .sort((a, b) => severities.indexOf(a.severity) - severities.indexOf(b.severity) || a.line - b.line);
}

/** `problems` are the validator's. A message that is not whole gets only what reading it found. */
export function diagnoseMessage(examined: ExaminedMessage, problems: readonly Finding[]): Finding[] {
  const { noted, message } = examined;
  if (!message.envelope.wellFormed) return explained(noted, () => false);
  const own = rules.flatMap((rule) => [
    ...findingsOf(rule, rule.inMessage?.(examined)),
    ...problems
      .filter(
        (each) => rule.fromValidation && each.rule === rule.name && !noted.some((other) => other.rule === rule.name),
      )
      .slice(0, mostForOneRule)
      .map((each): Finding => ({ ...each, severity: 'warning' })),
  ]);
  // The reader calls a wrapper in another namespace unexpected, which says less.
  const isSaidBetter = (finding: Finding): boolean =>
    finding.rule === 'unexpected-element' &&
    own.some(
      ({ rule, line, column }) => rule === 'wrong-namespace' && line === finding.line && column === finding.column,
    );
  return explained([...noted.filter((each) => !isSaidBetter(each)), ...own], ({ repair }) => {
    try {
      const { edits = [], headers = [], status } = repair?.apply(examined, true) ?? {};
      return edits.length + headers.length > 0 || status !== undefined;
    } catch {
      return false;
    }
  });
}

export function diagnoseContract(definition: Definition): Finding[] {
  resolveAll(definition);
  const own = rules.flatMap((rule) => findingsOf(rule, rule.inContract?.(definition)));
  // Some problems of loading share a name with a rule about messages, which says nothing of them.
  const ofLoading = problemsOf(definition);
  return [...explained(own, () => false), ...ofLoading].sort(
    (a, b) => severities.indexOf(a.severity) - severities.indexOf(b.severity),
  );
}
