import type { TransportOptions } from '../transport/options';
import type { Variables } from './expand';
import type { Level } from './levels';

/** What settings are read against: the same for a call and for loading a WSDL. */
export interface Surroundings extends Pick<TransportOptions, 'systemProxy' | 'cookies' | 'keptConnection'> {
  levels: readonly Level[];
  /** Without these, braces are just text. */
  variables?: Variables;
  /** Where a file that settings name is. One that is `sent`, or that proves who the user is, may be refused. */
  locate?: (path: string, use: 'sent' | 'read') => Promise<string>;
}
