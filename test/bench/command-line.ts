import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { corpus, lather } from '../support/paths';
import { listResponse, listWsdl } from './big-list';
import { describeCost, measureProcesses, report } from './measure';

export const largeWsdls = {
  Workday: 'wsdl/wasabi/workday.wsdl',
  NetSuite: 'wsdl/netsuite/2019.2/netsuite.wsdl',
  'e-conomic': 'wsdl/rubiii-wsdl/economic.wsdl',
};
const node = process.execPath;

export function inspect() {
  for (const [name, file] of Object.entries(largeWsdls)) {
    const path = join(corpus, file);
    const [ours, nodeSoap, zeep] = measureProcesses([
      [node, lather, 'inspect', path, '--offline', '--json'],
      [
        node,
        '-e',
        "require('soap').createClientAsync(process.argv[1]).then((client) => console.log(Object.keys(client).length))",
        path,
      ],
      ['/usr/bin/python3', '-c', 'import sys, zeep; zeep.Client(sys.argv[1])', path],
    ]);
    report(
      `inspect ${name}, time against node-soap`,
      ours.seconds / nodeSoap.seconds,
      0.5,
      `${describeCost(ours)} against ${describeCost(nodeSoap)}`,
    );
    report(`inspect ${name}, time against zeep`, ours.seconds / zeep.seconds, 1, `against ${describeCost(zeep)}`);
    report(`inspect ${name}, memory against node-soap`, ours.megabytes / nodeSoap.megabytes, 1, 'peak resident');
  }
}

export function decode(folder: string) {
  const [wsdl, small, large] = ['list.wsdl', 'small.xml', 'large.xml'].map((name) => join(folder, name));
  writeFileSync(wsdl, listWsdl());
  writeFileSync(small, listResponse(10));
  writeFileSync(large, listResponse(100));
  const peer =
    "require('soap').createClientAsync(process.argv[1]).then(({ wsdl }) => console.log(JSON.stringify(wsdl.xmlToObject(require('fs').readFileSync(process.argv[2], 'utf8')))))";
  const [ours, nodeSoap, tenfold] = measureProcesses(
    [
      [node, lather, 'decode', small, '--wsdl', wsdl, '--json'],
      [node, '-e', peer, wsdl, small],
      [node, lather, 'decode', large, '--wsdl', wsdl, '--json'],
    ],
    5,
  );
  report(
    'decode 10 MB, time against node-soap',
    ours.seconds / nodeSoap.seconds,
    0.6,
    `${describeCost(ours)} against ${describeCost(nodeSoap)}`,
  );
  report('decode 100 MB, time against 10 MB', tenfold.seconds / ours.seconds, 12, describeCost(tenfold));
}
