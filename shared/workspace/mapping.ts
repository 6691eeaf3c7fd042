import * as z from 'zod';

const name = z.string().min(1);

const scope = {
  /** Absent means both. */
  encodingStyle: z.enum(['encoded', 'literal']).optional(),
  /** In a service's list: the one operation that it applies to. */
  operation: name.optional(),
};

/** Says what type the elements of a name have. A name with no namespace matches in any namespace. */
export const elementMappingSchema = z.looseObject({
  element: name,
  as: name.optional(),
  nilAsEmpty: z.boolean().optional(),
  ...scope,
});

export const fieldMappingSchema = z.looseObject({
  name,
  type: name.optional(),
  aliases: z.array(name).optional(),
  nilAsEmpty: z.boolean().optional(),
});

/** Defines a type, or amends one that the WSDL defines. */
export const typeMappingSchema = z.looseObject({
  type: name,
  codec: z.enum(['struct', 'array', 'map', 'literal-xml', 'simple', 'script']),
  /** For the codec `script`: JavaScript that defines `decode`, `encode` or both. */
  script: z.string().optional(),
  fields: z.array(fieldMappingSchema).optional(),
  /** For an array, the type of its items; for a simple or scripted type, the built-in one that it is read as. */
  of: name.optional(),
  nilAsEmpty: z.boolean().optional(),
  /** Kept from a deployment descriptor, for export. */
  java: z.looseObject({ type: name.optional(), serializer: name.optional(), deserializer: name.optional() }).optional(),
  ...scope,
});

export const mappingSchema = z.union([elementMappingSchema, typeMappingSchema], {
  error:
    'a mapping needs either "element", or "type" with a "codec" of struct, array, map, literal-xml, simple or script',
});

export type ElementMapping = z.infer<typeof elementMappingSchema>;
export type FieldMapping = z.infer<typeof fieldMappingSchema>;
export type TypeMapping = z.infer<typeof typeMappingSchema>;
export type Mapping = ElementMapping | TypeMapping;
