import type { ReactNode } from 'react';
import { comparisons, needsValue, type Comparison } from '#shared/workspace/checks';
import { Select } from '../../ui/controls';
import { TemplateInput } from '../../parts/template-input';
import { comparisonTitles } from './kinds';

interface Compared {
  is: Comparison;
  value?: string;
}

const options = comparisons.map((each) => [each, comparisonTitles[each]] as const);

export function ComparisonFields({
  compared: { is, value = '' },
  onChange,
}: {
  compared: Compared;
  onChange: (compared: Compared) => void;
}): ReactNode {
  return (
    <div className="line">
      <Select
        label="Comparison"
        style={{ flex: '0 0 124px' }}
        value={is}
        options={options}
        onChange={(chosen) => onChange({ is: chosen, value: needsValue(chosen) ? value : undefined })}
      />
      {needsValue(is) && (
        <TemplateInput
          label="Expected value"
          placeholder={is === 'matches' ? 'A regular expression' : undefined}
          value={value}
          onChange={(typed) => onChange({ is, value: typed })}
        />
      )}
    </div>
  );
}
