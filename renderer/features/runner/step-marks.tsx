import { Ban, Braces, Timer } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Entry } from '#shared/contract/workspace';
import type { Outcome } from '#shared/runs';
import { directoryOf } from '#shared/workspace/ids';
import { skipReason, type Step } from '#shared/workspace/step';
import { Chip } from '../../ui/controls';
import { Spinner } from '../../ui/states';
import { OutcomeIcon } from '../checks/outcome-icon';
import { useDocuments } from '../../state/documents';
import { useWorkspace } from '../../state/workspace';
import { stepOf } from './steps';
import { useRunner } from './store';

export function PhaseChip({ phase }: { phase: Step['phase'] }): ReactNode {
  return phase && <Chip>{phase === 'setup' ? 'set-up' : 'tear-down'}</Chip>;
}

/** How many of a folder's steps passed, out of those that ran. */
function Score({ folder }: { folder: string }): ReactNode {
  const outcomes = useRunner((state) => state.outcomes);
  const byId = useWorkspace((state) => state.byId);
  const inside = `${directoryOf(folder)}/`;
  const counts: Record<Outcome, number> = { passed: 0, failed: 0, skipped: 0 };
  for (const [id, outcome] of outcomes) if (id.startsWith(inside) && byId.has(id)) counts[outcome]++;
  const { passed, failed } = counts;
  return (
    passed + failed > 0 && (
      <span className={`fixed ${failed > 0 ? 'error' : 'ok'}`} title={`${passed} passed, ${failed} failed`}>
        {passed}/{passed + failed}
      </span>
    )
  );
}

/** The name of a request or a folder in the sidebar, with its role in runs and its last outcome. */
export function StepLabel({ entry: { id, kind, name, stepKind } }: { entry: Entry }): ReactNode {
  const step = useDocuments(() => stepOf(id));
  const { enabled, phase } = step ?? {};
  const skip = skipReason(step);
  const outcome = useRunner((state) => state.outcomes.get(id));
  const underWay = useRunner((state) => state.run?.current?.id === id);
  const off = enabled === false || Boolean(skip);
  const statusMark = (): ReactNode => {
    if (off)
      return (
        <span className="line fixed dim" title={skip ? `Skipped: ${skip}` : 'Disabled'}>
          <Ban role="img" aria-label="disabled" />
        </span>
      );
    if (kind === 'folder') return <Score folder={id} />;
    if (underWay) return <Spinner />;
    return outcome && <OutcomeIcon outcome={outcome} />;
  };
  return (
    <>
      <span className={`cut ${off ? 'dim' : ''}`}>{name}</span>
      {stepKind === 'script' && <Braces className="dim" role="img" aria-label="script" />}
      {stepKind === 'wait' && <Timer className="dim" role="img" aria-label="wait" />}
      <span className="grow" />
      <PhaseChip phase={phase} />
      {statusMark()}
    </>
  );
}
