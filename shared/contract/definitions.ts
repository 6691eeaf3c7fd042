import * as z from 'zod';
import type { Place } from '../errors';
import type { Finding } from '../findings';
import type { SoapVersion } from '../values';
import type { Mapping } from '../workspace/mapping';
import type { Policy } from '../policy';
import { settingsSchema } from '../workspace/scope';
import { serviceSchema, type Method } from '../workspace/service';
import { index, job, method, text } from './method';

export interface OperationOutline {
  id: string;
  style: 'document' | 'rpc';
  use: 'literal' | 'encoded';
  documentation?: string;
}

export interface BindingOutline {
  name: string;
  soapVersion: SoapVersion;
  ports: { name: string; address: string }[];
  operations: OperationOutline[];
  policy?: Policy;
}

export interface WsdlPreview {
  kind: 'wsdl';
  /** Stands for the loaded definition in `service.add` and `service.update`. */
  token: string;
  name: string;
  documentation?: string;
  source?: string;
  documents: number;
  bindings: BindingOutline[];
  unsupportedBindings: { name: string; reason: string }[];
  missingImports: (Place & { address: string; display: string; reason: string; standard: boolean })[];
  problems: Finding[];
  /** Why it cannot be used until an import is found. */
  unusable?: string;
}

export interface DescriptorPreview {
  kind: 'descriptor';
  services: { name: string; namespace: string; methods: Method[]; mappings: Mapping[] }[];
  problems: Finding[];
}

export interface ContractOverview {
  documentation?: string;
  bindings: BindingOutline[];
  unsupportedBindings: { name: string; reason: string }[];
  components: { kind: 'type' | 'element'; name: string; namespace: string }[];
  documents: string[];
  problems: Finding[];
}

export interface ContractChange {
  breaking: boolean;
  operation: string | null;
  message: string;
}

export interface AffectedRequest {
  id: string;
  name: string;
  /** Why its values cannot be carried over, if they cannot. */
  obstacle?: string;
  /** The values that would be lost or no longer fit. */
  misfits: string[];
}

const source = z.union([z.object({ address: text }), z.object({ text }), z.object({ base64: text })]);
export type DefinitionSource = z.infer<typeof source>;

export const definitionMethods = {
  'definition.read': method({
    source,
    substitutes: z.record(text, text).optional(),
    service: text.optional(),
    settings: settingsSchema.optional(),
    job,
  }).gives<WsdlPreview | DescriptorPreview>(),
  /** Gives the name of the service's folder. */
  'service.add': method({ token: text, service: serviceSchema }).gives<string>(),
  /** The ports and operations that the user chose. */
  'service.outline': method({ service: text }).gives<BindingOutline[]>(),
  'service.overview': method({ service: text }).gives<ContractOverview>(),
  'service.operation': method({ service: text, binding: text, operation: text }).gives<{
    action: string;
    samples: { label: string; xml: string }[];
  }>(),
  'service.component': method({ service: text, index }).gives<{ xml: string; documentation?: string; place: Place }>(),
  'service.document': method({ service: text, index }).gives<string>(),
  'service.compare': method({ service: text, token: text }).gives<{
    changes: ContractChange[];
    affected: AffectedRequest[];
  }>(),
  'service.update': method({ service: text, token: text, source: text.optional(), carry: z.array(text) }).gives(),
};
