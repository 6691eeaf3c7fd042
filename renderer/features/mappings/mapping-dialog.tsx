import { Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Target } from '#shared/contract/method';
import { isElementMapping, mappingKey, withMappings } from '#shared/mappings';
import { foldersAbove, kindOf, serviceId, workspaceId } from '#shared/workspace/ids';
import type { FieldMapping, Mapping, TypeMapping } from '#shared/workspace/mapping';
import { call } from '../../state/connection';
import { useCall } from '../../state/use-call';
import { ScriptEditor } from '../../editor/script-editor';
import { Button, Checkbox, CommitInput, Field, IconButton, Input, Section, Select, Suggest } from '../../ui/controls';
import { Modal, showDialog, type Close } from '../../ui/dialogs';
import { removeAt, replaceAt } from '../../ui/lists';
import { changeScope, fileAt } from '../../state/documents';
import { useWorkspace } from '../../state/workspace';
import { targetOf } from '../../state/targets';
import { subjectOf } from './describe';

const kinds = [
  ['element', 'The type of an element'],
  ['struct', 'A struct type'],
  ['array', 'An array type'],
  ['map', 'An Apache map type'],
  ['literal-xml', 'A literal XML type'],
  ['simple', 'A simple type'],
  ['script', 'A type with a codec of your own'],
] as const;

const scriptTemplate = `// From the text on the wire to the value that you see and check.
function decode(text) {
  return text;
}

// And back.
function encode(value) {
  return value;
}
`;

/** The names of the types that the target can use, followed by their array types. */
export function useTypeNames(target: Target): string[] {
  const listed = useCall('mappings.list', { target }).value ?? [];
  const names = [
    ...new Set(
      listed.flatMap(({ mapping }) =>
        isElementMapping(mapping) || mapping.type.startsWith('soapenc:') ? [] : mapping.type,
      ),
    ),
  ];
  return [...names, ...names.map((name) => `${name}[]`)];
}

/** The files that can hold a mapping made at `id`. A request's service comes first, because it is the usual place. */
export function ownersFor(id: string): [id: string, label: string][] {
  const { byId } = useWorkspace.getState();
  const service = byId.get(serviceId(fileAt('request', id)?.service ?? ''))?.id;
  const labelOf = (each: string): string =>
    each === id && fileAt('request', id) ? 'This request' : `The ${kindOf(each)} ${byId.get(each)?.name}`;
  const owners = new Set([...(service ? [service] : []), id, ...foldersAbove(id).reverse(), workspaceId]);
  return [...owners].map((each) => [each, labelOf(each)]);
}

function Fields({
  fields,
  onChange,
  types,
}: {
  fields: FieldMapping[];
  onChange: (fields: FieldMapping[]) => void;
  types: string[];
}): ReactNode {
  return (
    <Section
      title="Fields"
      actions={<Button onClick={() => onChange([...fields, { name: '', type: 'xsd:string' }])}>Add field</Button>}
    >
      {fields.map((field, index) => {
        const change = (changes: Partial<FieldMapping>): void => onChange(replaceAt(fields, index, changes));
        return (
          <div key={index} className="line">
            <Input
              label="Field name"
              placeholder="Name"
              mono
              value={field.name}
              onChange={(name) => change({ name: name.trim() })}
            />
            <Suggest
              label="Field type"
              placeholder="Type as declared"
              suggestions={types}
              value={field.type ?? ''}
              onChange={(type) => change({ type: type.trim() || undefined })}
            />
            <CommitInput
              label="Aliases"
              placeholder="Aliases"
              mono
              value={field.aliases?.join(', ') ?? ''}
              onChange={(text) => change({ aliases: text.match(/[^\s,]+/g) ?? undefined })}
            />
            <span className="fixed">
              <Checkbox checked={field.nilAsEmpty === true} onChange={(on) => change({ nilAsEmpty: on || undefined })}>
                nil as empty
              </Checkbox>
            </span>
            <IconButton
              icon={Trash2}
              label={`Remove ${field.name || 'this field'}`}
              onClick={() => onChange(removeAt(fields, index))}
            />
          </div>
        );
      })}
    </Section>
  );
}

