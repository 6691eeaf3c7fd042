import type { ReactNode } from 'react';
import { describePlace } from '#shared/errors';
import { problemKey, type Problem } from '#shared/problems';
import { plural } from '#shared/text';
import { Button } from '../../ui/controls';
import { SeverityIcon } from '../../ui/states';
import { AllowFile } from '../../parts/allow-file';
import { refresh } from '../../state/refresh';
import { useWorkspace } from '../../state/workspace';
import { refreshProblems, showProblem } from './store';

const maxShown = 500;

function ProblemCard({ problem }: { problem: Problem }): ReactNode {
  const { rule, severity, message, hint, file } = problem;
  const canOpen = useWorkspace(({ byId }) => byId.has(file ?? ''));
  const place = describePlace(problem);
  return (
    <li className="card problem">
      <SeverityIcon severity={severity} />
      <div className="grow prose">
        <p>{message}</p>
        {hint && <p className="dim">{hint}</p>}
        {canOpen ? (
          <Button look="link" onClick={() => showProblem(problem)}>
            {place}
          </Button>
        ) : (
          place && <p className="dim">{place}</p>
        )}
        {rule === 'unapproved-file' && !canOpen && (
          <AllowFile error={{ code: rule, file }} onAllowed={() => refresh().then(refreshProblems)} />
        )}
      </div>
    </li>
  );
}

export function ProblemCards({ problems }: { problems: readonly Problem[] }): ReactNode {
  if (problems.length === 0) return null;
  return (
    <ul className="stack" aria-label="Problems">
      {problems.slice(0, maxShown).map((problem) => (
        <ProblemCard key={problemKey(problem)} problem={problem} />
      ))}
      {problems.length > maxShown && (
        <li className="dim">
          And {plural(problems.length - maxShown, 'more problem')}, which show as these are solved.
        </li>
      )}
    </ul>
  );
}
