import type { LoggedMessage, MockCall, MockCallDetails } from '#shared/contract/mocks';
import type { HeaderList } from '#shared/http';

const mostCalls = 500;
const longestText = 128 * 1024;

export function logged(headers: HeaderList, text: string): LoggedMessage {
  const cut = text.length > longestText;
  // The kept part is copied, because a slice would keep the whole text in memory.
  return { headers, cut, text: cut ? Buffer.from(text.slice(0, longestText)).toString() : text };
}

/** The latest calls, in memory. */
export class CallLog {
  private readonly entries = new Map<number, { call: MockCall; details: MockCallDetails }>();
  private lastId = 0;

  constructor(private readonly onCall?: (call: MockCall) => void) {}

  add(summary: Omit<MockCall, 'id'>, details: MockCallDetails): void {
    this.lastId++;
    const call = Object.assign(summary, { id: this.lastId });
    this.entries.set(call.id, { call, details });
    this.entries.delete(call.id - mostCalls);
    this.onCall?.(call);
  }

  /** The newest first. */
  calls(): MockCall[] {
    return Array.from(this.entries.values(), ({ call }) => call).reverse();
  }

  details(id: number): MockCallDetails | undefined {
    return this.entries.get(id)?.details;
  }

  clear(): void {
    this.entries.clear();
  }
}