function MappingDialog({
  id,
  original,
  from,
  close,
}: {
  id: string;
  original: Mapping;
  from?: string;
  close: Close;
}): ReactNode {
  const [target] = useState(() => targetOf(id, ''));
  const [owners] = useState(() => ownersFor(id));
  const [owner, setOwner] = useState(from ?? owners[0]?.[0] ?? id);
  const [kind, setKind] = useState<'element' | TypeMapping['codec']>(
    isElementMapping(original) ? 'element' : original.codec,
  );
  const [name, setName] = useState(subjectOf(original));
  const [type, setType] = useState((isElementMapping(original) ? original.as : original.of) ?? '');
  const [fields, setFields] = useState(isElementMapping(original) ? [] : (original.fields ?? []));
  const [script, setScript] = useState((isElementMapping(original) ? undefined : original.script) ?? scriptTemplate);
  const [options, setOptions] = useState<Pick<Mapping, 'nilAsEmpty' | 'encodingStyle' | 'operation'>>({
    nilAsEmpty: original.nilAsEmpty,
    encodingStyle: original.encodingStyle,
    operation: original.operation,
  });
  const types = useTypeNames(target);
  const typeLabel = {
    element: 'Type',
    array: 'Type of its items',
    simple: 'Read as',
    script: 'On the wire',
    struct: undefined,
    map: undefined,
    'literal-xml': undefined,
  }[kind];

  const changeKind = (chosen: typeof kind): void => {
    setKind(chosen);
    // A type left over from another kind of mapping would override the wire type that the WSDL declares.
    if (chosen === 'script') setType('');
  };
  const save = async (): Promise<void> => {
    const kept = isElementMapping(original) === (kind === 'element') ? original : {};
    const typeName = (typeLabel && type.trim()) || undefined;
    const namedFields = fields.filter((field) => field.name);
    const mapping: Mapping =
      kind === 'element'
        ? { ...kept, element: name.trim(), as: typeName, ...options }
        : {
            ...kept,
            type: name.trim(),
            codec: kind,
            fields: kind === 'struct' && namedFields.length > 0 ? namedFields : undefined,
            of: typeName,
            script: kind === 'script' ? script : undefined,
            ...options,
          };
    await call('mappings.check', { target, mappings: [mapping] });
    await changeScope(owner, ({ mappings }) => ({ mappings: withMappings(mappings, [mapping]) }));
    if (from && (from !== owner || mappingKey(original) !== mappingKey(mapping))) {
      await changeScope(from, ({ mappings }) => ({
        mappings: mappings?.filter((each) => mappingKey(each) !== mappingKey(original)),
      }));
    }
    close();
  };
  return (
    <Modal
      title={from ? 'Edit the mapping' : 'New mapping'}
      size="wide"
      close={close}
      submit={{
        label: 'Save',
        run: save,
        disabled: !name.trim() || (kind === 'element' && !type.trim() && !options.nilAsEmpty),
      }}
    >
      <Field label="What it defines">
        <Select value={kind} options={kinds} onChange={changeKind} />
      </Field>
      <Field
        label={kind === 'element' ? 'Element name' : 'Type name'}
        hint="A name by itself matches in any namespace. Write {namespace}Name for just one."
      >
        <Input mono value={name} onChange={setName} />
      </Field>
      {typeLabel && (
        <Field label={typeLabel}>
          <Suggest
            placeholder={
              kind === 'script' ? 'As the WSDL has it, or else xsd:string' : 'xsd:int, {urn:shop}Item or xsd:string[]'
            }
            suggestions={types}
            value={type}
            onChange={setType}
          />
        </Field>
      )}
      {kind === 'struct' && <Fields fields={fields} onChange={setFields} types={types} />}
      {kind === 'script' && (
        <div className="script-box">
          <ScriptEditor label="Codec" kind="codec" value={script} onChange={setScript} />
        </div>
      )}
      {(kind === 'element' || kind === 'array') && (
        <div className="field">
          <span />
          <Checkbox
            checked={options.nilAsEmpty === true}
            onChange={(on) => setOptions({ ...options, nilAsEmpty: on || undefined })}
          >
            Read nil as an empty array
          </Checkbox>
        </div>
      )}
      <Field label="Encoding style">
        <Select
          value={options.encodingStyle}
          options={[
            [undefined, 'Both'],
            ['encoded', 'SOAP encoding'],
            ['literal', 'Literal'],
          ]}
          onChange={(encodingStyle) => setOptions({ ...options, encodingStyle })}
        />
      </Field>
      <Field label="Operation">
        <Input
          mono
          placeholder="All operations"
          value={options.operation ?? ''}
          onChange={(operation) => setOptions({ ...options, operation: operation.trim() || undefined })}
        />
      </Field>
      <Field label="Where it is kept">
        <Select value={owner} options={owners} onChange={setOwner} />
      </Field>
    </Modal>
  );
}

/** `from` is the file that holds the mapping now, if it is one of the user's. */
export function editMapping(id: string, original: Mapping, from?: string): Promise<undefined> {
  return showDialog((close) => <MappingDialog id={id} original={original} from={from} close={close} />);
}
