import { createHmac, randomBytes } from 'node:crypto';
import { md4 } from './md4';

// The three messages of NTLMv2, as MS-NLMP section 2.2.1 lays them out.

const signature = Buffer.from('NTLMSSP\0', 'latin1');
const flags = {
  unicode: 0x1,
  oem: 0x2,
  requestTarget: 0x4,
  ntlm: 0x200,
  alwaysSign: 0x8000,
  extendedSecurity: 0x80000,
  version: 0x2000000,
  key128: 0x20000000,
};
const offered = Object.values(flags).reduce((all, flag) => all | flag);
/** Windows 10, NTLM revision 15. Some servers cannot read a message that has no version. */
const version = Buffer.from([10, 0, 0, 0, 0, 0, 0, 15]);
const timestampPair = 7;

const utf16 = (text: string): Buffer => Buffer.from(text, 'utf16le');
const hmac = (key: Buffer, ...data: Buffer[]): Buffer => createHmac('md5', key).update(Buffer.concat(data)).digest();

function header(type: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  signature.copy(bytes);
  bytes.writeUInt32LE(type, 8);
  version.copy(bytes, length - version.length);
  return bytes;
}

export function negotiateMessage(): string {
  const message = header(1, 40);
  message.writeUInt32LE(offered, 12);
  return message.toString('base64');
}

function serverTime(targetInfo: Buffer): Buffer | undefined {
  for (let at = 0; at + 4 <= targetInfo.length; at += 4 + targetInfo.readUInt16LE(at + 2)) {
    if (targetInfo.readUInt16LE(at) === timestampPair) return targetInfo.subarray(at + 4, at + 12);
  }
  return undefined;
}

/** Tenths of a microsecond since 1601. */
function fileTime(): Buffer {
  const time = Buffer.alloc(8);
  time.writeBigUInt64LE((BigInt(Date.now()) + 11_644_473_600_000n) * 10_000n);
  return time;
}

/** `account` is `DOMAIN\user`, `user@domain` or a bare name. Undefined if the token is not a challenge. */
export function authenticateMessage(token: string, account: string, password: string): string | undefined {
  const challenge = Buffer.from(token, 'base64');
  if (challenge.length < 32 || !challenge.subarray(0, 8).equals(signature) || challenge.readUInt32LE(8) !== 2)
    return undefined;
  const field = (at: number): Buffer =>
    challenge.length < at + 8
      ? Buffer.alloc(0)
      : challenge.subarray(challenge.readUInt32LE(at + 4)).subarray(0, challenge.readUInt16LE(at));
  const agreed = challenge.readUInt32LE(20) & offered;
  const encode = agreed & flags.unicode ? utf16 : (text: string): Buffer => Buffer.from(text, 'latin1');
  const [, domain = '', user = ''] = /^(?:([^\\]*)\\)?(.*)$/s.exec(account) ?? [];

  const serverNonce = challenge.subarray(24, 32);
  const clientNonce = randomBytes(8);
  const targetInfo = field(40);
  const time = serverTime(targetInfo);
  const key = hmac(md4(utf16(password)), utf16(user.toUpperCase() + domain));
  const blob = Buffer.concat([
    Buffer.from([1, 1, 0, 0, 0, 0, 0, 0]),
    time ?? fileTime(),
    clientNonce,
    Buffer.alloc(4),
    targetInfo,
    Buffer.alloc(4),
  ]);
  const lanManager = time ? Buffer.alloc(24) : Buffer.concat([hmac(key, serverNonce, clientNonce), clientNonce]);
  const payloads = [
    lanManager,
    Buffer.concat([hmac(key, serverNonce, blob), blob]),
    encode(domain),
    encode(user),
    encode('LATHER'),
    Buffer.alloc(0),
  ];

  const message = header(3, 72);
  let offset = message.length;
  for (const [index, { length }] of payloads.entries()) {
    message.writeUInt16LE(length, 12 + index * 8);
    message.writeUInt16LE(length, 14 + index * 8);
    message.writeUInt32LE(offset, 16 + index * 8);
    offset += length;
  }
  message.writeUInt32LE(agreed, 60);
  return Buffer.concat([message, ...payloads]).toString('base64');
}
