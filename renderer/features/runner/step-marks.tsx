import './runner.css';
import { Ban, History, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Entry } from '#shared/contract/workspace';
import { skipReason, type Step } from '#shared/workspace/step';
import { Chip } from '../../ui/controls';
import { Spinner } from '../../ui/states';
import { OutcomeIcon } from '../checks/outcome-icon';
import { useDocuments } from '../../state/documents';
import { useVariables } from '../../state/variables';
import { useWorkspace } from '../../state/workspace';
import { useMarks, whyStale, type Mark } from './marks';
import { useScore } from './scores';
import { stepOf } from './steps';
import { useRunner } from './store';

export function PhaseChip({ phase }: { phase: Step['phase'] }): ReactNode {
  return phase && <Chip>{phase === 'setup' ? 'set-up' : 'tear-down'}</Chip>;
}

export function GroovyChip({ id }: { id: string }): ReactNode {
  return useWorkspace(({ byId }) => byId.get(id)?.stepKind === 'groovy') && <Chip>Groovy</Chip>;
}

/** Draws a mark again whenever something changes that can make it stale. */
function useMarksAndTheirBasis(): ReadonlyMap<string, Mark> {
  useDocuments((state) => state.documents);
  useWorkspace((state) => state.byId);
  useVariables((state) => state.environment);
  return useMarks((state) => state.marks);
}

function StepMark({ id }: { id: string }): ReactNode {
  const mark = useMarksAndTheirBasis().get(id);
  if (!mark) return null;
  const stale = whyStale(id, mark);
  if (!stale && mark.runFailure)
    return (
      <span
        className="line fixed warning"
        title={`This step ${mark.outcome === 'passed' ? 'passed' : 'was skipped'}, but its run failed. ${mark.runFailure}`}
      >
        <TriangleAlert role="img" aria-label={`${mark.outcome}, but the run failed`} />
      </span>
    );
  if (!stale) return <OutcomeIcon outcome={mark.outcome} />;
  return (
    <span className="line fixed dim" title={`Its last outcome (${mark.outcome}) is out of date. ${stale}`}>
      <History role="img" aria-label={`${mark.outcome}, out of date`} />
    </span>
  );
}

/** How many of a folder's steps passed, out of those that ran. */
function Score({ folder }: { folder: string }): ReactNode {
  const { passed, failed, isStale, runFailure } = useScore(folder);
  if (passed + failed === 0 && !runFailure) return null;
  const tone = failed > 0 || runFailure ? 'error' : 'ok';
  const remarks = [runFailure && `The run failed. ${runFailure}`, isStale && 'Some of this is out of date.'];
  const title = [`${passed} passed, ${failed} failed`, remarks.filter(Boolean).join(' ')].filter(Boolean).join('. ');
  return (
    <span className={`line fixed step-score ${isStale ? 'dim' : tone}`} title={title}>
      {isStale && <History role="img" aria-label="out of date" />}
      {failed === 0 && runFailure ? 'Run failed' : `${passed}/${passed + failed}`}
    </span>
  );
}

/** The name of a request or a folder in the sidebar, with its role in runs and its last outcome. */
export function StepLabel({ entry: { id, kind, name } }: { entry: Entry }): ReactNode {
  const step = useDocuments(() => stepOf(id));
  const { enabled, phase } = step ?? {};
  const skip = skipReason(step);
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
    return <StepMark id={id} />;
  };
  return (
    <>
      <span className={`cut ${off ? 'dim' : ''}`}>{name}</span>
      <span className="grow" />
      {/* A second chip would leave no room for the name, and the icon says Groovy too. */}
      {phase ? <PhaseChip phase={phase} /> : <GroovyChip id={id} />}
      {statusMark()}
    </>
  );
}
