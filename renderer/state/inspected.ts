import type { ExchangeSummary } from '#shared/contract/exchanges';

/** A response, and the id of the request that it answers. */
export interface InspectedExchange {
  request: string;
  summary: ExchangeSummary;
}
