import { execFile } from 'node:child_process';
import { lather as entry } from './paths';

export interface Run {
  code: number;
  stdout: string;
  stderr: string;
}

export function run(file: string, args: string[], { input = '' as string | Buffer, env = {} } = {}): Promise<Run> {
  return new Promise((resolve) => {
    const child = execFile(
      file,
      args,
      { env: { ...process.env, ...env }, maxBuffer: 2 ** 29 },
      (error, stdout, stderr) => resolve({ code: error ? Number(error.code ?? NaN) : 0, stdout, stderr }),
    );
    child.stdin.on('error', () => undefined).end(input);
  });
}

/** Runs the built command. */
export const lather = (args: string[], options?: Parameters<typeof run>[2]) =>
  run(process.execPath, [entry, ...args], options);

/** Its JSON, with the exit code as `exit`. */
export async function latherJson(args: string[], options?: Parameters<typeof run>[2]): Promise<any> {
  const { code, stdout } = await lather([...args, '--json'], options);
  return Object.assign(JSON.parse(stdout), { exit: code });
}

export const call = (wsdl: string, operation: string, args: object = {}, ...flags: string[]) =>
  latherJson(['call', wsdl, operation, '--args', JSON.stringify(args), ...flags]);

export const callWithoutWsdl = (
  endpoint: string,
  namespace: string,
  operation: string,
  args: object = {},
  ...flags: string[]
) =>
  latherJson([
    'call',
    '--namespace',
    namespace,
    '--endpoint',
    endpoint,
    operation,
    '--args',
    JSON.stringify(args),
    ...flags,
  ]);
