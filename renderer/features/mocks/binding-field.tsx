import type { ReactNode } from 'react';
import { serviceId } from '#shared/workspace/ids';
import type { MockFile, MockOperation } from '#shared/workspace/mock';
import { changeTab } from '../../state/tabs';
import { Field, Select } from '../../ui/controls';
import { useOutlines } from '../../state/outlines';
import { changeOperation, operationIn, paneOf } from './editing';

/** Chooses the binding that an operation's responses are for. It is shown only if there is a choice. */
export function BindingField({
  id,
  mock,
  operation: listed,
}: {
  id: string;
  mock: MockFile;
  operation: MockOperation;
}): ReactNode {
  const { operation, binding } = listed;
  const bindings = useOutlines((state) => state.outlines[serviceId(mock.service ?? '')]?.bindings) ?? [];
  const names = bindings
    .filter(({ operations }) => operations.some((each) => each.id === operation))
    .map(({ name }) => name);
  if (names.length < 2 && binding === undefined) return null;

  // A binding that has its own responses is not offered, because these responses would replace them.
  const offered = [...new Set([undefined, ...names, binding])].filter(
    (each) => each === binding || !operationIn(mock, { operation, binding: each }),
  );
  const choose = (chosen: string | undefined): void => {
    changeOperation(id, listed, () => ({ binding: chosen }));
    changeTab(id, { pane: paneOf({ operation, binding: chosen }) });
  };
  return (
    <Field label="Binding">
      <Select
        value={binding}
        options={offered.map((each) => [each, each ?? 'Any that has no responses of its own'])}
        onChange={choose}
      />
    </Field>
  );
}
