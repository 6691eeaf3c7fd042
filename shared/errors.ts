import { logError } from './log';

/** The server could not be reached, or what it sent is no use. The command line exits with 3 on these. */
const networkCodes = [
  'host-not-found',
  'connection-refused',
  'connection-reset',
  'network',
  'timeout',
  'tls',
  'tls-certificate',
  'tls-protocol',
  'proxy',
  'proxy-unreachable',
  'unauthorized',
  'http-status',
  'no-soap-answer',
  'response-too-large',
] as const;

const errorCodes = [
  ...networkCodes,
  'usage',
  'cancelled',
  'not-found',
  'too-many-jumps',
  'no-callback',
  'file',
  'unapproved-file',
  'unapproved-groovy',
  'no-groovy',
  'conflict',
  'limit',
  'not-xml',
  'not-wsdl',
  'not-soap',
  'missing-import',
  'broken-operation',
  'invalid-value',
  'invalid-file',
  'unknown-format',
  'unknown-variable',
  'script',
  'newer-format',
  'internal',
] as const;

export type ErrorCode = (typeof errorCodes)[number];

export function isErrorCode(text: string): text is ErrorCode {
  return errorCodes.some((code) => code === text);
}

export interface Place {
  file?: string;
  line?: number;
  column?: number;
}

/** What an error is about, where the window can offer more than the hint does. */
export interface Concern {
  /** The variable that has no value. */
  variable?: string;
  /** The SOAP header in which the error lies. */
  header?: string;
}

/** An error as it crosses a process boundary: the cause, the place and the next step. */
export interface ErrorData extends Place, Concern {
  code: ErrorCode;
  message: string;
  hint: string;
}

export class LatherError extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly hint: string,
    readonly place: Place & Concern = {},
  ) {
    super(message);
    this.name = 'LatherError';
  }
}

export function isNetworkCode(code: ErrorCode): boolean {
  return networkCodes.some((networkCode) => networkCode === code);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` that Node puts on system errors, such as `ENOENT`. */
export function systemCodeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** What the system's codes for a failed read or write mean. */
export const fileFaults: Partial<Record<string, [cause: string, hint: string]>> = {
  ENOENT: ['there is no such file', 'Check the path.'],
  ENOTDIR: ['a part of its path is a file, not a folder', 'Check the path.'],
  EISDIR: ['it is a folder', 'Choose a file.'],
  EACCES: ['permission is denied', 'Check who may use the file and its folder.'],
  EPERM: ['permission is denied', 'Check who may use the file, and that no other program holds it.'],
  EBUSY: ['another program is using it', 'Close that program, or try again in a moment.'],
  EIO: ['the disk gave an error', 'Check the disk or the network drive, and try again.'],
  EROFS: ['the disk is read-only', 'Use a folder that can be written to.'],
  ENOSPC: ['the disk is full', 'Free some space and try again.'],
  EDQUOT: ['your disk quota is used up', 'Free some space and try again.'],
  EFBIG: ['it would be larger than the system allows', 'Raise the limit on file sizes, or use another disk.'],
  EEXIST: ['a file stands where a folder is needed', 'Move that file away.'],
  ENAMETOOLONG: ['the path is too long', 'Use shorter names or fewer folders.'],
};

export function toErrorData(error: unknown): ErrorData {
  if (error instanceof LatherError) {
    return { code: error.code, message: error.message, hint: error.hint, ...error.place };
  }
  // The stack can overflow on deep content only if the user has raised the nesting limit.
  if (error instanceof RangeError && error.message.includes('call stack'))
    return {
      code: 'limit',
      message: 'The content is nested more deeply than Lather can follow.',
      hint: 'Use a flatter one.',
    };
  // A full or read-only disk can fail any move, copy or new folder, and is no fault of Lather's.
  const [cause, hint = ''] = fileFaults[systemCodeOf(error) ?? ''] ?? [];
  if (cause && error instanceof Error && 'syscall' in error && !('address' in error)) {
    const path = 'path' in error && typeof error.path === 'string' ? error.path : 'A file';
    return { code: 'file', message: `${path} cannot be used: ${cause}.`, hint };
  }
  // The stack trace is logged here, because only the message reaches the user.
  logError('Unexpected failure', error);
  return {
    code: 'internal',
    message: `Lather failed unexpectedly: ${messageOf(error)}`,
    hint: 'This is a fault in Lather. Please report it with the steps that led here, and with the log: see Help, or use --verbose.',
  };
}

export function fromErrorData({ code, message, hint, ...place }: ErrorData): LatherError {
  return new LatherError(code, message, hint, place);
}

export function describePlace({ file, line, column }: Place): string {
  return [file, line && `line ${line}`, column && `column ${column}`].filter(Boolean).join(', ');
}
