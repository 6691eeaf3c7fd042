import { messageOf } from '#shared/errors';

/** For what a call or a run leaves behind. Its answer matters more, so failures are given as messages and not thrown. */
export async function keepEach(parts: Record<string, () => Promise<unknown>>): Promise<string[]> {
  const failures: string[] = [];
  for (const [what, keep] of Object.entries(parts))
    await keep().catch((error: unknown) => failures.push(`${what} could not be kept. ${messageOf(error)}`));
  return failures;
}
