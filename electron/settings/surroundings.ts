import type { TransportOptions } from '../transport/options';
import type { Variables } from './expand';
import type { Level } from './levels';

/** What settings are read against: the same for a call and for loading a WSDL. */
export interface Surroundings extends Pick<TransportOptions, 'systemProxy' | 'cookies' | 'keptConnection'> {
  levels: readonly Level[];
  /** Without these, braces are just text. */
  variables?: Variables;
  /** Finds a file that the settings name. It may refuse one that is `sent`, or that proves who the user is. */
  locate?: (path: string, use: 'sent' | 'read') => Promise<string>;
}
