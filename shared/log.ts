// Any code can log. Where the entries go is up to each process, and with no destination they go nowhere.

/** An `error` is a fault in Lather, a `warning` is a failure that it carried on after, and `info` says what it is doing. */
export const logLevels = ['error', 'warning', 'info'] as const;

export interface LogEntry {
  level: (typeof logLevels)[number];
  message: string;
  stack?: string;
}

let destination: ((entry: LogEntry) => void) | undefined;

/** The destination is what masks secrets. */
export function sendLogTo(write: typeof destination): void {
  destination = write;
}

export function log(entry: LogEntry): void {
  destination?.(entry);
}

function logFailure(level: LogEntry['level'], what: string, error: unknown): void {
  if (error instanceof Error) log({ level, message: `${what}: ${error.message}`, stack: error.stack });
  else log({ level, message: `${what}: ${String(error)}` });
}

export const logInfo = (message: string): void => log({ level: 'info', message });

export const logWarning = (what: string, error: unknown): void => logFailure('warning', what, error);

export const logError = (what: string, error: unknown): void => logFailure('error', what, error);

/** For a promise's `catch`, where Lather can carry on without the result. */
export function logAndContinue(what: string): (error: unknown) => undefined {
  return (error) => {
    logWarning(what, error);
    return undefined;
  };
}
