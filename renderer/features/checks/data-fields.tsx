import type { ReactNode } from 'react';
import type { Check, CheckOf } from '#shared/workspace/checks';
import { Switch } from '../../parts/fields';
import { TemplateInput } from '../../parts/template-input';
import { useVariables } from '../../state/variables';
import { Suggest } from '../../ui/controls';
import { ComparisonFields } from './comparison-fields';

interface FieldsProps<Type extends Check['type']> {
  check: CheckOf<Type>;
  onChange: (check: Check) => void;
}

export function JsonFields({ check, onChange }: FieldsProps<'json'>): ReactNode {
  return (
    <>
      <div className="line">
        <TemplateInput
          label="Path"
          placeholder="items[0].name, or a JSONPath such as $..name"
          value={check.path}
          onChange={(path) => onChange({ ...check, path })}
        />
      </div>
      <ComparisonFields compared={check} onChange={(compared) => onChange({ ...check, ...compared })} />
      <Switch checked={check.not ?? false} onChange={(not) => onChange({ ...check, not: not || undefined })}>
        This must not be so
      </Switch>
    </>
  );
}

export function VariableFields({ check, onChange }: FieldsProps<'variable'>): ReactNode {
  const variables = useVariables((state) => state.variables);
  return (
    <>
      <Suggest
        label="Variable"
        placeholder="The variable's name"
        suggestions={[...variables.keys()]}
        value={check.variable}
        onChange={(variable) => onChange({ ...check, variable })}
      />
      <ComparisonFields compared={check} onChange={(compared) => onChange({ ...check, ...compared })} />
    </>
  );
}
