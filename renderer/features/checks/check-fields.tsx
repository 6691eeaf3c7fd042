import type { ReactNode } from 'react';
import { shorten } from '#shared/text';
import type { Check, CheckOf } from '#shared/workspace/checks';
import { ScriptEditor } from '../../editor/script-editor';
import { Button, CommitInput, Field, Select } from '../../ui/controls';
import { askText } from '../../ui/dialogs';
import { ListField, Switch, TextField } from '../../parts/fields';
import { TemplateInput } from '../../parts/template-input';
import { parseNumber } from '../../parts/parse';
import { ComparisonFields } from './comparison-fields';
import { JsonFields, VariableFields } from './data-fields';

interface FieldsProps<Type extends Check['type'] = Check['type']> {
  check: CheckOf<Type>;
  onChange: (check: Check) => void;
  /** Takes a snapshot of the response. It is undefined while there is no response. */
  onSnapshot?: () => unknown;
}

function Flag({ on, set, children }: { on?: boolean; set: (on?: true) => void; children: string }): ReactNode {
  return (
    <Switch checked={on ?? false} onChange={(checked) => set(checked || undefined)}>
      {children}
    </Switch>
  );
}

function SearchFields({ check, onChange }: FieldsProps<'contains' | 'matches'>): ReactNode {
  return (
    <>
      <div className="line">
        {check.type === 'contains' ? (
          <TemplateInput
            label="Text"
            placeholder="Text anywhere in the response"
            value={check.text}
            onChange={(text) => onChange({ ...check, text })}
          />
        ) : (
          <TemplateInput
            label="Pattern"
            placeholder="A regular expression"
            value={check.pattern}
            onChange={(pattern) => onChange({ ...check, pattern })}
          />
        )}
      </div>
      <div className="line wrap" style={{ columnGap: 'var(--space-16)' }}>
        <Flag on={check.not} set={(not) => onChange({ ...check, not })}>
          Must not occur
        </Flag>
        <Flag on={check.ignoreCase} set={(ignoreCase) => onChange({ ...check, ignoreCase })}>
          Ignore case
        </Flag>
      </div>
    </>
  );
}

function QueryFields({ check, onChange }: FieldsProps<'xpath' | 'xquery'>): ReactNode {
  const textArea = (label: string, placeholder: string, value: string, set: (text: string) => void): ReactNode => (
    <Field label={label}>
      <textarea
        className="input mono"
        spellCheck={false}
        placeholder={placeholder}
        value={value}
        onChange={(event) => set(event.target.value)}
      />
    </Field>
  );
  const example = check.type === 'xpath' ? '//*:price > 0' : 'for $item in //*:item return $item/*:name';
  return (
    <>
      {textArea('Expression', example, check.expression, (expression) => onChange({ ...check, expression }))}
      {textArea('Expected', 'True, or any match', check.expected ?? '', (text) =>
        onChange({ ...check, expected: text || undefined }),
      )}
      {check.expected !== undefined && (
        <Flag on={check.wildcards} set={(wildcards) => onChange({ ...check, wildcards })}>
          * stands for any text or content
        </Flag>
      )}
      <Flag on={check.anyItem} set={(anyItem) => onChange({ ...check, anyItem })}>
        One of several selected items is enough
      </Flag>
    </>
  );
}

function SnapshotFields({ check, onChange, onSnapshot }: FieldsProps<'snapshot'>): ReactNode {
  const kept = check.fault ?? check.values;
  const askPath = (): Promise<string | undefined> =>
    askText({
      title: 'Ignore a field',
      label: 'Path',
      hint: 'Such as return.items.*.id, where * is any one step. Or right-click the value in the response.',
      submit: 'Ignore',
    });
  return (
    <>
      {kept === undefined ? (
        <p className="dim">None has been taken yet.{!onSnapshot && ' Send the request first.'}</p>
      ) : (
        <details>
          <summary className="dim">The {check.fault ? 'fault that was' : 'values that were'} kept</summary>
          <pre>{shorten(JSON.stringify(kept, undefined, 2), 20_000)}</pre>
        </details>
      )}
      <ListField
        label="Ignore"
        items={check.ignore}
        ask={askPath}
        onChange={(ignore) => onChange({ ...check, ignore })}
      />
      <p>
        <Button disabled={!onSnapshot} onClick={onSnapshot}>
          {kept === undefined ? 'Take from the response' : 'Update from the response'}
        </Button>
      </p>
    </>
  );
}

