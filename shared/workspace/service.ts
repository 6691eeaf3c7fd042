import * as z from 'zod';
import { name, scopeShape } from './scope';

const encodingStyle = z.enum(['soap', 'literal-xml']).optional();

export const parameterSchema = z.looseObject({ name, type: name.optional(), encodingStyle });

export const methodSchema = z.looseObject({
  name,
  action: z.string().optional(),
  encodingStyle,
  /** Absent while they are not known: a deployment descriptor names only the methods. */
  parameters: z.array(parameterSchema).optional(),
});

/** A service with no WSDL. */
export const routerSchema = z.looseObject({
  /** The target object URI. */
  namespace: z.string(),
  soapVersion: z.enum(['1.1', '1.2']).optional(),
  encodingStyle,
  methods: z.array(methodSchema).optional(),
});

export const portSchema = z.looseObject({
  binding: name,
  endpoint: z.string(),
  /** Those to list. Absent means all. */
  operations: z.array(name).optional(),
});

export const serviceSchema = z.looseObject({
  name,
  /** Where the WSDL came from, for updating it. */
  source: z.string().optional(),
  ports: z.array(portSchema).optional(),
  router: routerSchema.optional(),
  ...scopeShape,
});

/** `definition/index.yaml`: the stored documents, the WSDL itself first. */
export const definitionIndexSchema = z.looseObject({
  documents: z
    .array(
      z.looseObject({ file: name.regex(/^[^/\\]+$/), address: name, base: name.optional(), charset: name.optional() }),
    )
    .min(1),
});

export type Parameter = z.infer<typeof parameterSchema>;
export type Method = z.infer<typeof methodSchema>;
export type Router = z.infer<typeof routerSchema>;
export type Port = z.infer<typeof portSchema>;
export type ServiceFile = z.infer<typeof serviceSchema>;
