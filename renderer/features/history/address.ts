import type { VariableInfo } from '#shared/contract/variables';
import { placeholdersIn } from '#shared/templates';

const maxVariableDepth = 10;

/** An endpoint as the history would record it, with secrets masked. Undefined if there is none. */
export function shownAddress(endpoint: string, variables: ReadonlyMap<string, VariableInfo>): string | undefined {
  const expand = (text: string, depth: number): string =>
    placeholdersIn(text).reduceRight((result, { name, start, end }) => {
      const variable = variables.get(name);
      if (!variable || variable.missing || depth > maxVariableDepth) return result;
      const value = variable.secret ? '******' : expand(variable.value ?? '', depth + 1);
      return result.slice(0, start) + value + result.slice(end);
    }, text);
  return expand(endpoint, 0).trim() || undefined;
}

/** Ignores what sending normalises: the host's case, a default port and percent-encoding. */
export function isSameAddress(a: string, b: string): boolean {
  return normalised(a) === normalised(b);
}

function normalised(address: string): string {
  try {
    const { origin, pathname, search } = new URL(address);
    return decodeURIComponent(origin + pathname + search);
  } catch {
    // An address that is not a valid URL is compared as it is written.
    return address;
  }
}
