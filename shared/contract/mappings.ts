import * as z from 'zod';
import type { MappingLayer } from '../mappings';
import { mappingSchema, type Mapping } from '../workspace/mapping';
import type { Provenance } from './editing';
import { method, target, text } from './method';

export interface MappingInForce {
  layer: MappingLayer;
  mapping: Mapping;
  /** Absent for the built-in types and the WSDL's. */
  from?: Provenance;
  /** A higher layer says something else about the same name. */
  overridden?: boolean;
  problem?: string;
}

const mappings = z.array(mappingSchema);

export const mappingMethods = {
  /** Topmost first. */
  'mappings.list': method({ target }).gives<MappingInForce[]>(),
  'mappings.check': method({ target, mappings }).gives(),
  'mappings.import': method({ file: text }).gives<Mapping[]>(),
  'mappings.export': method({ mappings, file: text }).gives(),
};
