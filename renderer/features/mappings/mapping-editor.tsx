import { Ellipsis, Pencil, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { MappingInForce } from '#shared/contract/mappings';
import { isElementMapping, mappingKey, withMappings } from '#shared/mappings';
import { plural } from '#shared/text';
import type { Scope } from '#shared/workspace/scope';
import { call } from '../../state/connection';
import { useCall } from '../../state/use-call';
import { Button, Chip, IconButton, Input } from '../../ui/controls';
import { matcher } from '../../ui/lists';
import { showMenu } from '../../ui/menu';
import { Empty, Pending, SeverityIcon } from '../../ui/states';
import { notify } from '../../ui/toasts';
import { VirtualList, type RowProps } from '../../ui/virtual-list';
import { changeScope } from '../../state/documents';
import { pickPath } from '../../actions/pick-path';
import { useStamp } from '../../state/workspace';
import { useTarget } from '../../state/targets';
import { describeMapping, subjectOf, withoutNamespace } from './describe';
import { editMapping } from './mapping-dialog';

async function importMappings(id: string): Promise<void> {
  const file = await pickPath({ mode: 'file', title: 'Import mappings from a deployment descriptor' });
  if (file === undefined) return;
  const found = await call('mappings.import', { file });
  await addMappings(id, found, 'Imported');
}

/** Adds mappings to a file. It offers Undo, because a new mapping may replace an existing one. */
export async function addMappings(id: string, additions: Scope['mappings'] = [], verb: string): Promise<void> {
  let before: Scope['mappings'];
  await changeScope(id, ({ mappings }) => {
    before = mappings;
    return { mappings: withMappings(mappings, additions) };
  });
  notify(`${verb} ${plural(additions.length, 'mapping')}.`, {
    label: 'Undo',
    run: () =>
      changeScope(id, ({ mappings = [] }) => {
        // Other mappings may have been edited since, and stay as they are now.
        const keys = new Set(additions.map(mappingKey));
        const replaced = before?.filter((each) => keys.has(mappingKey(each))) ?? [];
        return { mappings: [...mappings.filter((each) => !keys.has(mappingKey(each))), ...replaced] };
      }),
  });
}

export function MappingEditor({ id, scope }: { id: string; scope: Scope }): ReactNode {
  const target = useTarget(id);
  const [filter, setFilter] = useState('');
  const { value: all, error } = useCall('mappings.list', { target }, { stamp: useStamp() });
  if (!all) return <Pending error={error} />;
  const matches = matcher(filter);
  const shown = filter
    ? all.filter(({ mapping, layer }) => matches(`${subjectOf(mapping)} ${layer}`.toLowerCase()))
    : all;
  const own = all.filter(({ from, overridden }) => from && !overridden).map(({ mapping }) => mapping);

  const exportMappings = async (): Promise<void> => {
    const file = await pickPath({ mode: 'save', title: 'Export as isd:mappings', suggestedName: 'mappings.xml' });
    if (file === undefined) return;
    await call('mappings.export', { mappings: own, file });
    notify(`Exported ${plural(own.length, 'mapping')}.`);
  };
  const remove = async ({ mapping, from }: MappingInForce): Promise<void> => {
    const owner = from?.id ?? id;
    await changeScope(owner, ({ mappings }) => ({
      mappings: mappings?.filter((each) => mappingKey(each) !== mappingKey(mapping)),
    }));
    notify(`Removed the mapping of ${withoutNamespace(subjectOf(mapping))}.`, {
      label: 'Undo',
      run: () => changeScope(owner, ({ mappings }) => ({ mappings: withMappings(mappings, [mapping]) })),
    });
  };
  const row = (entry: MappingInForce): RowProps => {
    const { mapping, layer, from, overridden, problem } = entry;
    const name = withoutNamespace(subjectOf(mapping));
    const owner = from && (from.layer === 'request' ? id : from.id);
    return {
      children: (
        <>
          <code
            className="cut"
            style={{ flex: '0 0 32%', textDecoration: overridden ? 'line-through' : undefined }}
            title={subjectOf(mapping)}
          >
            {isElementMapping(mapping) ? `<${name}>` : name}
          </code>
          <span className={`grow cut ${problem ? 'error' : 'dim'}`} title={problem ?? describeMapping(mapping)}>
            {problem ?? describeMapping(mapping)}
          </span>
          {problem && <SeverityIcon severity="error" />}
          <Chip tone={from && 'accent'} title={from?.name}>
            {layer === 'wsdl' ? 'WSDL' : layer}
          </Chip>
          {layer !== 'built-in' ? (
            <IconButton
              icon={Pencil}
              label={`${from ? 'Edit' : 'Amend'} ${name}`}
              onClick={() => editMapping(id, mapping, owner)}
            />
          ) : (
            <span className="fixed" style={{ width: 24 }} />
          )}
          {from ? (
            <IconButton
              icon={Trash2}
              label={`Remove ${name}`}
              onClick={() => remove({ ...entry, from: { ...from, id: owner } })}
            />
          ) : (
            <span className="fixed" style={{ width: 24 }} />
          )}
        </>
      ),
    };
  };
  return (
    <>
      <div className="toolbar line">
        <Input type="search" label="Find a mapping" placeholder="Find a mapping" value={filter} onChange={setFilter} />
        <Button onClick={() => editMapping(id, { element: '' })}>Add mapping</Button>
        <IconButton
          icon={Ellipsis}
          label="Import or export"
          onClick={(event) =>
            showMenu(event, [
              { label: 'Import from a descriptor…', run: () => importMappings(id) },
              { label: 'Export as isd:mappings…', run: exportMappings },
            ])
          }
        />
      </div>
      {!scope.mappings?.length && own.length === 0 && (
        <p className="banner dim">
          You have no mappings of your own here. A mapping types what the message and the WSDL leave untyped, or
          overrules them.
        </p>
      )}
      {shown.length === 0 ? (
        <Empty title="Nothing matches" />
      ) : (
        <VirtualList
          label="Mappings in force"
          count={shown.length}
          rowHeight={30}
          row={(index) => shown[index] && row(shown[index])}
        />
      )}
    </>
  );
}
