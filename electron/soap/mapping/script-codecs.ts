import { remember } from '#shared/collections';
import { LatherError } from '#shared/errors';
import { scriptLimitsOf, type Limits } from '#shared/limits';
import { isScriptMapping } from '#shared/mappings';
import type { Mapping, TypeMapping } from '#shared/workspace/mapping';
import { loadedEngine, loadEngine } from '../../sandbox/engine';
import { Sandbox, type ScriptFunctions } from '../../sandbox/sandbox';
import { toolkitFunctions, toolkitPrelude } from '../../sandbox/toolkit';
import { parseName } from '../xml/names';

const environment = { functions: toolkitFunctions, prelude: toolkitPrelude };

/** The user's codecs for one message. They share a sandbox, and so one allowance of time and memory. */
export class ScriptCodecs {
  private opened: Sandbox | undefined;
  private readonly defined = new Map<TypeMapping, ScriptFunctions>();

  constructor(private readonly limits: Limits) {}

  get sandbox(): Sandbox {
    if (this.opened) return this.opened;
    const engine = loadedEngine(scriptLimitsOf(this.limits).scriptMegabytes);
    if (!engine)
      throw new LatherError('script', 'The sandbox is restarting after another script reached a limit.', 'Try again.');
    this.opened = new Sandbox(engine, this.limits);
    return this.opened;
  }

  /** The codec's `decode` and `encode`, as far as it has them. Its script runs on first use. */
  functionsOf(mapping: TypeMapping): ScriptFunctions {
    return remember(this.defined, mapping, () => {
      const functions = this.sandbox.define(mapping.script ?? '', ['decode', 'encode'], environment);
      if (functions.size > 0) return functions;
      throw new LatherError(
        'script',
        'The script defines neither decode nor encode.',
        'Write function decode(value) { … }.',
      );
    });
  }

  dispose(): void {
    this.opened?.dispose();
  }
}

/** Says which codec failed. The line is a line of the script, so it goes in the message and not in the error's place. */
export function codecError(mapping: TypeMapping, error: unknown, subject?: string): LatherError {
  if (!(error instanceof LatherError)) throw error;
  const { code, message, hint, place } = error;
  const where = `${subject ? ` for ${subject}` : ''}${place.line ? ` on line ${place.line} of its script` : ''}`;
  const cause = /[.!?]$/.test(message) ? message : `${message}.`;
  return new LatherError(code, `The codec of ${parseName(mapping.type).local} failed${where}: ${cause}`, hint);
}

/** Refuses a codec that does not compile, or that defines nothing. */
export async function checkCodecs(mappings: readonly Mapping[], limits: Limits): Promise<void> {
  for (const mapping of mappings.filter(isScriptMapping)) {
    await loadEngine(scriptLimitsOf(limits).scriptMegabytes);
    const codecs = new ScriptCodecs(limits);
    try {
      codecs.functionsOf(mapping);
    } catch (error) {
      throw codecError(mapping, error);
    } finally {
      codecs.dispose();
    }
  }
}
