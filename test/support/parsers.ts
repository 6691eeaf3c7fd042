import { gzipSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import { z } from 'zod';
import { defaultLimits as limits } from '#shared/limits';
import { withoutPlaceholders } from '#shared/templates';
import { examineMessage } from '../../electron/doctor/examine';
import { expand } from '../../electron/settings/expand';
import { parseRepairRules, repairMessage } from '../../electron/doctor/repair';
import { readSavedMessage } from '../../electron/sources/saved-message';
import { Masker } from '../../electron/secrets/masker';
import { readImport } from '../../electron/importers/read-import';
import { splitCommands } from '../../electron/importers/shell-words';
import { parseContentType } from '../../electron/soap/mime/content-type';
import { unpack } from '../../electron/soap/mime/unpack';
import { withoutBrowserView } from '../../electron/soap/xml/browser-view';
import { decodeXmlBytes } from '../../electron/soap/xml/charset';
import { descendants } from '../../electron/soap/xml/element';
import { formatXml } from '../../electron/soap/xml/format';
import { innerXml, textContent } from '../../electron/soap/xml/fragment';
import { readDefinitionXml } from '../../electron/soap/xml/read-definition';
import { readMessageXml } from '../../electron/soap/xml/read-message';
import { readXlsx } from '../../electron/workspace/tables/xlsx';
import { parseYaml } from '../../electron/workspace/yaml-file';
import { decode, documentWsdl, encoded, field, orderFields, orderTypes, registryFor } from './soap';
import { properties, readProject, send, soapInterface, suite, testCase } from './soapui';

/** A reader of foreign text, and valid input for it. Each `¦` marks a place where long text is put to the test. */
interface Parser {
  sample: string;
  read: (text: string) => unknown;
}

const bytesOf = (text: string) => Buffer.from(text, 'latin1');

const message = `¦<?xml version="1.0"?>${encoded(
  '<a href="#1"/><n xsi:type="xsd:decimal">1.¦5</n><list enc:arrayType="xsd:int[¦2]"><i enc:position="[1]">7</i></list><b ¦c="¦d">x&amp;¦<![CDATA[<]]><!-- c --></b>',
  '<multiRef id="1" xsi:type="t:Node"><next href="#1"/></multiRef>',
)}`;

const mime =
  '¦--b\r\nContent-Type: text/xml; charset=utf-8\r\nContent-ID: <root>¦\r\n\r\n<a href="cid:x">¦</a>\r\n--b\r\n' +
  'Content-ID: <x>\r\nContent-Transfer-Encoding: quoted-printable\r\n\r\na=3D=\r\n¦b\r\n--b--\r\n';

const variables = new Map([
  ['a', { value: '<&"{{b}}', template: true }],
  ['b', { value: ']]>' }],
]);

const relationships = (...targets: [type: string, target: string][]) =>
  `<Relationships>${targets.map(([type, target]) => `<Relationship Id="${type}" Type="x/${type}" Target="${target}"/>`).join('')}</Relationships>`;

/** One text serves as the sheet, the strings and the styles, each of which looks only at its own elements. */
export const workbook = (parts: string, level: 0 | 9 = 0) =>
  Buffer.from(
    zipSync(
      {
        '_rels/.rels': strToU8(relationships(['officeDocument', 'book.xml'])),
        '_rels/book.xml.rels': strToU8(
          relationships(['worksheet', 'all.xml'], ['sharedStrings', 'all.xml'], ['styles', 'all.xml']),
        ),
        'book.xml': strToU8('<workbook xmlns:r="r"><sheets><sheet name="S" r:id="worksheet"/></sheets></workbook>'),
        'all.xml': strToU8(parts),
      },
      { level, mtime: new Date(2020, 0) },
    ),
  );

const sheet =
  '<all><si><t>name¦</t></si><numFmts><numFmt numFmtId="164" formatCode="¦yyyy-mm-dd"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/></cellXfs>' +
  '<sheetData><row r="1"><c r="A1" t="s"><v>0</v></c></row><row r="2"><c r="¦A2" s="1"><v>45000.5</v></c></row><row><c><v>1.¦5</v></c></row></sheetData></all>';

const curl = `curl -u a:b -H 'SOAPAction: "¦x"' ¦--data-binary @- http://service.invalid/¦ -d $'\\x41¦' -d "$A¦" <<EOF\n<a>¦</a>\nEOF\n`;

export const parsers: Record<string, Parser> = {
  'the strict XML reader': {
    sample: message,
    read(text) {
      const { root } = readMessageXml(text);
      return root && [formatXml(root), innerXml(root), textContent(root)];
    },
  },
  'the tolerant XML reader': {
    sample: `¦<!DOCTYPE a [¦<!ENTITY b "c">]>${documentWsdl(`${orderFields}¦${field('x', 'xsd:int', '¦')}`, orderTypes)}¦`,
    read(text) {
      const { root } = readDefinitionXml(text);
      return root && Array.from(descendants(root), (each) => [each.attributes, each.text]);
    },
  },
  'browser views': { sample: '<?xml version="1.0"?>\n- <a>\n¦  <b>x & y</b>\n¦</a>', read: withoutBrowserView },
  charsets: {
    sample: '¦<?xml version="1.0" encoding="¦utf-8"?><a>\x8eR\x93c¦</a>',
    read: (text) => decodeXmlBytes(bytesOf(text)),
  },
  'the decoder': { sample: message, read: (text) => decode(text) },
  'the doctor': {
    sample: message,
    async read(text) {
      const [wire, contract] = [{ body: Buffer.from(text) }, { registry: registryFor(), limits }];
      return [await examineMessage(wire, contract), await repairMessage(wire, contract, parseRepairRules('all'))];
    },
  },
  masking: { sample: `${message}… s3cret¦`, read: (text) => new Masker(['s3cret', '0 a']).xml(text) },
  MIME: {
    sample: mime,
    read: (text) => [unpack(bytesOf(text)), unpack(bytesOf(text), 'multipart/related; boundary=b')],
  },
  'content types': { sample: 'multipart/related; ¦type="text/xml¦"; boundary=¦b', read: parseContentType },
  'HTTP captures': {
    sample: `¦HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\nContent-Encoding: gzip\r\nA: ¦b\r\n\r\n18\r\n${gzipSync('<a/>').toString('latin1')}\r\n¦0\r\n\r\n`,
    read: (text) => readSavedMessage(bytesOf(text), limits),
  },
  templates: {
    sample: '<a b="{{a}}¦">{{{b}}}¦{{$now +1d yyyy¦}}{{$random 1 9}}<![CDATA[{{b}}]]><!--{{c}}--></a>',
    read: (text) => [
      withoutPlaceholders(text),
      ...(['xml', 'text', 'xpath', 'address'] as const).map((place) =>
        expand(place === 'xml' ? text : text.replace('{{c}}', ''), variables, place),
      ),
    ],
  },
  'shell words': { sample: curl, read: splitCommands },
  'curl commands': { sample: `¦${curl}`, read: (text) => readImport({ bytes: Buffer.from(text) }, limits) },
  'SoapUI expansions': {
    sample: '${#Project#a}¦${#Project#${#Project#b}¦}$${x}${=¦1}${One#Response#//a[1]¦}${#Project#c#//b}',
    read: (text) =>
      readProject(
        soapInterface('http://service.invalid/') +
          properties({ a: '${#Project#b}', b: 'a', c: '<b>1</b>' }) +
          suite('S', testCase('C', send('One', '') + send('Two', text))),
      ),
  },
  'xlsx parts': { sample: sheet, read: (text) => readXlsx('a.xlsx', workbook(text), undefined, limits) },
  'xlsx archives': {
    sample: workbook(sheet.replaceAll('¦', '')).toString('latin1').replaceAll('¦', '\u01a6'),
    read: (text) => readXlsx('a.xlsx', bytesOf(text), undefined, limits),
  },
  YAML: {
    sample: 'name: ¦a\nlist: &l [1, {b: "c"}]\nagain: *l\nenvelope: |\n  <a>¦</a>\n',
    read: (text) => parseYaml(text, z.unknown(), 'a.yaml'),
  },
};
