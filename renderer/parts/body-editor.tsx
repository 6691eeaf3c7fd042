import type { ReactNode } from 'react';
import { CodeEditor } from '../editor/code-editor';

interface BodyEditorProps {
  label: string;
  value: string | undefined;
  onChange: (value: string | undefined) => void;
}

/** Edits a body that may be JSON, XML or any other text. */
export function BodyEditor({ label, value = '', onChange }: BodyEditorProps): ReactNode {
  return (
    <CodeEditor
      label={label}
      language={value.trimStart().startsWith('<') ? 'xml' : 'json'}
      placeholder="There is no body. Write JSON, XML or any other text."
      value={value}
      onChange={(text) => onChange(text || undefined)}
      wrap
    />
  );
}
