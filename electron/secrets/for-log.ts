import { Masker } from './masker';
import { secretsOfProcess } from './variables';

const mostSecrets = 200;

/** The secrets in recent use, latest last. They are kept here because a log entry does not say which ones it may hold. */
const known = new Set<string>();

export function hideFromLog(secrets: readonly string[]): void {
  for (const secret of secrets) {
    known.delete(secret);
    known.add(secret);
  }
  for (const oldest of known) if (known.size > mostSecrets) known.delete(oldest);
}

export function maskForLog(text: string): string {
  const masker = new Masker([...known, ...secretsOfProcess()]).forSharing();
  return masker.address(masker.quote(text));
}
