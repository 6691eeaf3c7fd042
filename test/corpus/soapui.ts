// The share of SoapUI test cases that import whole. Importing runs no script and sends nothing.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { groupByCause } from '#shared/import-report';
import { defaultLimits } from '#shared/limits';
import { readSoapUiProject } from '../../electron/importers/soapui/read-project';
import { corpus } from '../support/paths';

const share = (part: number, whole: number) => `${part} of ${whole} (${((100 * part) / (whole || 1)).toFixed(1)}%)`;

export async function printWholeCases(filters: string[]): Promise<void> {
  for (const name of ['soapui', 'teams']) {
    const folder = join(corpus, name);
    const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter(
        (path) =>
          path.endsWith('.xml') && (filters.length === 0 || filters.some((each) => `${name}/${path}`.includes(each))),
      )
      .sort();
    const totals = { total: 0, whole: 0, wholeWithoutGroovy: 0, needClasses: 0 };
    for (const path of paths) {
      const { cases, skipped } = await readSoapUiProject({ path: join(folder, path) }, defaultLimits, folder);
      if (!cases) continue;
      for (const key of Object.keys(totals)) totals[key] += cases[key];
      if (cases.whole === cases.total) continue;
      console.log(`${name}/${path}\n  has ${cases.whole} of ${cases.total} cases whole`);
      for (const { cause, places } of groupByCause(skipped).slice(0, 5))
        console.log(`  ${places.length}: ${cause.slice(0, 200)}`);
    }
    if (paths.length === 0) continue;
    console.log(`SoapUI cases that import whole, in the ${paths.length} projects of ${name}/: ${share(totals.whole, totals.total)}
  whole with no Groovy: ${share(totals.wholeWithoutGroovy, totals.total)}
  cases that need a team's own classes: ${totals.needClasses}
`);
  }
}
