// Groovy runs with the user's full rights, and a workspace may come from anyone. So nothing in a workspace can allow it,
// or choose the Java, the Groovy or the jars.
import { join } from 'node:path';
import { groovySettingsSchema, type GroovySettings } from '#shared/groovy';
import { changeData, dataFolderOf, readData } from '../workspace/data-folder';

export interface GroovyOptions extends GroovySettings {
  /** The user's data folder, in which Lather's own classes are kept. */
  dataHome: string;
  /** Java system properties, as testrunner's -D gives them. */
  system?: Readonly<Record<string, string>>;
}

const fileOf = (dataHome: string, root: string): string => join(dataFolderOf(dataHome, root), 'groovy.json');

export async function groovySettingsOf(dataHome: string, root: string): Promise<GroovySettings> {
  return (await readData(fileOf(dataHome, root), groovySettingsSchema)) ?? {};
}

export function changeGroovySettings(dataHome: string, root: string, changes: GroovySettings): Promise<void> {
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  return changeData(fileOf(dataHome, root), groovySettingsSchema, (kept = {}) => ({
    ...kept,
    ...Object.fromEntries(given),
  }));
}

/** What the user has set for this workspace, with the command line's flags over it. */
export async function groovyOptionsOf(
  dataHome: string,
  root: string,
  flags: Omit<GroovyOptions, 'dataHome'> = {},
): Promise<GroovyOptions> {
  const kept = await groovySettingsOf(dataHome, root);
  return {
    dataHome,
    system: flags.system,
    allowed: flags.allowed || kept.allowed,
    home: flags.home || kept.home,
    classpath: [...(flags.classpath ?? []), ...(kept.classpath ?? [])],
  };
}
