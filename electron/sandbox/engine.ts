import type { QuickJSSyncVariant, QuickJSWASMModule } from 'quickjs-emscripten-core';
import { isRecord } from '#shared/collections';
import { LatherError } from '#shared/errors';
import { megabyte } from '#shared/limits';

/** One instance of QuickJS, in a memory of fixed size. */
export interface Engine {
  readonly quickJs: QuickJSWASMModule;
  /** Whether it has asked for more memory than it has. */
  isExhausted(): boolean;
  /** After a script has reached a limit, the heap cannot be trusted. The next script gets a new engine. */
  discard(): void;
  isDiscarded(): boolean;
}

const page = 64 * 1024;
/** The build's static data and C stack, and the bounds that it puts on its memory. */
const megabytes = { own: 6, least: 16, most: 2048 };

const engines = new Map<number, { loading: Promise<Engine>; loaded?: Engine }>();

/** An engine that gives scripts this much memory. It is loaded once, and again after it has been discarded. */
export function loadEngine(scriptMegabytes: number): Promise<Engine> {
  const known = engines.get(scriptMegabytes);
  if (known) return known.loading;
  const forget = (): void => {
    if (engines.get(scriptMegabytes) === entry) engines.delete(scriptMegabytes);
  };
  const entry: { loading: Promise<Engine>; loaded?: Engine } = {
    loading: instantiate(scriptMegabytes, forget).then(
      (engine) => {
        entry.loaded = engine;
        return engine;
      },
      (error: unknown) => {
        forget();
        throw error;
      },
    ),
  };
  engines.set(scriptMegabytes, entry);
  return entry.loading;
}

/** The engine if it has finished loading, for synchronous callers. */
export function loadedEngine(scriptMegabytes: number): Engine | undefined {
  return engines.get(scriptMegabytes)?.loaded;
}

/**
 * QuickJS's own memory limit counts allocations and not their sizes when it is compiled to WebAssembly, so the limit is
 * the size of the memory itself. Pages cost nothing until they are touched.
 */
async function instantiate(scriptMegabytes: number, forget: () => void): Promise<Engine> {
  const [{ newQuickJSWASMModuleFromVariant, newVariant }, build] = await Promise.all([
    import('quickjs-emscripten-core'),
    import('@jitl/quickjs-singlefile-cjs-release-sync'),
  ]);
  const size = Math.min(Math.max(scriptMegabytes + megabytes.own, megabytes.least), megabytes.most);
  const pages = (size * megabyte) / page;
  const wasmMemory = reserveMemory(pages);
  let exhausted = false;
  wasmMemory.grow = (): never => {
    exhausted = true;
    throw new RangeError('The memory is fixed.');
  };
  // What the engine would print on aborting also arrives as an exception.
  const emscriptenModule = { wasmMemory, printErr: (): void => undefined };
  const quickJs = await newQuickJSWASMModuleFromVariant(newVariant(variantIn(build), { emscriptenModule }));
  let discarded = false;
  const discard = (): void => {
    discarded = true;
    forget();
  };
  return { quickJs, isExhausted: () => exhausted, isDiscarded: () => discarded, discard };
}

function reserveMemory(pages: number): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new LatherError(
      'limit',
      'Scripts cannot run, because the system does not give Lather the address space for their sandbox.',
      'Remove the limit on virtual memory (ulimit -v). The sandbox reserves about 10 GB of it, and uses little.',
    );
  }
}

/** The package is CommonJS, and bundlers differ in how many `default`s they put around it. */
function variantIn(exported: unknown): QuickJSSyncVariant {
  const isVariant = (value: unknown): value is QuickJSSyncVariant => isRecord(value) && 'importFFI' in value;
  if (isRecord(exported) && 'default' in exported) return variantIn(exported.default);
  if (isVariant(exported)) return exported;
  throw new Error('QuickJS is missing from this build.');
}
