import * as z from 'zod';

/** Each property's name, with the variable that stands for it as `{{name}}`. */
const names = z.record(z.string(), z.string()).optional();

const propertiesShape = {
  properties: names,
  /** Those that the project uses but does not declare. To a script they are null until they are set. */
  undeclared: names,
};

const propertiesSchema = z.looseObject(propertiesShape);

/** What a folder, a mock or a script was in SoapUI, so that Groovy scripts find what they ask for. */
export const soapUiOriginSchema = z.looseObject({
  /** `load` is the project's load script. */
  role: z.enum(['project', 'suite', 'case', 'mock', 'load']),
  /** Its name in SoapUI, where that may differ from its name here. */
  name: z.string().optional(),
  /** For a project: its file, from the workspace's folder. */
  path: z.string().optional(),
  resourceRoot: z.string().optional(),
  /** For a mock: the name of its project. */
  project: z.string().optional(),
  /** For the copy of a case that another case runs: the name of its own suite. */
  suite: z.string().optional(),
  /** For a case: false if a name with no scope is not looked for in its steps. */
  searchesSteps: z.boolean().optional(),
  ...propertiesShape,
  /** For a project: the properties from outside it. */
  global: propertiesSchema.optional(),
  system: propertiesSchema.optional(),
  env: propertiesSchema.optional(),
  /** For a project: the expansions that are used as passwords, whose values are therefore masked. */
  credentials: z.array(z.string()).optional(),
  /** For a case: its steps in order. One with a `type` has no file, as a step that only holds properties. */
  steps: z.array(z.looseObject({ name: z.string(), type: z.string().optional(), ...propertiesShape })).optional(),
});

export type SoapUiProperties = z.infer<typeof propertiesSchema>;
export type SoapUiOrigin = z.infer<typeof soapUiOriginSchema>;
