import type { VariableInfo } from '#shared/contract/variables';
import { withoutPassword } from '#shared/http';
import { placeholdersIn } from '#shared/templates';
import { mask } from '#shared/text';

const maxVariableDepth = 10;

/** An endpoint as the history would record it, with secrets masked. Undefined if there is none. */
export function shownAddress(endpoint: string, variables: ReadonlyMap<string, VariableInfo>): string | undefined {
  const expand = (text: string, depth: number): string =>
    placeholdersIn(text).reduceRight((result, { name, start, end }) => {
      const variable = variables.get(name);
      if (!variable || variable.missing || depth > maxVariableDepth) return result;
      const value = variable.secret ? mask : expand(variable.value ?? '', depth + 1);
      return result.slice(0, start) + value + result.slice(end);
    }, text);
  return expand(endpoint, 0).trim() || undefined;
}

/** Masks the parameters that are masked in the recorded address. */
export function maskedLike(address: string, recorded: string): string {
  const names = Array.from(recorded.matchAll(/[?&;]([\w.-]+)=\*{6}(?=[&;#]|$)/g), ([, name]) => name);
  const masked = address.replace(/([?&;])([\w.-]+)=[^&;#]*/g, (parameter, mark: string, name: string) =>
    names.includes(name) ? `${mark}${name}=${mask}` : parameter,
  );
  return withoutPassword(masked);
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