/** The input fields for a check, which depend on its type. */
export function CheckFields({ check, onChange, onSnapshot }: FieldsProps): ReactNode {
  switch (check.type) {
    case 'fault':
      return (
        <>
          <TextField
            label="Code"
            placeholder="Any code or subcode"
            value={check.code}
            onChange={(code) => onChange({ ...check, code })}
          />
          <TextField
            label="Text"
            placeholder="Any reason or detail"
            value={check.text}
            onChange={(text) => onChange({ ...check, text })}
          />
        </>
      );
    case 'status':
      return (
        <div className="line">
          <Select
            label="Comparison"
            style={{ flex: '0 0 124px' }}
            value={check.not ?? false}
            options={[
              [false, 'is one of'],
              [true, 'is none of'],
            ]}
            onChange={(not) => onChange({ ...check, not: not || undefined })}
          />
          <TemplateInput
            label="Status codes"
            placeholder="200, 202 or 2xx"
            value={check.codes}
            onChange={(codes) => onChange({ ...check, codes })}
          />
        </div>
      );
    case 'header':
      return (
        <>
          <div className="line">
            <TemplateInput
              label="Header name"
              placeholder="The header's name"
              value={check.header}
              onChange={(header) => onChange({ ...check, header })}
            />
          </div>
          <ComparisonFields compared={check} onChange={(compared) => onChange({ ...check, ...compared })} />
        </>
      );
    case 'time':
      return (
        <label className="line">
          At most
          <CommitInput
            inputMode="numeric"
            style={{ width: 90 }}
            value={String(check.milliseconds)}
            onChange={(text) => onChange({ ...check, milliseconds: parseNumber(text, 0) ?? check.milliseconds })}
          />
          ms
        </label>
      );
    case 'value':
      return (
        <>
          <div className="line">
            <Select
              label="Part of the response"
              style={{ flex: '0 0 124px' }}
              value={check.from ?? 'values'}
              options={[
                ['values', 'In the body'],
                ['headers', 'In a SOAP header'],
                ['fault', 'In the fault'],
              ]}
              onChange={(from) => onChange({ ...check, from: from === 'values' ? undefined : from })}
            />
            <TemplateInput
              label="Path"
              placeholder="return.items[0].name, or items[*].name for every item"
              value={check.path}
              onChange={(path) => onChange({ ...check, path })}
            />
          </div>
          <ComparisonFields compared={check} onChange={(compared) => onChange({ ...check, ...compared })} />
        </>
      );
    case 'json':
      return <JsonFields check={check} onChange={onChange} />;
    case 'variable':
      return <VariableFields check={check} onChange={onChange} />;
    case 'contains':
    case 'matches':
      return <SearchFields check={check} onChange={onChange} />;
    case 'xpath':
    case 'xquery':
      return <QueryFields check={check} onChange={onChange} />;
    case 'signature':
      return (
        <Flag on={check.trusted} set={(trusted) => onChange({ ...check, trusted })}>
          The signer must be trusted
        </Flag>
      );
    case 'snapshot':
      return <SnapshotFields check={check} onChange={onChange} onSnapshot={onSnapshot} />;
    case 'script':
      return (
        <>
          <div className="check-script framed">
            <ScriptEditor
              label="Script of the check"
              kind="check"
              value={check.script}
              onChange={(script) => onChange({ ...check, script })}
            />
          </div>
          {check.script === '' && (
            <p className="dim">
              Such as <code>assert.equal(response.status, 200)</code>.
            </p>
          )}
        </>
      );
    case 'unconverted':
      return (
        <>
          <p className="prose">{check.reason}</p>
          {check.source && <pre className="dim">{check.source}</pre>}
          <p className="dim">It is not made, and gives a warning. Write a check in its place, then remove it.</p>
        </>
      );
    default:
      return null;
  }
}
