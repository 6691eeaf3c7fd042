import { isRecord } from '#shared/collections';
import { hasErrors } from '#shared/findings';
import { formatBytes } from '#shared/text';
import type { MessageJson } from '../../exchange/read-body';
import { describeFinding, exitCodes, print, printJson } from './output';

function membersOf(value: unknown): [string, unknown][] {
  if (Array.isArray(value)) return value.map((item, index) => [`[${index}]`, item]);
  return isRecord(value) ? Object.entries(value) : [];
}

function appendOutline(name: string, value: unknown, margin: string, lines: string[]): void {
  const members = membersOf(value);
  if (members.length === 0) lines.push(`${margin}${name}: ${value === null ? 'nil' : JSON.stringify(value)}`);
  else lines.push(`${margin}${name}`);
  for (const [key, member] of members) appendOutline(key, member, `${margin}  `, lines);
}

const isEmpty = (value: unknown): boolean => isRecord(value) && Object.keys(value).length === 0;

/** Prints a message for a person or a program, and gives the exit code that it calls for. */
export function printMessage(
  message: MessageJson & { status?: number },
  json: boolean | undefined,
  heading?: string,
): number {
  const { operation, values, headers, fault, attachments, findings } = message;
  if (json) printJson(message);
  else {
    const title = [operation, heading].filter(Boolean).join('  ');
    const lines = title ? [title] : [];
    if (!isEmpty(headers)) appendOutline('Headers', headers, '', lines);
    if (fault) {
      lines.push(`Fault ${[fault.code, ...fault.subcodes].join(' / ')}: ${fault.reason}`);
      if (fault.actor) lines.push(`  actor: ${fault.actor}`);
      if (fault.detail) appendOutline('detail', fault.detail, '  ', lines);
    } else if (isEmpty(values)) lines.push('No values');
    else appendOutline('Values', values, '', lines);
    for (const { contentId, contentType, size } of attachments)
      lines.push(`Attachment ${contentId}: ${contentType}, ${formatBytes(size)}`);
    for (const part of message.security?.decrypted ?? []) lines.push(`Decrypted ${part}`);
    for (const { valid, trusted, signer, covered } of message.security?.signatures ?? []) {
      const verdict = `${valid ? 'valid' : 'not valid'}, ${trusted ? 'trusted' : 'not trusted'}`;
      const parts = covered.map(({ path }) => path).join(', ');
      lines.push(`Signature by ${signer?.subject ?? 'an unknown signer'}: ${verdict}, over ${parts}`);
    }
    print(findings.length > 0 ? [...lines, '', ...findings.map(describeFinding)] : lines);
  }
  // Findings about the request do not affect the exit code.
  const ownFindings = findings.filter(({ part }) => !part);
  return fault || hasErrors(ownFindings) ? exitCodes.failed : exitCodes.success;
}
