import type { ReactNode } from 'react';
import type { ScriptKind } from '#shared/script-api';
import { CodeEditor } from './code-editor';

export interface ScriptEditorProps {
  label: string;
  value: string;
  onChange: (value: string) => void;
  kind: ScriptKind;
}

/** JavaScript, with completion and hover for the API of its kind. It fills its parent. */
export function ScriptEditor({ kind, ...props }: ScriptEditorProps): ReactNode {
  return (
    <div className="script-editor">
      <CodeEditor
        {...props}
        language="javascript"
        placeholder="JavaScript. Ctrl+Space lists what it can use."
        scriptKind={kind}
      />
    </div>
  );
}
