import { Pencil, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Target } from '#shared/contract/method';
import { LatherError } from '#shared/errors';
import { serviceId } from '#shared/workspace/ids';
import type { Method, Parameter, Router } from '#shared/workspace/service';
import { Button, Field, IconButton, Input, Section, Select, Suggest } from '../../ui/controls';
import { Modal, showDialog, type Close } from '../../ui/dialogs';
import { removeAt, replaceAt } from '../../ui/lists';
import { notify } from '../../ui/toasts';
import { withoutNamespace } from '../mappings/describe';
import { useTypeNames } from '../mappings/mapping-dialog';
import { regenerate } from '../../actions/requests';
import { edit, fileAt } from '../../state/documents';

const styles = [
  ['soap', 'SOAP encoding'],
  ['literal-xml', 'Literal XML'],
] as const;

/**
 * Returns the method without its blank parameters. It throws for a name that XML does not allow, so that no such name
 * is saved.
 */
export function checkedMethod({ parameters = [], ...method }: Method): Method {
  const named = parameters.filter(({ name }) => name !== '');
  const wrong = [method, ...named].find(({ name }) => !/^[\p{L}_][\p{L}\p{N}_.-]*$/u.test(name));
  if (wrong)
    throw new LatherError(
      'invalid-value',
      `"${wrong.name}" cannot be the name of a method or a parameter.`,
      'A name starts with a letter or _, and has no spaces or colons.',
    );
  return { ...method, parameters: named };
}

export function MethodFields({
  method,
  onChange,
  target,
}: {
  method: Method;
  onChange: (method: Method) => void;
  target: Target;
}): ReactNode {
  const types = useTypeNames(target);
  const { parameters = [], encodingStyle = 'soap' } = method;
  const setParameters = (changed: Parameter[]): void => onChange({ ...method, parameters: changed });
  return (
    <>
      <Field label="Method">
        <Input mono value={method.name} onChange={(name) => onChange({ ...method, name: name.trim() })} />
      </Field>
      <Field label="Encoding style">
        <Select
          value={encodingStyle}
          options={styles}
          onChange={(style) => onChange({ ...method, encodingStyle: style })}
        />
      </Field>
      <Field label="SOAP action">
        <Input
          mono
          placeholder="Empty, which most routers ignore"
          value={method.action ?? ''}
          onChange={(action) => onChange({ ...method, action: action || undefined })}
        />
      </Field>
      <Section
        title="Parameters"
        hint={parameters.length === 0 && 'None. Their values are filled in afterwards, in the request.'}
        actions={
          <Button onClick={() => setParameters([...parameters, { name: '', type: 'xsd:string' }])}>
            Add parameter
          </Button>
        }
      >
        {parameters.map((parameter, index) => {
          const change = (changes: Partial<Parameter>): void => setParameters(replaceAt(parameters, index, changes));
          const style = parameter.encodingStyle ?? encodingStyle;
          return (
            <div key={index} className="line">
              <Input
                label="Parameter name"
                placeholder="Name"
                mono
                value={parameter.name}
                onChange={(name) => change({ name: name.trim() })}
              />
              <Suggest
                label="Parameter type"
                style={{ flexShrink: 0.55 }}
                placeholder="xsd:string"
                suggestions={types}
                disabled={style === 'literal-xml'}
                value={parameter.type ?? ''}
                onChange={(type) => change({ type: type.trim() || undefined })}
              />
              <Select
                label="Parameter style"
                value={style}
                options={styles}
                onChange={(chosen) => change({ encodingStyle: chosen === encodingStyle ? undefined : chosen })}
              />
              <IconButton
                icon={Trash2}
                label={`Remove ${parameter.name || 'this parameter'}`}
                onClick={() => setParameters(removeAt(parameters, index))}
              />
            </div>
          );
        })}
      </Section>
    </>
  );
}

function MethodDialog({ id, name, close }: { id: string; name?: string; close: Close<string> }): ReactNode {
  const router = fileAt('service', id)?.router;
  const methods = router?.methods ?? [];
  const index = methods.findIndex((each) => each.name === name);
  const [method, setMethod] = useState<Method>({
    encodingStyle: router?.encodingStyle,
    ...(methods[index] ?? { name: name ?? '' }),
  });
  const save = (): void => {
    const checked = checkedMethod(method);
    if (router)
      edit<'service'>(id, {
        router: { ...router, methods: index < 0 ? [...methods, checked] : methods.with(index, checked) },
      });
    close(checked.name);
  };
  return (
    <Modal
      title={name ?? 'New method'}
      size="wide"
      close={close}
      submit={{ label: 'Save', run: save, disabled: !method.name }}
    >
      <MethodFields method={method} onChange={setMethod} target={{ id }} />
    </Modal>
  );
}

const editMethod = (id: string, name?: string): Promise<string | undefined> =>
  showDialog<string>((close) => <MethodDialog id={id} name={name} close={close} />);

/** Edits the method that a request calls, and writes its envelope to match. */
export async function editParameters(id: string): Promise<void> {
  const request = fileAt('request', id);
  const operation = await editMethod(serviceId(request?.service ?? ''), request?.operation);
  if (operation === undefined) return;
  edit<'request'>(id, { operation });
  await regenerate(id, false);
}

function describeParameter({ name, type, encodingStyle }: Parameter): string {
  if (encodingStyle === 'literal-xml') return `${name}: literal XML`;
  return `${name}: ${withoutNamespace(type ?? 'xsd:string')}`;
}

export function MethodList({ id, router }: { id: string; router: Router }): ReactNode {
  const { methods = [] } = router;
  const change = (changes: Partial<Router>): void => edit<'service'>(id, { router: { ...router, ...changes } });
  const remove = (index: number): void => {
    change({ methods: removeAt(methods, index) });
    const removed = methods.slice(index, index + 1);
    const restore = (): void => {
      // The router may have been edited since.
      const now = fileAt('service', id)?.router ?? router;
      edit<'service'>(id, { router: { ...now, methods: (now.methods ?? []).toSpliced(index, 0, ...removed) } });
    };
    notify(`Removed ${methods[index]?.name}.`, { label: 'Undo', run: restore });
  };
  return (
    <div className="page stack">
      <Section title="Router">
        <Field label="Target object URI" hint="The namespace of each method, on which the router dispatches.">
          <Input mono value={router.namespace} onChange={(namespace) => change({ namespace })} />
        </Field>
        <Field label="SOAP version">
          <Select
            value={router.soapVersion ?? '1.1'}
            options={[
              ['1.1', '1.1'],
              ['1.2', '1.2'],
            ]}
            onChange={(soapVersion) => change({ soapVersion })}
          />
        </Field>
      </Section>
      <Section title="Methods" actions={<Button onClick={() => editMethod(id)}>Add method</Button>}>
        {methods.map(({ name, parameters }, index) => (
          <div key={index} className="line">
            <code className="grow cut">
              {name}
              <span className="dim">
                ({parameters?.map(describeParameter).join(', ') ?? 'parameters not yet known'})
              </span>
            </code>
            <IconButton icon={Pencil} label={`Edit ${name}`} onClick={() => editMethod(id, name)} />
            <IconButton icon={Trash2} label={`Remove ${name}`} onClick={() => remove(index)} />
          </div>
        ))}
      </Section>
    </div>
  );
}
