import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { run } from '../support/cli';
import { serveMock } from '../support/mocks';
import { hasStacks } from '../support/stacks';
import { documentWsdl, field, load, schema, sequence } from '../support/soap';

const sample = (name: string) => readFileSync(`electron/samples/${name}.wsdl`, 'utf8');

async function mocks() {
  const lines = schema(sequence(field('sku') + field('count', 'xsd:int'), 'Line'));
  const orders = await load(documentWsdl(field('line', 't:Line'), '<xsd:include schemaLocation="types/lines.xsd"/>'), {
    'types/lines.xsd': lines,
  });
  const unknown = { name: 'Unknown', fault: { reason: 'No {{request.values.symbol}}' } };
  const known = { name: 'Known', values: { return: { symbol: '{{request.values.symbol}}', price: 1.5 } } };
  const matches = [{ xpath: '//*:symbol', equals: 'NONE', response: 'Unknown' }];
  const started = await Promise.all([
    serveMock(orders, { validate: true, requireAction: true }),
    serveMock(sample('stockquote'), {
      validate: true,
      operations: [
        { operation: 'quoteForSymbol', dispatch: 'match', matches, default: 'Known', responses: [known, unknown] },
      ],
    }),
    serveMock(sample('ultramax')),
  ]);
  return started.map(({ url }) => `${url}?wsdl`);
}

const expected = {
  line: { sku: expect.any(String), count: expect.any(Number) },
  quotes: [
    { symbol: 'A&B', price: 1.5 },
    { symbol: 'A&B', price: 1.5 },
  ],
  fault: 'No NONE',
  age: expect.any(Number),
};

const zeep = `
import json, sys, zeep
from zeep.helpers import serialize_object

class Loopback(zeep.Transport):
    def load(self, url):
        assert url.startswith('http://127.0.0.1:'), url
        return super().load(url)

def client(wsdl):
    transport = Loopback()
    transport.session.trust_env = False
    return zeep.Client(wsdl, transport=transport)

orders, quotes, ultramax = map(client, sys.argv[1:])
ports = [quotes.bind(service.name, port) for service in quotes.wsdl.services.values() for port in service.ports]
try:
    quotes.service.quoteForSymbol('NONE')
except zeep.exceptions.Fault as error:
    fault = error.message
print(json.dumps(serialize_object({
    'line': orders.service.op({'sku': 'a', 'count': 1}),
    'quotes': [port.quoteForSymbol('A&B') for port in ports],
    'fault': fault,
    'age': ultramax.service.GetUser().Age,
})))`;

const php = `
$client = fn ($index, $version = SOAP_1_1) => new SoapClient($argv[$index], ['cache_wsdl' => WSDL_CACHE_NONE, 'soap_version' => $version]);
try {
    $client(2)->quoteForSymbol(['symbol' => 'NONE']);
} catch (SoapFault $error) {
    $fault = $error->getMessage();
}
echo json_encode([
    'line' => $client(1)->op(['line' => ['sku' => 'a', 'count' => 1]])->line,
    'quotes' => array_map(fn ($version) => $client(2, $version)->quoteForSymbol(['symbol' => 'A&B'])->return, [SOAP_1_1, SOAP_1_2]),
    'fault' => $fault,
    'age' => $client(3)->GetUsers('a')[0]->Age,
]);`;

describe("a mock's WSDL is loaded, with its imports, and called", () => {
  test.skipIf(!existsSync('/usr/lib/python3/dist-packages/zeep'))('by zeep', async () => {
    const { stdout, stderr } = await run('/usr/bin/python3', ['-W', 'ignore', '-c', zeep, ...(await mocks())]);
    expect(stderr).toBe('');
    expect(JSON.parse(stdout)).toEqual(expected);
  });

  test.skipIf(!hasStacks('php'))("by PHP's SoapClient", async () => {
    const { stdout, stderr } = await run('php', ['-r', php, ...(await mocks())]);
    expect(stderr).toBe('');
    expect(JSON.parse(stdout)).toEqual(expected);
  });
});
