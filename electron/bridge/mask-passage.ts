import { headerValue } from '#shared/http';
import { credentialsInExchange, maskExchange } from '../secrets/exchanges';
import { credentialsOfClient } from '../secrets/found';
import { Masker } from '../secrets/masker';
import { unpack } from '../soap/mime/unpack';
import type { Passage } from './passage';

/** The passage as it may be shown or kept. */
export async function maskPassage(
  passage: Passage,
  secrets: readonly string[],
): Promise<Passage & { masked: boolean }> {
  const { url, headers, body } = passage.came.request;
  const { text } = unpack(body, headerValue(headers, 'Content-Type'));
  const masker = new Masker([
    ...secrets,
    ...credentialsOfClient(url, headers, text),
    ...credentialsInExchange(passage.came),
  ]);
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
