import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { expansionOf, lateVariable } from '#shared/groovy';
import { placeholdersIn } from '#shared/templates';
import { foreignClassesIn } from '../../../electron/groovy/class-names';
import { findRuntime } from '../../../electron/groovy/find-runtime';
import { asserting, groovy } from '../../support/groovy';
import { temporaryFolder } from '../../support/soap';
import {
  properties,
  readProject,
  requestsIn,
  send,
  settings,
  soapInterface,
  step,
  suite,
  tags,
  testCase,
} from '../../support/soapui';

const echo = soapInterface('http://127.0.0.1:1/');

test('scripts become Groovy steps and checks, in one collection that says which variable is which property', async () => {
  const steps =
    groovy('Prepare', 'team.Files.backUp()') + send('Send', '${#TestCase#id} ${word}', asserting('assert true'));
  const content = suite(
    'Suite',
    testCase('Case', properties({ Own: '1' }) + steps + tags({ tearDownScript: 'log.info 1' })),
  );
  const { collections, skipped, notes, cases } = await readProject(
    echo + content + tags({ afterLoadScript: 'log.info 2' }),
  );
  expect(skipped).toEqual([]);
  expect(cases).toMatchObject({ needGroovy: 1, classes: ['team.Files'] });
  expect(notes.join()).not.toMatch(/Groovy|class path/);
  expect(requestsIn(collections)).toMatchObject([
    { name: 'Load script', kind: 'groovy', step: { phase: 'setup' }, script: 'log.info 2' },
    { name: 'Prepare', kind: 'groovy' },
    {
      envelope: expect.stringContaining('{{{Case.id}}} {{{$property word}}}'),
      checks: [{ type: 'groovy', script: 'assert true' }],
    },
    { name: 'Tear-down script', kind: 'groovy', step: { phase: 'teardown' } },
  ]);
  expect(collections).toHaveLength(1);
  expect(collections[0].items[1].items[0].file.soapui).toMatchObject({
    properties: { Own: '{{Case.Own}}' },
    undeclared: { id: '{{Case.id}}' },
  });
});

test('the notes name what scripts outside the cases need', async () => {
  const { notes } = await readProject(echo + tags({ afterLoadScript: 'team.Files.backUp()' }));
  expect(notes).toContain('Its scripts need these classes on the class path: team.Files.');
  expect(notes.join()).toContain('It has 1 Groovy script.');
});

test.each([
  ['Authorization', 'Bearer ${#Project#a}', 'Bearer {{a}}', ['value']],
  ['Cookie', 's=${#Project#a}; t=${#Project#a}', 's={{a}}; t={{a}}', ['value']],
  ['Authorization', 'Bearer abc${#Project#a}', '{{Authorization}}{{a}}', ['Bearer abc', 'value']],
])('in %s: %s, only what may be secret becomes a secret', async (name, written, value, hidden) => {
  const header = settings({ 'request-headers': `<entry key="${name}" value="${written}"/>` });
  const content = properties({ a: 'value' }) + suite('Suite', testCase('Case', send('Send', '', header)));
  const { collections, secrets } = await readProject(echo + content);
  expect(requestsIn(collections)[0].httpHeaders).toEqual([{ name, value }]);
  expect([...secrets.values()]).toEqual(hidden);
});

test.each(['${pw}', '${#Project#of_${#Project#stage}}'])(
  'the property behind the password %s is a secret',
  async (password) => {
    const credentials = `<credentials>${tags({ username: 'bob', password, authType: 'Preemptive' })}</credentials>`;
    const steps =
      groovy('Any', '1') +
      step('properties', 'Values', properties({ pw: 'of the step' })) +
      send('Send', '', credentials);
    const content = properties({ stage: 'qa', of_qa: 'of the project' }) + suite('Suite', testCase('Case', steps));
    const { secrets } = await readProject(echo + content);
    expect([...secrets.values()]).toEqual([password === '${pw}' ? 'of the step' : 'of the project']);
  },
);

test('a delay that a script sets is not fixed by the import', async () => {
  const steps =
    groovy('Set', `testRunner.testCase.setPropertyValue('pause', '5')`) +
    step('delay', 'Wait', tags({ delay: '${#TestCase#pause}' }));
  const { collections } = await readProject(suite('Suite', testCase('Case', properties({ pause: '1' }) + steps)));
  expect(requestsIn(collections)[1]).toMatchObject({
    kind: 'groovy',
    script: "sleep(context.expand('${#TestCase#pause}') as long)\n",
  });
});

test.each(['=a < b ? "%7B" : 5 % 2\n', '#Project#${#TestCase#env}_url', '=${n} > 1'])(
  '${%s} survives as a variable',
  (text) => {
    const [{ name }] = placeholdersIn(`{{{${lateVariable(text)}}}}`);
    expect(expansionOf(name)).toBe(`\${${text.trim()}}`);
  },
);

test('the classes that a script needs are told from its text', () => {
  const script = `import a.b.Helper\nimport groovy.sql.Sql\nimport com.eviware.soapui.support.XmlHolder\n// c.Commented.out()
    def row = x.y.Tool.make('d.Quoted'); row.Name; context.ThreadIndex; com.eviware.soapui.impl.Lacking.it()`;
  expect(foreignClassesIn(script)).toEqual(['a.b.Helper', 'x.y.Tool', 'com.eviware.soapui.impl.Lacking']);
});

test("an installation of SoapUI gives its Java, its Groovy and the team's jars, but not its own classes", () => {
  const home = temporaryFolder();
  const java = join(home, 'jre', 'bin', process.platform === 'win32' ? 'java.exe' : 'java');
  const jars = ['lib/groovy-3.0.6.jar', 'lib/soapui-xmlbeans-5.7.0.jar', 'lib/xstream.jar', 'bin/ext/team.jar'];
  for (const path of [java, ...jars.map((each) => join(home, each))]) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, '');
  }
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv('SOAPUI_HOME', home);
  const found = findRuntime({});
  expect([found.java, found.home]).toEqual([java, home]);
  expect([found.groovyJars, found.classpath].map((paths) => paths.map((each) => basename(each)))).toEqual([
    ['groovy-3.0.6.jar'],
    ['ext', 'team.jar', 'xstream.jar'],
  ]);
  expect(() => findRuntime({ classpath: [join(home, 'none.jar')] })).toThrow(/none\.jar, which is not there/);
});
