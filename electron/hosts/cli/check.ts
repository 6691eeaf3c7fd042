import { LatherError } from '#shared/errors';
import { describeProblem } from '#shared/problems';
import { plural } from '#shared/text';
import { findProblems } from '../../runner/prepare-run';
import { secretVariableName } from '../../secrets/names';
import { declaredSecrets } from '../../workspace/asked-secrets';
import { groovyFrom, type GroovyFlags } from './groovy-flags';
import { isProject } from './is-project';
import { exitCodes, print, printJson } from './output';
import { readSelection, type SelectionFlags } from './selection';

export async function run(
  [folder = '', ...paths]: string[],
  flags: SelectionFlags & GroovyFlags & { json?: boolean },
): Promise<number> {
  if (isProject(folder))
    throw new LatherError(
      'not-found',
      `${folder} is not a Lather workspace.`,
      'If it is a SoapUI project, import it with lather import FILE --into FOLDER, and check that folder.',
    );
  const { workspace, scan, options, strict, warnings: flagWarnings } = await readSelection(folder, paths, flags);
  const ofGroovy = flags.allowGroovy
    ? await (
        await import('../../runner/problems/groovy')
      ).groovyProblems(workspace, scan, options.ids, groovyFrom(flags))
    : [];
  const problems = [...ofGroovy, ...(await findProblems(workspace, scan, options)), ...flagWarnings];
  const errors = problems.filter(({ severity }) => severity === 'error').length;
  const warnings = problems.length - errors;
  // This fails only on a file that cannot be read, and `problems` already reports that file.
  const owners = await declaredSecrets(workspace, options.environment).catch(() => new Map<string, string>());
  const secrets = Array.from(owners.keys(), (name) => ({ name, variable: secretVariableName(name) }));
  if (flags.json) printJson({ problems, strict, secrets });
  else if (problems.length === 0) print(['No problems. Nothing was sent.']);
  else {
    const effect = strict && warnings > 0 ? ' Strict mode makes a warning a failure.' : '';
    print([
      ...problems.map(describeProblem),
      '',
      `${plural(errors, 'error')}, ${plural(warnings, 'warning')}.${effect}`,
    ]);
  }
  return errors > 0 || (strict && warnings > 0) ? exitCodes.failed : exitCodes.success;
}
