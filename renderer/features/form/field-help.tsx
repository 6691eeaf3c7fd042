import { ChevronDown, ChevronUp } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { FormRow } from '#shared/contract/editing';
import { IconButton } from '../../ui/controls';

/** One line about a field, which leaves the room to the rows. It can be opened for a longer text. */
export function FieldHelp({ row }: { row: FormRow | undefined }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const hasText = Boolean(row?.problem ?? row?.documentation);
  return (
    <div className="dock line form-help" tabIndex={isOpen ? 0 : undefined}>
      <p className={`grow dim ${isOpen ? 'prose' : 'cut'}`} role="status">
        {row ? (
          <>
            <strong>{row.label}</strong> <span className="error">{row.problem}</span> <code>{row.typeLabel}</code>,{' '}
            {row.required ? 'required' : 'optional'}. {row.documentation}
          </>
        ) : (
          'Right-click the name of a field for its actions.'
        )}
      </p>
      {(hasText || isOpen) && (
        <IconButton
          icon={isOpen ? ChevronDown : ChevronUp}
          label="Show the whole description"
          aria-expanded={isOpen}
          onClick={() => setOpen(!isOpen)}
        />
      )}
    </div>
  );
}
