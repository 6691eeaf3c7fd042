import { Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { HttpHeader } from '#shared/workspace/scope';
import { Button, Checkbox, IconButton, Input, Section } from '../ui/controls';
import { removeAt, replaceAt } from '../ui/lists';
import { TemplateInput } from './template-input';

interface PairListProps {
  title: string;
  /** What one pair is called, such as "parameter". */
  noun: string;
  /** Shown while there are none. */
  hint: string;
  pairs: HttpHeader[] | undefined;
  onChange: (pairs: HttpHeader[] | undefined) => void;
}

/** Edits names with their values, each of which can be turned off. */
export function PairList({ title, noun, hint, pairs = [], onChange }: PairListProps): ReactNode {
  return (
    <Section
      title={title}
      hint={pairs.length === 0 && hint}
      actions={<Button onClick={() => onChange([...pairs, { name: '', value: '' }])}>Add {noun}</Button>}
    >
      {pairs.map(({ name, value, enabled }, index) => (
        <div key={index} className="line">
          <Checkbox
            label={`Send ${name || `this ${noun}`}`}
            checked={enabled !== false}
            onChange={(on) => onChange(replaceAt(pairs, index, { enabled: on ? undefined : false }))}
          />
          <Input
            mono
            label={`Name of the ${noun}`}
            placeholder="Name"
            style={{ width: '34%' }}
            autoFocus={name === '' && value === ''}
            value={name}
            onChange={(typed) => onChange(replaceAt(pairs, index, { name: typed }))}
          />
          <TemplateInput
            label={`Value of the ${noun}`}
            placeholder="Value"
            value={value}
            onChange={(typed) => onChange(replaceAt(pairs, index, { value: typed }))}
          />
          <IconButton
            icon={Trash2}
            label={`Remove ${name || `this ${noun}`}`}
            onClick={() => onChange(pairs.length > 1 ? removeAt(pairs, index) : undefined)}
          />
        </div>
      ))}
    </Section>
  );
}
