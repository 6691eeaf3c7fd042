import type { ReactNode } from 'react';
import type { ExchangeSummary } from '#shared/contract/exchanges';
import { formatDuration } from '#shared/text';

function describeTime(sent: Date): string {
  const time = sent.toTimeString().slice(0, 5);
  if (sent.toDateString() === new Date().toDateString()) return `at ${time}`;
  return `on ${sent.toLocaleDateString(undefined, { dateStyle: 'medium' })} at ${time}`;
}

/** Says when and where the request went, since the address bar may show another address by now. */
export function SentLine({ summary: { kind, time, url, timing } }: { summary: ExchangeSummary }): ReactNode {
  const sent = new Date(time);
  return (
    <p className="sent-line dim cut" title={`${sent.toLocaleString()}\n${url}`}>
      {kind === 'callback' ? `Waited ${describeTime(sent)} for this call to` : `Sent ${describeTime(sent)} to`}{' '}
      {url.replace(/^https?:\/\//, '')} · {formatDuration(timing.total)}
    </p>
  );
}
