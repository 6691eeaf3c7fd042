import { lazy } from '#shared/collections';
import { sources } from './sources';

const ofJavaOrGroovy = /^(java|javax|groovy|org\.codehaus\.groovy|org\.w3c|org\.xml)\./;

const ownClasses = lazy(() =>
  Object.values(sources).flatMap((text) => {
    const [, folder] = /^package (\S+)/m.exec(text) ?? [];
    return Array.from(text.matchAll(/^(?:class|interface) (\w+)/gm), ([, name]) => `${folder}.${name}`);
  }),
);

/** The classes that a script names and that Java, Groovy and Lather do not have. It reads the text, and needs no Java. */
export function foreignClassesIn(script: string): string[] {
  const code = script.replace(/\/\*.*?\*\/|\/\/[^\n]*|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/gs, ' ');
  const imported = Array.from(
    code.matchAll(/^\s*import\s+(?:static\s+)?((?:[a-z]\w*\.)*(?:[A-Z]\w*|\*))/gm),
    ([, name = '']) => name,
  );
  const qualified = Array.from(code.matchAll(/(?<![\w.$])([a-z][a-z\d_]*)\.(?:[a-z][a-z\d_]*\.)*[A-Z]\w*[a-z]\w*/g))
    // A name that starts with one of the script's variables is a property.
    .filter(
      ([, root]) =>
        !/^(context|it|delegate)$/.test(root ?? '') && !new RegExp(`\\b${root}\\s*(=[^=]|->|,|\\bin\\b)`).test(code),
    )
    .map(([name]) => name);
  const isOwn = (name: string): boolean =>
    ownClasses().some((each) => each === name || (name.endsWith('*') && each.startsWith(name.slice(0, -1))));
  return [...new Set([...imported, ...qualified])].filter((name) => !ofJavaOrGroovy.test(name) && !isOwn(name));
}
