import { toErrorData } from '#shared/errors';
import { warning, type Problem } from '#shared/problems';
import type { Capture } from '#shared/workspace/scope';
import { readCapturePath } from '../../exchange/capture';
import { capturesOf } from '../../settings/levels';
import { followInContract } from '../../queries/paths/contract';
import type { Resolved } from '../../workspace/resolve-target';

/** An inherited capture misses quietly, so one that no operation of the service could ever answer is named here. */
export class InheritedCaptures {
  /** Undefined for one that can find something. */
  private readonly verdicts = new Map<Capture, Problem | undefined>();
  private readonly seenServices = new Map<Capture, Set<string | undefined>>();

  addStep({ levels, request, definition, registry }: Resolved): void {
    for (const { value: capture, level } of capturesOf(levels)) {
      const { from, path, variable } = capture;
      const services = this.seenServices.get(capture) ?? new Set();
      const isSettled = services.has(request?.service) || (services.size > 0 && !this.verdicts.get(capture));
      // One on the workspace may be meant for a service that this run does not call.
      const isInScope = level.layer === 'service' || level.layer === 'folder';
      if (!isInScope || from !== 'values' || path.includes('{{') || isSettled) continue;
      this.seenServices.set(capture, services.add(request?.service));
      const causes: string[] = [];
      const operations = definition?.bindings.flatMap((binding) => binding.operations) ?? [];
      const canFind = operations.some((operation) => {
        try {
          followInContract({ operation, registry }, from, readCapturePath(path));
          return true;
        } catch (error) {
          causes.push(toErrorData(error).hint);
          return false;
        }
      });
      const message = `No response of the service has ${path}, so {{${variable}}} is never captured.`;
      const place = { file: level.id, key: ['captures', level.scope.captures?.indexOf(capture) ?? 0] };
      const hint = causes.find((each) => each.startsWith('Did you mean')) ?? 'Correct its path.';
      this.verdicts.set(
        capture,
        canFind || operations.length === 0 ? undefined : warning('capture-missed', message, hint, place),
      );
    }
  }

  get problems(): Problem[] {
    return [...this.verdicts.values()].filter((problem) => problem !== undefined);
  }
}
