import type { StepResult } from '#shared/runs';
import { shorten } from '#shared/text';
import type { RequestFile } from '#shared/workspace/files';
import type { Call } from '../exchange/call';
import { maskVerdict } from '../checks/judge';
import type { Variables } from '../settings/expand';
import type { Level } from '../settings/levels';
import { maskerFor } from '../settings/call-masker';
import { Masker } from '../secrets/masker';
import { secretsAmong, secretsIn } from '../secrets/variables';
import type { Attempt } from './step';

interface Circumstances {
  file: RequestFile;
  /** Absent for a step that was not run. */
  call?: Call;
  variables: Variables;
  /** Values that secrets have had in this run. One that was replaced may still be echoed or logged. */
  earlierSecrets: readonly string[];
  /** When it began, in milliseconds since 1970. */
  time: number;
  cookies: [url: string, header: string][];
  /** It would have run but for a failure. */
  blocked: boolean;
}

/** A step that has ended. Only `result` is masked: the rest must go through `masker` before it is shown or kept. */
export interface StepReport extends Circumstances, Pick<Attempt, 'exchange' | 'set' | 'cleared'> {
  result: StepResult;
  masker: Masker;
}

function maskerAfter(
  { call, variables, earlierSecrets }: Circumstances,
  { set, exchange, secrets = [] }: Attempt,
): Masker {
  const more = [...earlierSecrets, ...secrets, ...secretsAmong(set, variables)];
  return call ? maskerFor(call, more, exchange?.http) : new Masker([...secretsIn(variables), ...more]);
}

/** Every step of a run carries the notes above it, so their length is bounded. */
const longestNote = 4_000;

function notesOf({ call, file }: Circumstances, masker: Masker): StepResult['notes'] {
  const above = call?.levels.filter(({ layer }) => layer !== 'request') ?? [];
  const own: Level = { layer: 'request', name: file.name, scope: file };
  const noted = [...above, own].filter(({ scope }) => scope.notes?.trim());
  if (noted.length === 0) return undefined;
  const sharing = masker.forSharing();
  return noted.map(({ layer, id, name, scope: { notes = '' } }) => ({
    layer,
    id,
    name,
    text: shorten(sharing.address(sharing.quote(notes.trim())), longestNote),
  }));
}

export function stepReport(
  place: Pick<StepResult, 'id' | 'name' | 'folders' | 'rows' | 'phase' | 'round' | 'calledBy'>,
  attempt: Attempt & { attempts?: number },
  circumstances: Circumstances,
): StepReport {
  const { set, cleared, log, duration, exchange, attempts } = attempt;
  const masker = maskerAfter(circumstances, attempt);
  const result: StepResult = {
    ...place,
    notes: notesOf(circumstances, masker),
    ...maskVerdict(attempt, masker),
    duration: Math.round(duration * 10) / 10,
    operation: circumstances.file.operation,
    url: exchange && masker.address(exchange.http.request.url),
    status: exchange?.http.response?.status,
    attempts,
    log: log.length > 0 ? log.map((line) => masker.quote(line)) : undefined,
  };
  return { ...circumstances, result, masker, exchange, set, cleared };
}

const mostPassedWithMessages = 200;

/** Decides whose messages a report holds: those of every failure, and of few enough others that it opens quickly. */
export function messageBudget(): (result: StepResult) => boolean {
  let others = 0;
  return ({ outcome }) => {
    if (outcome === 'failed') return true;
    others++;
    return others <= mostPassedWithMessages;
  };
}
