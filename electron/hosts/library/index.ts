// The package's library entry. api.d.ts holds its public types, and docs/proxy.md describes it.
import { LatherError } from '#shared/errors';
import type * as api from './api';
import { SoapClient } from './client';
import { SoapFault } from './fault';
import { bytesOf, exact } from './results';
import { SoapSession } from './session';

export { bytesOf, exact, LatherError, SoapClient, SoapFault, SoapSession };

/** Fails to compile where the implementation lacks something that the public types promise. */
type Implements<Promised, Implemented extends Promised> = Implemented;
type Members<Instance> = Pick<Instance, keyof Instance>;
export type Conformance = [
  Implements<typeof api.bytesOf, typeof bytesOf>,
  Implements<typeof api.exact, typeof exact>,
  Implements<api.LatherError, LatherError>,
  Implements<api.SoapFault, SoapFault>,
  Implements<Members<api.SoapClient>, SoapClient>,
  Implements<api.SoapSession, SoapSession>,
];
