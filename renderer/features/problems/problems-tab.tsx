import { TriangleAlert } from 'lucide-react';
import { useEffect, type ReactNode } from 'react';
import { plural } from '#shared/text';
import { openTab } from '../../state/tabs';
import { Button } from '../../ui/controls';
import { Empty, Pending } from '../../ui/states';
import { ProblemCards } from './problem-cards';
import { problemsTab, refreshProblems, useProblems, useWatchedProblems } from './store';

export function ProblemsTab(): ReactNode {
  const { problems, error } = useProblems();
  useEffect(() => {
    void refreshProblems();
  }, []);
  if (!problems) return <Pending error={error} />;
  if (problems.length === 0)
    return <Empty title="No problems">Lather found nothing in the saved files that would spoil a run.</Empty>;
  const errors = problems.filter(({ severity }) => severity === 'error').length;
  return (
    <section className="fill" aria-label="Problems of the workspace">
      <div className="toolbar line">
        <h2>
          {plural(errors, 'error')}, {plural(problems.length - errors, 'warning')}
        </h2>
        <span className="dim grow cut">Found in the saved files, with nothing sent.</span>
        <Button onClick={refreshProblems}>Look again</Button>
      </div>
      <div className="page stack" tabIndex={0}>
        <ProblemCards problems={problems} />
      </div>
    </section>
  );
}

/** Shows the number of problems in the status bar. It also keeps the list of problems up to date. */
export function ProblemsStatus(): ReactNode {
  useWatchedProblems();
  const { problems = [], error } = useProblems();
  if (problems.length === 0 && !error) return null;
  const hasErrors = error !== undefined || problems.some(({ severity }) => severity === 'error');
  return (
    <Button look="link" onClick={() => openTab(problemsTab)}>
      <TriangleAlert className={hasErrors ? 'error' : 'warning'} /> {plural(error ? 1 : problems.length, 'problem')}
    </Button>
  );
}
