import type { ErrorData } from '../errors';
import { groovySettingsSchema, type GroovySettings } from '../groovy';
import { job, method, text } from './method';

export interface GroovyStatus extends GroovySettings {
  /** The folder of Groovy and the Java that a run would use. Nothing is started to find them. */
  found?: { home: string; java: string; groovyVersion?: string; javaVersion?: string };
  /** Why none was found, with what to install. */
  problem?: ErrorData;
}

export const groovyMethods = {
  'groovy.status': method({}).gives<GroovyStatus>(),
  /** Gives or withdraws consent for this workspace, or changes where Groovy and the team's jars are. An absent key stays. */
  'groovy.configure': method(groovySettingsSchema.shape).gives<GroovyStatus>(),
  /** Why a script does not compile, with its line. It needs consent, and runs nothing of the script. */
  'groovy.compile': method({ script: text, job }).gives<ErrorData | undefined>(),
};
