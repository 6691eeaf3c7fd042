import * as z from 'zod';

/** Each property's name, with the variable that stands for it as `{{name}}`. */
const names = z.record(z.string(), z.string()).optional();

const propertiesShape = {
  properties: names,
  /** Those that the project uses but does not declare. To a script they are null until they are set. */
  undeclared: names,
};

const propertiesSchema = z.looseObject(propertiesShape);

const stepOriginSchema = z.looseObject({
  name: z.string(),
  /** A step with a type has no file, as a step that only holds properties. */
  type: z.string().optional(),
  ...propertiesShape,
  /** It is a Properties step, and its file is the script that loads the properties. */
  loads: z.boolean().optional(),
  /**
   * The properties that are parameters of its request. An `optional` one is sent only while it has a value. A `sent`
   * one always is, and an `unsent` one has no place in the request.
   */
  parameters: z.record(z.string(), z.enum(['optional', 'sent', 'unsent'])).optional(),
  /** The start of its address that SoapUI calls the endpoint. A resource's path and parameters follow it. */
  endpoint: z.string().optional(),
  /** The parts of its request that transfers change, each with the variable that holds all of it. */
  transferred: names,
  /** What the markers in those variables stand for. */
  markers: names,
  /** The variables of single places in its request that transfers fill. */
  places: z.array(z.string()).optional(),
});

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
  /** For such a copy: the properties that the calling step gives it. */
  arguments: z.array(z.string()).optional(),
  /** For such a copy: what its run changes is changed in the case itself too. */
  changesOriginal: z.boolean().optional(),
  /** For a case: false if a name with no scope is not looked for in its steps. */
  searchesSteps: z.boolean().optional(),
  ...propertiesShape,
  /** For a project: the properties from outside it. */
  global: propertiesSchema.optional(),
  system: propertiesSchema.optional(),
  env: propertiesSchema.optional(),
  /** For a project: the expansions that are used as passwords, whose values are therefore masked. */
  credentials: z.array(z.string()).optional(),
  /** For a case: its steps in order. */
  steps: z.array(stepOriginSchema).optional(),
});

export type SoapUiProperties = z.infer<typeof propertiesSchema>;
export type SoapUiStep = z.infer<typeof stepOriginSchema>;
export type SoapUiOrigin = z.infer<typeof soapUiOriginSchema>;
