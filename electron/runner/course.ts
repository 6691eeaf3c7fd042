import { LatherError } from '#shared/errors';
import { plural } from '#shared/text';
import { stepKindOf } from '#shared/workspace/step';
import { childNamed } from './find-step';
import type { Planned, PlannedFolder } from './plan';
import type { SkipReason } from './position';

const phases = ['setup', undefined, 'teardown'] as const;
const phaseOf = ({ file }: Planned) => file.step?.phase;
const mayJump = ({ file }: Planned): boolean => ['jump', 'groovy'].includes(stepKindOf(file));

export interface Turn {
  child: Planned;
  /** How many turns the child has had, with this one. */
  count: number;
  skip?: SkipReason;
}

/** The way through one folder, for one row of its table: set-up, the steps in order or as they jump, and tear-down. */
export class Course {
  private readonly turnsHad = new Map<string, number>();
  private readonly jumpsMade = new Map<string, number>();
  private jump: { from: Planned; to: Planned } | undefined;
  private ending: SkipReason | undefined;

  constructor(readonly folder: PlannedFolder) {}

  /** It throws if there is no such step, or if `from` has used up its jumps. */
  jumpTo(from: Planned, name: string, most: number): void {
    const to = childNamed(this.folder, name);
    if (phaseOf(to) !== phaseOf(from) && !(phaseOf(from) === 'setup' && !phaseOf(to))) {
      const message = `${from.file.name} cannot jump to "${name}", because set-up runs first and tear-down runs last.`;
      throw new LatherError('invalid-value', message, 'Choose another step.');
    }
    if ((this.jumpsMade.get(from.id) ?? 0) >= most) {
      const message = `${from.file.name} has jumped ${plural(most, 'time')}, which is its limit, and would jump to "${name}" again.`;
      throw new LatherError('too-many-jumps', message, 'Find out why the loop does not end, or raise the limit.');
    }
    this.jump = { from, to };
  }

  /** The ordinary steps that have not begun are skipped. */
  end(why: SkipReason): void {
    this.ending ??= why;
  }

  countTurn({ id }: Planned): number {
    const count = (this.turnsHad.get(id) ?? 0) + 1;
    this.turnsHad.set(id, count);
    return count;
  }

  /** Every child gets at least one turn, so that one which is jumped over is reported too. */
  *turns(): Generator<Turn> {
    for (const phase of phases) yield* this.turnsAmong(this.folder.children.filter((each) => phaseOf(each) === phase));
  }

  private *turnsAmong(children: readonly Planned[]): Generator<Turn> {
    const lastJumper = children.findLastIndex(mayJump);
    const jumpedOver = new Map<Planned, string>();
    const begun = new Set<Planned>();
    for (let index = 0; ; index++) {
      const jump = this.takeJump(children);
      if (jump) {
        const target = children.indexOf(jump.to);
        for (const each of children.slice(index, target).filter((child) => !begun.has(child)))
          jumpedOver.set(each, `${jump.from.file.name} jumped over it, to ${jump.to.file.name}.`);
        index = target;
      }
      // Until the last step that can jump, the run may still come back to a step that it jumped over.
      if (index > lastJumper) {
        for (const [child, reason] of jumpedOver) yield { child, count: this.countTurn(child), skip: { reason } };
        jumpedOver.clear();
      }
      const child = children[index];
      if (!child) return;
      const skip = phaseOf(child) ? undefined : this.ending;
      if (skip && begun.has(child)) continue;
      jumpedOver.delete(child);
      begun.add(child);
      yield { child, count: this.countTurn(child), skip };
    }
  }

  private takeJump(children: readonly Planned[]): Course['jump'] {
    const { jump } = this;
    if (!jump || !children.includes(jump.to)) return undefined;
    this.jump = undefined;
    if (this.ending && !phaseOf(jump.to)) return undefined;
    this.jumpsMade.set(jump.from.id, (this.jumpsMade.get(jump.from.id) ?? 0) + 1);
    return jump;
  }
}
