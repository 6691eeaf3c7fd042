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

/** Other clients wait while a message is examined, so a huge one is not. It is still repaired if that was asked for. */
const mostExaminedMegabytes = 16;

/** The doctor's work on one exchange. Whatever goes wrong in it becomes a note, and the message passes as it came. */
export class Treatment {
  readonly report: BridgeReport = { findings: [], repairs: [], notes: [] };

  constructor(
    private readonly contract: Contract,
    private readonly rules: readonly string[],
  ) {}

  /** Undefined if nothing changed. */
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
    if (message.body.length > mostExaminedMegabytes * megabyte)
      return void this.report.notes.push(
        `The ${side} is larger than ${mostExaminedMegabytes} MB, so it was not examined.`,
      );
    try {
      const { findings } = await examineMessage(message, this.contract, request);
      for (const finding of findings) this.report.findings.push({ ...finding, side });
    } catch (error) {
      this.report.notes.push(`The ${side} was not examined. ${messageOf(error)}`);
    }
  }

  /** The code and the reason of the fault that a response holds. */
  faultIn({ body, headers = [] }: WireMessage): string | undefined {
    if (body.length > mostExaminedMegabytes * megabyte) return undefined;
    const { text } = unpack(body, headerValue(headers, 'Content-Type'));
    const envelope = text.includes('Fault') ? envelopeIn(readMessageXml(text, { nestingLevels: Infinity })) : undefined;
    const element = faultElement(envelope?.body);
    const fault = element && readFault(element);
    return fault && `${fault.code}: ${fault.reason.trim()}`;
  }
}
