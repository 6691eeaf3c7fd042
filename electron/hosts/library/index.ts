// The package's library entry. api.d.ts holds its public types, and docs/proxy.md describes it.
import { LatherError } from '#shared/errors';
import type * as api from './api';
import { SoapClient } from './client';
import { SoapFault } from './fault';
import { bytesOf } from './results';
import { SoapSession } from './session';

export { bytesOf, LatherError, SoapClient, SoapFault, SoapSession };

/** Fails to compile where the implementation lacks something that the public types promise. */
type Keeps<Promised, Implemented extends Promised> = Implemented;
type Members<Instance> = Pick<Instance, keyof Instance>;
export type Conformance = [
  Keeps<typeof api.bytesOf, typeof bytesOf>,
  Keeps<api.LatherError, LatherError>,
  Keeps<api.SoapFault, SoapFault>,
  Keeps<Members<api.SoapClient>, SoapClient>,
  Keeps<api.SoapSession, SoapSession>,
];
