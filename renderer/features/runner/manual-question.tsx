import './manual-question.css';
import { useState, type ReactNode } from 'react';
import type { RunProgress } from '#shared/contract/runs';
import type { Outcome } from '#shared/runs';
import { call } from '../../state/connection';
import { Button, Input } from '../../ui/controls';
import { cancelRun } from './runs';
import { useRunner } from './store';

function Question({ run, question }: { run: string; question: NonNullable<RunProgress['question']> }): ReactNode {
  const { number, name, instructions, expected } = question;
  const [note, setNote] = useState('');
  const answer = (outcome: Outcome): Promise<void> =>
    call('run.answer', { run, question: number, outcome, note: note.trim() });
  return (
    <section className="banner stack manual-question" aria-label="Manual step">
      <h2 role="alert">The run waits for you: {name}</h2>
      {(instructions || expected) && (
        <div className="stack manual-text" role="group" aria-label="Instructions" tabIndex={0}>
          {instructions && <p className="prose">{instructions}</p>}
          {expected && (
            <p className="prose">
              <strong>Expected:</strong> {expected}
            </p>
          )}
        </div>
      )}
      <div className="line">
        <Input
          autoFocus
          label="Note"
          placeholder="A note for the report, if you like"
          value={note}
          onChange={setNote}
        />
        <Button look="primary" onClick={() => answer('passed')}>
          Pass
        </Button>
        <Button onClick={() => answer('failed')}>Fail</Button>
        <Button onClick={() => answer('skipped')}>Skip</Button>
        <Button look="quiet" onClick={cancelRun}>
          Cancel the run
        </Button>
      </div>
    </section>
  );
}

/** Asks about a manual step above every tab. It is no dialog, so that the tester can look at responses before answering. */
export function ManualQuestion(): ReactNode {
  const run = useRunner((state) => (state.run?.running ? state.run.id : undefined));
  const number = useRunner((state) => state.run?.question?.number);
  const question = useRunner.getState().run?.question;
  return run !== undefined && question && <Question key={`${run} ${number}`} run={run} question={question} />;
}
