// More cases with known results: what scripts do to plain requests, transfers, called cases and files of properties.
import { asserting, groovy } from './groovy';
import type { Known } from './groovy-project';
import { assertion, message, properties, send, step, tags, testCase } from './soapui';

const says = (text: string) => assertion('XPath Match', { path: '//*:text/text()', content: text });
const steps = 'def steps = testRunner.testCase.testSteps\n';
const script = (text: string, name = 'Script') => groovy(name, steps + text);
const parameter = (name: string, value: string, style = 'QUERY') =>
  `<parameter>${tags({ name, value, style })}</parameter>`;
const asks = (url: string) => asserting(`assert messageExchange.responseContent == '{"url":"${url}"}'`);

const get = (parameters = '', more = '') =>
  `<testStep type="httprequest" name="Get"><config method="GET">${tags({ endpoint: '${#Project#origin}/json' })}${more}
  <parameters>${parameters}</parameters></config></testStep>`;

const rest = (more: string) =>
  `<testStep type="restrequest" name="Rest"><config service="Rest" resourcePath="/json/{id}" methodName="get">
  <restRequest>${tags({ endpoint: 'http://127.0.0.1:1' })}${more}<parameters><entry key="id" value="5"/></parameters></restRequest></config></testStep>`;

export const restInterface = `<interface type="rest" name="Rest"><resource path="/json/{id}">
  <parameters>${parameter('id', '', 'TEMPLATE')}${parameter('m', '', 'MATRIX')}</parameters><method name="get" method="GET"/></resource></interface>`;

const path = '//*:text';
const ends = {
  sourceStep: 'First',
  sourceType: 'Response',
  sourcePath: path,
  targetStep: 'Send',
  targetType: 'Request',
  targetPath: path,
};
const transfer = send('First', 'moved') + step('transfer', 'Move', `<transfers>${tags(ends)}</transfers>`);

const login = `def login = testRunner.testCase.testSuite.project.testSuites.Library.testCases.Login\n`;
const calling = (name: string, user: string, runMode: string) =>
  step(
    'calltestcase',
    name,
    `${tags({ targetTestCase: 'Login', runMode })}${properties({ user, out: '' })}<returnProperties><entry>out</entry></returnProperties>`,
  );

export const calledCase = testCase(
  'Login',
  properties({ user: '', role: 'guest', out: '' }) +
    groovy('Off', 'assert false') +
    groovy('Greet', "context.testCase.setPropertyValue('out', context.expand('${#TestCase#user} ${#TestCase#role}'))"),
  'disabled="true"',
);

const loading = (source: string) =>
  `<testStep type="properties" name="Values"><config createMissingOnLoad="true">${tags({ source })}${properties({ k: 'old' })}</config></testStep>`;

export const stepCases: Record<string, Known> = {
  parameters: {
    content:
      script(`assert steps.Get.getPropertyValue('a') == 'old' && context.expand('\${Get#kept}') == 'EU & more'
        [a: 'x&y', gone: '', late: 'now', username: 'amy', 'X-Team': 'blue'].each { name, value -> steps.Get.setPropertyValue(name, value) }
        assert !steps.Get.testRequest.username`) +
      get(
        Object.entries({ a: 'old', kept: '${#Project#region} & more', gone: '1', empty: '', late: '', username: '' })
          .map(([name, value]) => parameter(name, value))
          .join('') + parameter('X-Team', 'red', 'HEADER'),
        asks('/json?a=x%26y&kept=EU%20%26%20more&late=now&username=amy') +
          asserting(`assert messageExchange.requestHeaders['X-Team'] == ['blue']`),
      ),
  },
  'parameter with no place': {
    content: script(`def name = 'm'\nsteps.Never.setPropertyValue(name, '1')`) + rest('').replace('"Rest"', '"Never"'),
    fails: /parameter m of Never is empty in the project/,
  },
  'endpoint of a resource': {
    content:
      script(`assert steps.Rest.testRequest.endpoint == 'http://127.0.0.1:1'
        steps.Rest.testRequest.endpoint = context.expand('\${#Project#origin}/')
        steps.Rest.setPropertyValue('id', 'a b')`) + rest(asks('/json/a%20b')),
  },
  'script, then transfer': {
    content:
      script(
        `steps.Send.testRequest.requestContent = '''${message('script').replace('</op>', '<more>${#Project#region}</more></op>')}'''`,
      ) +
      transfer +
      send('Send', '?', says('moved') + asserting(`assert messageExchange.requestContent.contains('<more>EU</more>')`)),
  },
  'transfer, then script': {
    content:
      transfer +
      script(`def holder = new com.eviware.soapui.support.GroovyUtils(context).getXmlHolder('Send#Request')
        assert holder['${path}'] == 'moved'
        holder['${path}'] += ' on'
        holder.updateProperty()`) +
      send(
        'Send',
        '?',
        says('moved on') + asserting(`assert messageExchange.requestContent.contains('<more>EU</more>')`),
      ).replace('&lt;/op', '&lt;more>${#Project#region}&lt;/more>&lt;/op'),
  },
  JSON: {
    content:
      get('', asks('/json')) +
      script(`assert context.expand('\${Get#Response#$.url}|\${Get#Response#$.none}') == '/json|'
        assert steps.Get.testRequest.assertionStatus.toString() == 'VALID'`),
  },
  'JSON as XML': {
    content: get('', asserting(`assert !messageExchange.responseContentAsXml.contains('<url>')`)),
    fails: /The text is JSON/,
  },
  'JSON in an XmlHolder': {
    content:
      get('', asks('/json')) +
      script(`new com.eviware.soapui.support.GroovyUtils(context).getXmlHolder('Get#Response')`),
    fails: /The text is JSON/,
  },
  'called case': {
    content:
      script(`${login}login.setPropertyValue('role', 'admin')\nlogin.testSteps.Off.disabled = true`) +
      calling('As a copy', 'amy', 'PARALLELL') +
      script(
        `${login}assert context.expand('\${As a copy#out}') == 'amy admin' && !login.getPropertyValue('out')`,
        'Between',
      ) +
      calling('Itself', 'bob', 'SINGLETON_AND_WAIT') +
      script(
        `${login}assert [login.getPropertyValue('user'), login.getPropertyValue('out')] == ['bob', 'bob admin']`,
        'After',
      ),
  },
  'file of properties': {
    content:
      script(`assert steps.Values instanceof com.eviware.soapui.impl.wsdl.teststeps.WsdlPropertiesTestStep
        new File(context.expand('\${projectDir}/made.properties')).text = 'k=new\\nadded=too'`) +
      loading('made.properties') +
      send('Send', '${Values#k} ${Values#added}', says('new too')),
  },
  'missing file of properties': {
    content: script(`log.info 'lost.properties'`) + loading('lost.properties'),
    fails: /cannot be loaded from lost/,
  },
  'going on after a failure': {
    content:
      script('testRunner.testCase.failOnError = false') + send('Send', 'a', says('b')) + send('Still', 'c', says('c')),
    fails: /expected b/,
  },
  'time limit': {
    content:
      step('delay', 'Off', tags({ delay: 60_000 })) +
      send('Never', 'never') +
      tags({ tearDownScript: 'assert testCase' }),
    attributes: 'timeout="50"',
    fails: /longer than its time limit of 0.05 seconds/,
  },
  'time limit of a request': {
    content: send('Send', 'unanswered', says('a')) + send('Never', 'never'),
    attributes: 'timeout="500"',
    fails: /longer than its time limit of 0.5 seconds/,
  },
  'time limit that is kept': { content: send('Send', 'a', says('a')), attributes: 'timeout="200000"' },
};
