// The order of the layers, from the top. A file imports only from its own folder and from those in later rows.
// Folders in one row do not import each other. docs/architecture.md says what each is for.

const features = [
  ['request', 'steps', 'workspace', 'help', 'find'],
  ['bridge', 'settings'],
  ['runner', 'contract'],
  ['inspector', 'transfer'],
  ['header-editor', 'mocks', 'checks', 'proxy-wizard'],
  ['router', 'environments', 'form'],
  ['mappings', 'connection', 'samples', 'history'],
  ['doctor', 'problems'],
];

const soap = [['editing'], ['validation', 'security'], ['mime'], ['message'], ['mapping'], ['wsdl'], ['xsd'], ['xml']];

const within = (parent, rows) => rows.map((row) => row.map((folder) => `${parent}/${folder}`));

/** The two sides share nothing but `shared/`. */
export const layers = [
  within('electron', [
    ['main.ts', 'preload.ts'],
    ['hosts'],
    ['api'],
    ['samples', 'runner', 'mock', 'codegen'],
    ['importers', 'bridge'],
    ['groovy'],
    ['workspace'],
    ['checks', 'doctor'],
    ['exchange', 'sources'],
    ['settings', 'queries'],
    ['secrets'],
    ...within('soap', soap),
    ['sandbox', 'transport'],
    ['base'],
  ]),
  within('renderer', [
    ['main.tsx'],
    ['app'],
    ...within('features', features),
    ['parts'],
    ['actions'],
    ['editor'],
    ['state'],
    ['ui'],
  ]),
  [['shared']],
];

/** The only places that may import these packages. */
export const packageOwners = {
  saxes: ['electron/soap/xml'],
  'fast-xml-parser': ['electron/soap/xml'],
  electron: ['electron/hosts/desktop', 'electron/main.ts', 'electron/preload.ts'],
  soap: [],
};

/** Folders that may import none of Node's modules that do I/O. */
export const withoutIo = ['electron/soap', 'renderer', 'shared'];
