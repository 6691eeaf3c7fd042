import { toErrorData } from '#shared/errors';
import { warning, type Problem } from '#shared/problems';
import type { Capture } from '#shared/workspace/scope';
import { readCapturePath } from '../../exchange/capture';
import { capturesOf } from '../../settings/levels';
import { followInContract } from '../../queries/paths/contract';
import type { Resolved } from '../../workspace/resolve-target';

/** Warns of an inherited capture that no operation of the service can satisfy. In a run it would miss silently. */
export class InheritedCaptures {
  /** The problem of each capture, or undefined for one that can find something. */
  private readonly verdicts = new Map<Capture, Problem | undefined>();
  private readonly seenServices = new Map<Capture, Set<string | undefined>>();

  addStep({ levels, request, definition, registry }: Resolved): void {
    for (const { value: capture, level } of capturesOf(levels)) {
      const { from, path, variable } = capture;
      const services = this.seenServices.get(capture) ?? new Set();
      const isSettled = services.has(request?.service) || (services.size > 0 && !this.verdicts.get(capture));
      // A capture on the workspace may be meant for a service that this run does not call.
      const isInScope = level.layer === 'service' || level.layer === 'folder';
      if (!isInScope || from !== 'values' || path.includes('{{') || isSettled) continue;
      services.add(request?.service);
      this.seenServices.set(capture, services);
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
