import { headerValue } from '#shared/http';
import { maskExchange } from '../exchange/mask-exchange';
import { Masker } from '../exchange/secrets';
import { unpack } from '../soap/mime/unpack';
import { descendants } from '../soap/xml/element';
import { readMessageXml } from '../soap/xml/read-message';
import type { HttpRequest } from '../transport/request';
import type { Passage } from './passage';

const secretParameter = /^(pass(word|wd)?|pwd|secret|(access_?)?token|api[_-]?key|sig(nature)?)$/i;

/** A client's credentials are in no settings, so they are known by where they stand. */
function credentialsIn({ url, headers, body }: HttpRequest): string[] {
  const inQuery = new URL(url).search
    .slice(1)
    .split('&')
    .map((pair) => /^([^=]*)=(.*)$/.exec(pair) ?? [])
    .flatMap(([, name = '', value = '']) => (secretParameter.test(name) ? value : []));
  const inHeader = headerValue(headers, 'Authorization')?.match(/^(?:basic|bearer)\s+(\S+)/i)?.[1] ?? '';
  const { text } = unpack(body, headerValue(headers, 'Content-Type'));
  // With no limit on nesting, because a message that is too deep to examine is recorded all the same.
  const root = text.includes('UsernameToken') ? readMessageXml(text, { nestingLevels: Infinity }).root : undefined;
  const passwords = Array.from(root ? descendants(root) : []).filter(
    ({ local, parent }) => local === 'Password' && parent?.local === 'UsernameToken',
  );
  return [...inQuery, inHeader, ...passwords.map((password) => password.text.trim())];
}

/** The passage as it may be shown or kept. */
export async function maskPassage(
  passage: Passage,
  secrets: readonly string[],
): Promise<Passage & { masked: boolean }> {
  const masker = new Masker([...secrets, ...credentialsIn(passage.came.request)]);
  const came = await maskExchange(passage.came, masker);
  return {
    ...passage,
    masked: came !== passage.came,
    came,
    repaired: passage.repaired && (await maskExchange(passage.repaired, masker)),
    fault: passage.fault && masker.text(passage.fault),
    notes: passage.notes.map((note) => masker.text(note)),
    findings: passage.findings.map((finding) => ({ ...finding, message: masker.text(finding.message) })),
    repairs: passage.repairs.map((repair) => ({
      ...repair,
      summary: masker.text(repair.summary),
      before: masker.xml(repair.before),
      after: masker.xml(repair.after),
    })),
  };
}
