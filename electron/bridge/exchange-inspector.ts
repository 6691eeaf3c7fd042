import type { BridgeReport, Side } from '#shared/contract/bridge';
import { messageOf } from '#shared/errors';
import { headerValue } from '#shared/http';
import { megabyte } from '#shared/limits';
import { examineMessage, type Contract, type WireMessage } from '../doctor/examine';
import { repairMessage } from '../doctor/repair';
import { envelopeIn } from '../soap/message/envelope';
import { faultElement, readFault } from '../soap/message/fault';
import { unpack } from '../soap/mime/unpack';
import { readMessageXml } from '../soap/xml/read-message';

/** Larger messages are not examined, because other clients wait meanwhile. They are still repaired on request. */
const maxExaminedMegabytes = 16;

/** Examines and repairs the messages of one exchange. Any failure becomes a note, and the message passes unchanged. */
export class ExchangeInspector {
  readonly report: BridgeReport = { findings: [], repairs: [], notes: [] };

  constructor(
    private readonly contract: Contract,
    private readonly rules: readonly string[],
  ) {}

  /** Returns the repaired message, or undefined if nothing changed. */
  async repair(side: Side, given: WireMessage, request?: WireMessage): Promise<WireMessage | undefined> {
    if (this.rules.length === 0 || given.body.length === 0) return undefined;
    try {
      const { message, repairs, refusal } = await repairMessage(given, this.contract, this.rules, request);
      if (refusal) this.report.notes.push(`The ${side} was not repaired. ${refusal}`);
      this.report.repairs.push(...repairs.map((repair) => ({ side, ...repair })));
      return message === given ? undefined : message;
    } catch (error) {
      this.report.notes.push(`The ${side} was not repaired. ${messageOf(error)}`);
      return undefined;
    }
  }

  async examine(side: Side, message: WireMessage, request?: WireMessage): Promise<void> {
    if (message.body.length === 0) return;
    if (message.body.length > maxExaminedMegabytes * megabyte) {
      this.report.notes.push(`The ${side} is larger than ${maxExaminedMegabytes} MB, so it was not examined.`);
      return;
    }
    try {
      const { findings } = await examineMessage(message, this.contract, request);
      for (const finding of findings) this.report.findings.push({ ...finding, side });
    } catch (error) {
      this.report.notes.push(`The ${side} was not examined. ${messageOf(error)}`);
    }
  }

  /** The code and the reason of the fault that a response holds. */
  faultIn({ body, headers = [] }: WireMessage): string | undefined {
    if (body.length > maxExaminedMegabytes * megabyte) return undefined;
    const { text } = unpack(body, headerValue(headers, 'Content-Type'));
    const envelope = text.includes('Fault') ? envelopeIn(readMessageXml(text, { nestingLevels: Infinity })) : undefined;
    const element = faultElement(envelope?.body);
    const fault = element && readFault(element);
    return fault && `${fault.code}: ${fault.reason.trim()}`;
  }
}
