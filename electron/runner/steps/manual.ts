import type { RequestFile } from '#shared/workspace/files';
import { conclude } from '../../checks/judge';
import { maskerFor } from '../../settings/call-masker';
import { expand } from '../../settings/expand';
import { notAttempted, type Attempt, type StepContext } from '../step';

export async function attemptManual({ name, manual = {} }: RequestFile, context: StepContext): Promise<Attempt> {
  const { id, call, ask, signal } = context;
  if (!ask) return notAttempted('skipped', { reason: 'It is a manual step, and only the window asks about those.' });
  const masker = maskerFor(call, context.knownSecrets());
  const shown = (text = ''): string => masker.text(expand(text, call.variables, 'text'));
  const question = { id, name, instructions: shown(manual.instructions), expected: shown(manual.expected) };
  const answer = await ask(question, signal);
  if (!answer) return notAttempted('skipped', { reason: 'The run was cancelled.' });
  const { outcome, note = '' } = answer;
  const reason = `The tester ${outcome === 'skipped' ? 'skipped it' : `marked it as ${outcome}`}. ${note}`.trim();
  if (outcome !== 'passed') return notAttempted(outcome, { reason });
  const verdict = conclude({ checks: [] }, context);
  return { ...notAttempted('passed', {}), ...verdict, reason: verdict.reason ?? reason, hasAsserted: true };
}
