import { nameOf } from './config';
import type { Translator } from './expansions';
import type { ReadProject } from './inline-scripts';

const scopeNames = new Map(Object.entries({ project: 'Project', testSuite: 'TestSuite', testCase: 'TestCase' }));

/** What an inline script in a test step can read of the objects around it. */
export function projectReader(translator: Translator): ReadProject {
  return (owner, property) => {
    const { current, scopes, reading } = translator.site;
    if (!current) return undefined;
    if (property === undefined) {
      const testCase = current.element.parent;
      const owners = new Map(
        Object.entries({ project: reading.root, testSuite: testCase?.parent, testCase, testStep: current.element }),
      );
      const element = owners.get(owner);
      return element && [nameOf(element)];
    }
    const scope = scopeNames.get(owner);
    // A property that is not declared is null to Groovy, and not empty.
    const isDeclared = scope && scopes[scope.toLowerCase()]?.find(property)?.undeclared === false;
    return isDeclared && !/[#{}]/.test(property) ? translator.template(`\${#${scope}#${property}}`) : undefined;
  };
}
