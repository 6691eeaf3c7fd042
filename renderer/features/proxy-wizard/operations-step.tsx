import { useState, type ReactNode } from 'react';
import type { WsdlPreview } from '#shared/contract/definitions';
import { Checkbox, Chip, Input } from '../../ui/controls';
import { matcher, sortedById } from '../../ui/lists';
import { VirtualList, type RowProps } from '../../ui/virtual-list';
import { styleOf } from '../../state/sidebar-tree';

/** The chosen operations of each binding. */
export type Chosen = ReadonlyMap<string, ReadonlySet<string>>;

/** Chooses every operation, except in a binding that only repeats an earlier one, as for the other SOAP version. */
export function defaultChoice({ bindings }: WsdlPreview): Chosen {
  const seen = new Set<string>();
  return new Map(
    bindings.map(({ name, operations }) => {
      const ids = operations.map(({ id }) => id);
      const key = ids.toSorted().join();
      const repeats = seen.has(key);
      seen.add(key);
      return [name, new Set(repeats ? [] : ids)];
    }),
  );
}

export function OperationsStep({
  preview,
  chosen,
  onChange,
}: {
  preview: WsdlPreview;
  chosen: Chosen;
  onChange: (chosen: Chosen) => void;
}): ReactNode {
  const [filter, setFilter] = useState('');
  const matches = matcher(filter);
  const set = (binding: string, ids: readonly string[], on: boolean): void => {
    const changed = new Set(chosen.get(binding));
    for (const id of ids) {
      if (on) changed.add(id);
      else changed.delete(id);
    }
    onChange(new Map(chosen).set(binding, changed));
  };
  const rows = preview.bindings.flatMap((binding): (() => RowProps)[] => {
    const chosenIds = chosen.get(binding.name) ?? new Set();
    const listed = sortedById(binding.operations).filter(({ id, documentation }) =>
      matches(`${id} ${documentation ?? ''}`.toLowerCase()),
    );
    const heading = (): RowProps => ({
      style: { background: 'var(--side)' },
      children: (
        <>
          <Checkbox
            checked={listed.some(({ id }) => chosenIds.has(id))}
            onChange={(on) =>
              set(
                binding.name,
                listed.map(({ id }) => id),
                on,
              )
            }
          >
            <strong className="cut">{binding.ports.map(({ name }) => name).join(', ') || binding.name}</strong>
          </Checkbox>
          <Chip>{styleOf(binding)}</Chip>
          <span className="grow dim fixed" style={{ textAlign: 'right' }}>
            {chosenIds.size} of {binding.operations.length}
          </span>
        </>
      ),
    });
    const operations = listed.map(({ id, documentation }) => (): RowProps => ({
      title: documentation,
      style: { paddingLeft: 'var(--space-32)', gap: 'var(--space-12)' },
      children: (
        <>
          <Checkbox checked={chosenIds.has(id)} onChange={(on) => set(binding.name, [id], on)}>
            <span className="cut">{id}</span>
          </Checkbox>
          <span className="grow cut dim">{documentation}</span>
        </>
      ),
    }));
    return [heading, ...operations];
  });
  return (
    <>
      {preview.documentation && (
        <p className="dim cut" title={preview.documentation}>
          {preview.documentation}
        </p>
      )}
      <Input
        type="search"
        label="Filter the operations"
        placeholder="Filter the operations"
        value={filter}
        onChange={setFilter}
      />
      <div className="fill framed">
        <VirtualList label="Ports and operations" count={rows.length} rowHeight={28} row={(index) => rows[index]?.()} />
      </div>
      {preview.unsupportedBindings.length > 0 && (
        <p
          className="dim cut"
          title={preview.unsupportedBindings.map(({ name, reason }) => `${name}: ${reason}`).join('\n')}
        >
          Not SOAP over HTTP, and so not offered: {preview.unsupportedBindings.map(({ name }) => name).join(', ')}
        </p>
      )}
    </>
  );
}
