import type { HeaderList } from '#shared/http';

/** A sign of a stack: where to look, what to look for, how much it counts, and the sentence that reports it. */
type Clue = [where: 'head' | 'text', pattern: RegExp, weight: number, evidence: string];

const clues: Record<string, Clue[]> = {
  'ATL Server': [
    ['text', /SOAP Server Application Faulted/, 3, 'The fault string is "SOAP Server Application Faulted".'],
    ['text', /xmlns:snp=/, 2, "The service's prefix is snp."],
    ['text', /<SOAP:Envelope/, 1, "The envelope's prefix is SOAP."],
    ['text', /ATL Server generated/i, 3, 'A comment names ATL Server.'],
    ['text', /soapAction="#\w+"/, 2, 'Actions have the form "#Method".'],
  ],
  '.NET ASMX': [
    ['head', /^X-AspNet-Version:/im, 2, 'There is an X-AspNet-Version header.'],
    [
      'text',
      /<soap:Envelope xmlns:soap="[^"]+"(?: xmlns:\w+="[^"]+"){0,4} xmlns:xsi="[^"]+" xmlns:xsd="[^"]+">/,
      2,
      'The soap:Envelope declares xsi and then xsd, as XmlSerializer does.',
    ],
    [
      'text',
      /System\.Web\.Services|Server was unable to (process|read) request/,
      3,
      'The fault comes from System.Web.Services.',
    ],
    [
      'text',
      /microsoft\.com\/wsdl\/(mime\/textMatching|types)\//,
      3,
      "The WSDL declares one of ASMX's own namespaces.",
    ],
    ['text', /\.asmx"/i, 2, 'The address ends in .asmx.'],
  ],
  WCF: [
    [
      'text',
      /schemas\.datacontract\.org|schemas\.microsoft\.com\/(2003\/10\/Serialization|net\/2005\/12|ws\/2005\/12\/wsdl\/contract)/,
      4,
      "It uses WCF's namespaces.",
    ],
    ['text', /<s:Envelope xmlns:s="[^"]+"( xmlns:[au]="[^"]+")*><s:/, 1, "The envelope's prefix is s."],
    [
      'text',
      /xmlns:i="http:\/\/www\.w3\.org\/2001\/XMLSchema-instance"/,
      2,
      'The prefix of XML Schema instances is i.',
    ],
  ],
  'Apache Axis': [
    ['text', /xml\.apache\.org\/axis\/|created by Apache Axis/, 3, "It has Axis's own namespace or comment."],
    ['text', /<multiRef [^>]*soapenc:root="0"/, 3, 'Values are multiRef elements.'],
    [
      'text',
      /<soapenv:Envelope xmlns:soapenv="[^"]+" xmlns:xsd="[^"]+" xmlns:xsi="[^"]+">/,
      2,
      'The soapenv:Envelope declares xsd and then xsi.',
    ],
    ['text', /xmlns:apachesoap=/, 2, 'The WSDL declares the prefix apachesoap.'],
  ],
  'Apache Axis2': [
    ['text', /axis2\.apache\.org|org\.apache\.axis2|xmlns:ax\d+=/, 3, "It has Axis2's names or prefixes."],
  ],
  'Apache CXF': [
    ['text', /cxf\.apache\.org|org\.apache\.cxf|Fault occurred while processing/, 3, "It has CXF's names or words."],
  ],
  'Apache SOAP': [
    [
      'text',
      /No Deserializer found to deserialize|org\.apache\.soap\.|\/servlet\/rpcrouter/,
      3,
      "The fault is Apache SOAP's.",
    ],
    [
      'text',
      /<SOAP-ENV:Body>\s*<ns1:[\w.-]+ [^>]*SOAP-ENV:encodingStyle=/,
      2,
      'The encodingStyle is on the ns1 method element.',
    ],
  ],
  'JAX-WS': [
    ['text', /JAX-WS RI|com\.sun\.xml\.(internal\.)?ws/, 3, 'It names the JAX-WS reference implementation.'],
    ['text', /<S:Envelope xmlns:S=/, 2, "The envelope's prefix is S."],
  ],
  'PHP SoapServer': [
    ['head', /^X-Powered-By: *PHP/im, 3, 'X-Powered-By names PHP.'],
    ['text', /<SOAP-ENV:Envelope xmlns:SOAP-ENV="[^"]+" xmlns:ns1=/, 2, 'The SOAP-ENV:Envelope declares ns1 next.'],
    ['text', /SOAP-ERROR: /, 3, "The fault is PHP's."],
  ],
  NuSOAP: [['head', /^X-SOAP-Server: *NuSOAP/im, 6, 'X-SOAP-Server names NuSOAP.']],
  gSOAP: [
    ['head', /^Server: *gSOAP/im, 4, 'The Server header names gSOAP.'],
    [
      'text',
      /<SOAP-ENV:Envelope xmlns:SOAP-ENV="[^"]+" xmlns:SOAP-ENC="[^"]+" xmlns:xsi="[^"]+" xmlns:xsd=/,
      2,
      "The envelope declares its prefixes in gSOAP's order.",
    ],
  ],
  'SOAP::Lite': [
    ['head', /^SOAPServer: *SOAP::Lite/im, 4, 'The SOAPServer header names SOAP::Lite.'],
    ['text', /<s-gensym\d/, 3, 'Results have generated names such as s-gensym3.'],
  ],
  Spyne: [
    ['text', /<soap1[12]env:Envelope|xmlns:soap1[12]env=|spyne\.model/, 3, "It has Spyne's prefixes or namespaces."],
  ],
};

export interface StackGuess {
  stack: string | null;
  evidence: string[];
}

const minWeight = 2;
const searchedAtEachEnd = 100_000;

/** The stack that most likely wrote a response or a WSDL. With little to go on, or a tie, it names none. */
export function guessStack(text: string, headers: HeaderList = []): StackGuess {
  const places = {
    head: headers.map((header) => header.join(': ')).join('\n'),
    text:
      text.length > 2 * searchedAtEachEnd ? text.slice(0, searchedAtEachEnd) + text.slice(-searchedAtEachEnd) : text,
  };
  const [best, next] = Object.entries(clues)
    .map(([stack, all]) => {
      const found = all.filter(([where, pattern]) => pattern.test(places[where]));
      return {
        stack,
        weight: found.reduce((sum, [, , weight]) => sum + weight, 0),
        evidence: found.map(([, , , evidence]) => evidence),
      };
    })
    .sort((a, b) => b.weight - a.weight);
  return best && best.weight >= minWeight && best.weight !== next?.weight
    ? { stack: best.stack, evidence: best.evidence }
    : { stack: null, evidence: [] };
}
