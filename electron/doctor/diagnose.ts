import type { Finding } from '#shared/findings';
import type { RuleInfo } from '#shared/contract/doctor';
import { resolveAll } from '../soap/wsdl/check';
import { problemsOf } from '../soap/wsdl/definition';
import type { Definition } from '../soap/wsdl/model';
import { findingAt } from '../soap/xml/element';
import type { Hit, Rule } from './rule';
import { rules } from './rules';
import type { ExaminedMessage } from './examined-message';

const maxFindingsPerRule = 10;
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
  const firstByMessage = new Map<string, Hit>();
  for (const hit of hits) if (!firstByMessage.has(hit.message)) firstByMessage.set(hit.message, hit);
  return [...firstByMessage.values()]
    .slice(0, maxFindingsPerRule)
    .map(({ at, message, severity = 'warning' }) =>
      at ? findingAt(at, name, severity, message) : { rule: name, severity, message, line: 1 },
    );
}

/** Adds the details of its rule to each finding, and puts the most severe first. */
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

function wouldRepair({ repair }: Rule, examined: ExaminedMessage): boolean {
  try {
    const { edits = [], headers = [], status } = repair?.apply(examined, true) ?? {};
    return edits.length + headers.length > 0 || status !== undefined;
  } catch {
    // This is only a trial. A repair that fails on this message, as when it exceeds a limit, is not offered.
    return false;
  }
}

/** `problems` come from the validator. A message that is not well-formed gets only the findings from reading it. */
export function diagnoseMessage(examined: ExaminedMessage, problems: readonly Finding[]): Finding[] {
  const { readFindings, message } = examined;
  if (!message.envelope.wellFormed) return explained(readFindings, () => false);
  const own = rules.flatMap((rule) => [
    ...findingsOf(rule, rule.inMessage?.(examined)),
    ...problems
      .filter(
        (each) =>
          rule.fromValidation && each.rule === rule.name && !readFindings.some((other) => other.rule === rule.name),
      )
      .slice(0, maxFindingsPerRule)
      .map((each): Finding => ({ ...each, severity: 'warning' })),
  ]);
  // The reader reports a wrapper in the wrong namespace as unexpected, but wrong-namespace is more precise.
  const isSuperseded = (finding: Finding): boolean =>
    finding.rule === 'unexpected-element' &&
    own.some(
      ({ rule, line, column }) => rule === 'wrong-namespace' && line === finding.line && column === finding.column,
    );
  return explained([...readFindings.filter((each) => !isSuperseded(each)), ...own], (rule) =>
    wouldRepair(rule, examined),
  );
}

export function diagnoseContract(definition: Definition): Finding[] {
  resolveAll(definition);
  const own = rules.flatMap((rule) => findingsOf(rule, rule.inContract?.(definition)));
  // Loading problems get no details from rules: some share a name with an unrelated rule about messages.
  const loadingProblems = problemsOf(definition);
  return [...explained(own, () => false), ...loadingProblems].sort(
    (a, b) => severities.indexOf(a.severity) - severities.indexOf(b.severity),
  );
}
