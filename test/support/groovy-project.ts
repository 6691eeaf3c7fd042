// A SoapUI project with known results: for each thing that scripts use, a case that passes and one that fails.
import { asserting, groovy } from './groovy';
import { calledCase, restInterface, stepCases } from './groovy-step-cases';
import { answer, assertion, properties, send, settings, soapInterface, step, suite, tags, testCase } from './soapui';

/** With `fails`, the case must fail, and for that reason. */
export interface Known {
  attributes?: string;
  content: string;
  fails?: RegExp;
}

const says = (text: string) => assertion('XPath Match', { path: '//*:text/text()', content: text });
const script = (text: string) => groovy('Script', text);
const failing = (text: string, fails: RegExp): Known => ({ content: script(text), fails });
const headers = (values: Record<string, string>) =>
  settings({
    'request-headers': `<xml-fragment>${Object.entries(values)
      .map(([key, value]) => `<entry key="${key}" value="${value}"/>`)
      .join('')}</xml-fragment>`,
  });
const basic = (password: string) =>
  `<credentials>${tags({ username: 'bob', password, authType: 'Preemptive' })}</credentials>`;
const utils = 'def utils = new com.eviware.soapui.support.GroovyUtils(context)\n';
const sql = `com.eviware.soapui.support.GroovyUtils.registerJdbcDriver('org.hsqldb.jdbc.JDBCDriver')
  def sql = groovy.sql.Sql.newInstance('jdbc:hsqldb:mem:orders', 'SA', '')\n`;

