import { delimiter } from 'node:path';
import type { SessionOptions } from '../../groovy/session';
import { homeFolder } from '../../workspace/home-folder';

export interface GroovyFlags {
  allowGroovy?: boolean;
  groovyHome?: string;
  classpath?: string[];
}

export function groovyFrom(
  { allowGroovy, groovyHome, classpath = [] }: GroovyFlags,
  system?: Record<string, string>,
): SessionOptions {
  const entries = classpath.flatMap((each) => each.split(delimiter)).filter(Boolean);
  return { dataHome: homeFolder(), flags: { allowed: allowGroovy, home: groovyHome, classpath: entries, system } };
}
