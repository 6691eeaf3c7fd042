import { createPrivateKey, X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import { readEnvelope } from '../../../electron/soap/message/envelope';
import type { MimePart } from '../../../electron/soap/mime/multipart';
import type { Identity } from '../../../electron/soap/security/keystore';
import { openMessage, type OpenOptions } from '../../../electron/soap/security/open-message';
import { secure } from '../../../electron/soap/security/secure';
import { uris } from '../../../electron/soap/security/vocabulary';
import { Pki } from '../../support/pki';
import { decode, envelope, rulesOf } from '../../support/soap';
import { hasOpenssl } from '../../support/system';

const pki = new Pki();
afterAll(pki.remove);

function identityOf(name: string, serial: number): Identity {
  const command = `openssl req -x509 -key client.key -subj /O=Test/CN=${name} -set_serial ${serial} -out`;
  const certificate = new X509Certificate(readFileSync(pki.make(`${name}.crt`, command)));
  return { key: createPrivateKey(readFileSync(pki.file('client.key'))), chain: [certificate] };
}

const identity = hasOpenssl ? identityOf('signer', 1) : undefined;
const plain = (header = '') => readEnvelope(envelope('<t:op>hello</t:op>', header));
const open = (xml: string, options: Partial<OpenOptions> = {}) =>
  openMessage(xml, { trust: { anchors: identity.chain, stated: true }, attachments: [], now: new Date(), ...options });
const bySerial = { sign: { keyIdentifier: 'issuer-serial' } } as const;

test.skipIf(!hasOpenssl)("an intermediary's Security header stays as it is, beside ours", async () => {
  const gateway = `<Security xmlns="${uris.wsse}" e:actor="urn:gateway"><t:Pass/></Security>`;
  const xml = await secure(plain(gateway), { timestamp: 60, sign: {} }, { identity });
  expect(xml).toContain(gateway);
  const { report } = await open(xml);
  expect(report).toMatchObject({ signatures: [{ valid: true }], timestamp: { created: expect.any(String) } });
});

test.skipIf(!hasOpenssl)('the issuer tells apart certificates with one serial number', async () => {
  const xml = await secure(plain(), bySerial, { identity });
  const anchors = [...identityOf('other', 1).chain, ...identity.chain];
  const respelled = xml.replace('CN=signer,O=Test', 'O=Test, cn=Signer');
  const { report } = await open(respelled, { trust: { anchors, stated: true } });
  expect(report.signatures[0].signer.subject).toContain('signer');
});

test.skipIf(!hasOpenssl)('a negative serial number keeps its sign', async () => {
  expect(await secure(plain(), bySerial, { identity: identityOf('old', -300) })).toContain('SerialNumber>-300<');
});

test.skipIf(!hasOpenssl)('certificates and ciphertext may arrive as MTOM parts', async () => {
  const xml = await secure(plain(), { sign: {}, encrypt: {} }, { identity, recipient: identity.chain[0] });
  const attachments: MimePart[] = [];
  const optimized = xml.replace(/(?<=<\w+:(?:CipherValue|BinarySecurityToken)[^>]*>)[^<]+/g, (base64) => {
    const contentId = `part${attachments.length}`;
    attachments.push({ contentId, contentType: '', headers: [], bytes: Buffer.from(base64, 'base64') });
    return `<Include xmlns="http://www.w3.org/2004/08/xop/include" href="cid:${contentId}"/>`;
  });
  const { text, report } = await open(optimized, { identity, attachments });
  expect([attachments.length, report.findings, report.signatures[0].valid]).toEqual([3, [], true]);
  expect(text).toContain('hello');
});

test.skipIf(!hasOpenssl)('an expiry with no zone is in UTC', async () => {
  vi.stubEnv('TZ', 'Asia/Tokyo');
  onTestFinished(() => void vi.unstubAllEnvs());
  const xml = (await secure(plain(), { timestamp: 60 }, {})).replace(/Z</g, '<');
  expect((await open(xml)).report.findings).toEqual([]);
  const later = new Date(Date.now() + 600_000);
  expect(rulesOf((await open(xml, { now: later })).report.findings)).toEqual(['timestamp-expired']);
});

test('headers that share a local name are both in the JSON form', () => {
  const { headers } = decode(envelope('<t:op/>', '<Id xmlns="urn:a">1</Id><Id xmlns="urn:b">2</Id>'));
  expect(headers).toEqual({ Id: ['1', '2'] });
});