export const knownCases: Record<string, Known> = {
  properties: {
    content:
      properties({ Own: 'case' }) +
      step('properties', 'Values', properties({ a: '1' })) +
      script(`def c = testRunner.testCase
        assert [c.getPropertyValue('OWN'), c.testSuite.getPropertyValue('ofSuite'), c.testSuite.project.getPropertyValue('region')] == ['case', 'set up', 'EU']
        assert c.getPropertyValue('later') == null && c.getPropertyValue('nowhere') == null && !c.hasProperty('later')
        assert c.getProperty('Own').value == 'case' && c.properties['Own'].name == 'Own' && c.name == 'properties'
        assert c.testStepList*.name == ['Values', 'Script', 'Send']
        c.testSteps['Values'].setPropertyValue('a', "\${1 + 1}")
        c.setPropertyValue('later', 'x\${#Project#region}')
        c.setPropertyValue('which', 'region')
        c.testSuite.project.setPropertyValue('passedOn', 'from the first suite')
        com.eviware.soapui.SoapUI.globalProperties.setPropertyValue('g', 'G')`) +
      send(
        'Send',
        '${Values#a} ${#TestCase#later} ${#Project#${#TestCase#which}} ${#Global#g} ${g} ${#Project#ofCase}',
        says('2 xEU EU G G case'),
      ),
  },
  'wrong property': failing(
    `\nassert testRunner.testCase.testSuite.project.getPropertyValue('region') == 'US'`,
    /Line 2: assert .*EU/,
  ),
  messages: {
    content:
      script(`def request = testRunner.testCase.getTestStepByName('Send').testRequest
        assert request.response == null
        request.requestContent = request.requestContent.replace('old', 'new \${#Project#region}')
        request.requestHeaders = ['X-Team': ['blue']]`) +
      send(
        'Send',
        'old',
        asserting(`assert messageExchange.responseContent.contains('new EU') && messageExchange.requestContentAsXml.contains('new EU')
          assert messageExchange.responseHeaders['Content-Type'][0].startsWith('text/xml') && messageExchange.responseStatusCode == 200
          assert messageExchange.requestHeaders['X-Team'] == ['blue'] && messageExchange.modelItem.testStep.name == 'Send'
          assert context.response == messageExchange.response.contentAsString && messageExchange.timeTaken >= 0`),
      ) +
      groovy(
        'After',
        `assert testRunner.testCase.testSteps.Send.testRequest.response.contentAsString.contains('new EU')
        def result = testRunner.results[1]
        assert result.status.toString() == 'OK' && result.responseContent.contains('new EU') && result.testStep.name == 'Send'`,
      ),
  },
  'wrong message': {
    content: send('Send', 'a', asserting(`assert messageExchange.responseContent.contains('>b<')`)),
    fails: /Line 1: assert/,
  },
  library: {
    content:
      properties({ prefix: 'A-' }) +
      script(`context.n = 7\nteam.Orders.number(context, log)\nassert team.Money.gross('10') == '11.90'`) +
      send('Send', '${#TestCase#order}', asserting(`team.Orders.mustSay(messageExchange.responseContent, 'A-7EU')`)),
  },
  'library that refuses': {
    content: send('Send', 'a', asserting(`team.Orders.mustSay(messageExchange.responseContent, 'b')`)),
    fails: /Line 1: It says a/,
  },
  'library that is missing': failing('other.team.Files.backUp()', /class other\.team\.Files is not on the class path/),
  'import that is missing': failing('import other.Dates\nDates.now()', /class other\.Dates is not on the class path/),
  'member that a jar lacks': failing('team.Orders.loadTests(context)', /does not have SoapUI's .*getLoadTestCount/),
  'member that is lacking': failing(
    'testRunner.testCase.loadTestList',
    /does not have SoapUI's WsdlTestCase\.loadTestList/,
  ),
  'method that is lacking': failing(
    'testRunner.testCase.clone("a", 1)',
    /does not have SoapUI's WsdlTestCase\.clone\(String, Integer\)/,
  ),
  'metaClass and listener': {
    content:
      script(`assert context.findProperty('region') == 'EU'\nassert context.findProperty('begun') == 'yes'`) +
      send('Send', '${#TestCase#begun}', says('yes')),
  },
  'old name of TimeCategory': {
    content: script('use(org.codehaus.groovy.runtime.TimeCategory) { assert 5.minutes.ago < 2.days.from.now }'),
  },
  'wrong metaClass': failing(`assert context.findProperty('region') == 'US'`, /assert/),
  log: {
    content: script(
      `log.info 'Zoë'\nlog.warn "\${1 + 1}"\nprintln '{"type":"done"}'\nSystem.err.print 'unfinished'\nlog.info context.expand('\${#Project#password}')`,
    ),
  },
  'wrong log': failing(
    `throw new IllegalStateException('with ' + context.expand('\${#Project#password}'))`,
    /IllegalStateException: with \*{6}$/,
  ),
  'credentials that only a run knows': {
    content:
      script(`context.ticket = 'hunter' + '2-ticket'\ncontext.pw = 'hunter' + '2-pw'
        log.info context.ticket\nlog.info context.expand('\${#Env#KNOWN_PW}')`) +
      send(
        'Headers',
        'headers',
        headers({ Authorization: 'Bearer ${ticket}', 'X-Api-Key': '${#Env#KNOWN_PW}', Cookie: 's=${ticket}' }),
      ) +
      send('Basic', 'basic', basic('${pw}')),
  },
  'values made from a secret': failing(
    `assert context.expand('\${#Project#password}').toUpperCase().toList() == []`,
    /== \[\] \(Its values are left out, because one holds a secret\.\)$/,
  ),
  'a value made from a secret earlier': failing(
    `def letters = context.expand('\${#Project#password}').toUpperCase().toList()\nassert letters == []`,
    /Its values are left out/,
  ),
  'assert with no values': failing('assert 1==2', /Line 1: assert 1==2$/),
  'assert with close values': failing(
    'def a = 123456, b = 7\nassert a+b==b',
    /assert a\+b==b \(123456, 123463, 7, 7\)$/,
  ),
  'unfinished script': failing('def a = [1,', /does not compile: (it ends in the middle|Unexpected input: '.+')/),
  files: {
    content: script(
      `${utils}assert new File(utils.projectPath, 'data.txt').text == 'beside' && new File(context.expand('\${projectDir}/data.txt')).exists()`,
    ),
  },
  'missing file': failing(`${utils}new File(utils.projectPath, 'none.txt').text`, /FileNotFoundException/),
  XmlHolder: {
    content:
      script(
        `${utils}def holder = utils.getXmlHolder('Send#Request')\nholder['//*:text'] = 'a < b'\nholder.updateProperty()`,
      ) +
      send(
        'Send',
        'x',
        asserting(`def holder = new com.eviware.soapui.support.XmlHolder(messageExchange.responseContentAsXml)
          assert holder['//ns1:text'] == 'a < b'
          holder.namespaces['t'] = 'urn:test'
          assert holder['count(//t:text)'] == '1' && holder.getNodeValue('exists(//t:none)') == 'false' && holder.getNodeValue('//t:none') == null
          assert holder.getDomNode('//t:text').parentNode.localName == 'opResponse' && holder['//t:none'].length == 0`),
      ),
  },
  'wrong path': failing(`new com.eviware.soapui.support.XmlHolder('<a/>').getNodeValue('//[')`, /XPath/),
  context: {
    content:
      script(`assert context.unset == null\ncontext.word = 'w'\ncontext['n'] = 2\nreturn 'given'`) +
      send(
        'Send',
        '${word} ${=context.n * 2} ${=context.n++}${=context.n++} ${Script#result} ${=request.name} ${=${n} > 1}',
        says('w 4 23 given Send true'),
      ) +
      groovy(
        'After',
        `assert context.expand('\${Send#Response#//ns1:text}').startsWith('w 4') && context.expand('$\${a}\${none}') == '\${a}'`,
      ),
  },
  'context of another case': failing(`assert context.word == 'w'`, /assert context\.word/),
  'wrong inline script': { content: send('Send', '${=1 / 0}'), fails: /\$\{=1 \/ 0\} failed\. ArithmeticException/ },
  'script from the server': {
    content:
      send('Send', '$${=6 * 7}') +
      script(`context.expand(testRunner.testCase.testSteps.Send.getPropertyValue('Response'))`),
    fails: /came in a message, so it is not run/,
  },
  attachments: {
    content:
      script(
        `${utils}testRunner.testCase.testSteps.Send.testRequest.attachFile(new File(utils.projectPath, 'data.txt'), true).contentType = 'text/plain'`,
      ) +
      send(
        'Send',
        'with a file',
        asserting(`def file = messageExchange.responseAttachments[0]
          assert [file.inputStream.text, file.contentType, file.size] == ['hello', 'text/plain', 5]
          assert messageExchange.requestAttachments[0].inputStream.text == 'beside'`),
      ),
  },
  'missing attachment': {
    content: send('Send', 'a', asserting('assert messageExchange.responseAttachments.length == 1')),
    fails: /assert/,
  },
  fail: {
    content: script(`testRunner.fail('out of stock')`) + send('Never', 'never'),
    fails: /called fail: out of stock/,
  },
  cancel: {
    content:
      script(`testRunner.cancel('not today')`) +
      send('Never', 'never') +
      tags({ tearDownScript: `assert testRunner.status.toString() == 'CANCELED'` }),
  },
  dialogs: {
    content: script(
      `import com.eviware.soapui.support.UISupport\nUISupport.showInfoMessage('hi')\nassert UISupport.prompt('Who?', 'T', 'me') == 'me'`,
    ),
  },
  'dialog with a question': failing(`com.eviware.soapui.support.UISupport.confirm('Go on?', 'T')`, /no one to answer/),
  Sql: {
    content:
      script(`${sql}sql.execute('create table item (name varchar(9))')\nsql.execute('insert into item values (?)', ['bolt'])
        testRunner.testCase.setPropertyValue('item', sql.firstRow('select name from item').name)`) +
      send('Send', '${#TestCase#item}', says('bolt')),
  },
  'wrong Sql': failing(`${sql}sql.rows('select * from nothing')`, /SQLSyntaxErrorException/),
  'running steps': {
    content:
      send('Off', 'run ${n}', says('run 1'), 'disabled="true"') +
      script(`context.n = 1
        assert testRunner.runTestStepByName('Off').status.toString() == 'OK'
        def library = testRunner.testCase.testSuite.project.testSuites['Library'].testCases['Shared']
        library.testSteps['Double'].run(testRunner, context)
        assert context.n == 2
        def runner = library.run(new com.eviware.soapui.support.types.StringToObjectMap([n: 5]), false)
        assert runner.status.toString() == 'FINISHED' && runner.runContext.n == 10 && context.n == 2
        testRunner.testCase.testSteps['Never'].disabled = true`) +
      send('Never', 'never'),
  },
  'running a step that fails': {
    content: send('Off', 'a', says('b'), 'disabled="true"') + script(`testRunner.runTestStepByName('Off')`),
    fails: /expected b/,
  },
  jumps: {
    content:
      send('Again', 'turn') +
      script(
        `context.turns = (context.turns ?: 0) + 1\ntestRunner.gotoStepByName(context.turns < 3 ? 'Again' : 'Last')`,
      ) +
      send('Never', 'never') +
      groovy('Last', 'assert context.turns == 3'),
  },
  'wrong jump': failing(`testRunner.gotoStepByName('Nowhere')`, /has no step "Nowhere"/),
  mocks: {
    content:
      script(`def mock = testRunner.testCase.testSuite.project.getMockServiceByName('Stand-in')
        context.runner = mock.start()
        testRunner.testCase.testSteps['Send'].testRequest.endpoint = "http://127.0.0.1:\${mock.port}/"`) +
      send('Send', 'second', says('SECOND 1')) +
      groovy('Stop', 'context.runner.stop()\nassert !context.runner.running'),
  },
  'asserting nothing': {
    content: send('Send', 'a', asserting(`log.info messageExchange.responseContent`)),
    fails: /checked nothing/,
  },
  'comparing without assert': {
    content: send('Send', 'a', asserting(`messageExchange.responseStatusCode == 500`)),
    fails: /Put "assert" before it/,
  },
  ...stepCases,
  'wrong syntax': failing('def a = 1\nif (a {', /does not compile/),
  'wrong set-up': {
    content: tags({ setupScript: `assert testCase.name == 'other'` }) + send('Never', 'never'),
    fails: /assert testCase\.name/,
  },
};

const afterLoadScript = `com.eviware.soapui.impl.wsdl.testcase.WsdlTestRunContext.metaClass.findProperty = { name ->
    delegate.getProperty(name) ?: delegate.testCase.getPropertyValue(name) ?: delegate.testCase.testSuite.project.getPropertyValue(name)
  }
  def listener = [
    beforeRun: { runner, context -> context.testCase.setPropertyValue('begun', 'yes') },
    beforeStep: { runner, context, step -> }, afterStep: { runner, context, result -> }, afterRun: { runner, context -> },
  ] as com.eviware.soapui.model.testsuite.TestRunListener
  project.testSuiteList*.testCaseList.flatten()*.addTestRunListener(listener)
  assert project.path.endsWith('a-soapui-project.xml')`;

export const mockService = `<mockService name="Stand-in" port="0" path="/"><mockOperation name="op" interface="Echo" operation="op">${tags(
  {
    dispatchStyle: 'SCRIPT',
    dispatchPath: `requestContext.text = new com.eviware.soapui.support.XmlHolder(mockRequest.requestContent)['//*:text']
    assert requestContext.text != 'broken'
    requestContext.text == 'second' ? 'Second' : 'First'`,
  },
)}<response name="First">${tags({ responseContent: answer('first ${=6 * 8}') })}</response><response name="Second">${tags(
  {
    script: 'context.calls = (context.calls ?: 0) + 1\nrequestContext.loud = requestContext.text.toUpperCase()',
    responseContent: answer('${loud} ${calls}'),
  },
)}</response></mockOperation></mockService>`;

export const knownProject = (origin: string) =>
  soapInterface(origin) +
  restInterface +
  suite(
    'Known',
    tags({ setupScript: `testSuite.setPropertyValue('ofSuite', 'set up')` }) +
      Object.entries(knownCases)
        .map(([name, { content, attributes }]) => testCase(name, content, attributes))
        .join('') +
      tags({
        tearDownScript: `assert runner.results.find { it.testCase.name == 'fail' }.status.toString() == 'FAILED'`,
      }),
  ) +
  suite(
    'Next',
    testCase('values of the suite before', send('Send', '${#Project#passedOn}', says('from the first suite'))),
  ) +
  suite('Library', testCase('Shared', groovy('Double', 'context.n *= 2'), 'disabled="true"') + calledCase) +
  mockService +
  properties({ origin, region: 'EU', password: 'hunter2-secret', ofCase: '${#TestCase#Own}' }) +
  tags({
    afterLoadScript,
    beforeRunScript: `assert project.name == 'Project'`,
    afterRunScript: `assert runner.results*.testSuite*.name.contains('Next')`,
  });
