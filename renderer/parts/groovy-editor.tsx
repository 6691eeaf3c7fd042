import './groovy-editor.css';
import { useEffect, useMemo, useState, type ReactNode } from 'react';
import type { Finding } from '#shared/findings';
import { openGroovySettings } from '../actions/groovy-consent';
import { CodeEditor } from '../editor/code-editor';
import type { CodeEditorProps } from '../editor/editor-props';
import { useWantedLine, type ScriptFailure } from '../state/script-line';
import { Button, Chip } from '../ui/controls';

interface GroovyEditorProps {
  label: string;
  value: string;
  onChange: (value: string) => void;
  /** The script's name for `showScriptLine`. */
  place: string;
  /** Of the text as it is now. Its line is underlined. */
  failure?: ScriptFailure;
  /** A sentence on what the script is given. */
  hint: string;
}

/** The line's text without its indentation. Undefined if the script has no such line. */
function rangeOfLine(script: string, line: number): { column: number; length: number } | undefined {
  const text = script.split(/\r\n?|\n/)[line - 1];
  if (text === undefined) return undefined;
  return { column: text.length - text.trimStart().length + 1, length: text.trim().length };
}

/** A Groovy script, with its label and the line on which it failed. It fills its parent. */
export function GroovyEditor({ place, failure, hint, ...editor }: GroovyEditorProps): ReactNode {
  const { value } = editor;
  const [shown, setShown] = useState<{ failure: ScriptFailure } & Pick<CodeEditorProps, 'selection' | 'value'>>();
  const wanted = useWantedLine((state) => (state.wanted?.place === place ? state.wanted : undefined));
  if (wanted && wanted !== shown?.failure) {
    // A cursor is placed and no text is selected, so that the next key does not replace the line.
    const start = { line: wanted.line, column: rangeOfLine(value, wanted.line)?.column ?? 1 };
    setShown({ failure: wanted, value, selection: { start, end: start, focus: true } });
  }
  useEffect(() => {
    if (wanted) useWantedLine.setState({ wanted: undefined });
  }, [wanted]);

  const { line, message = '' } = failure ?? (shown?.value === value ? shown.failure : undefined) ?? {};
  const problems = useMemo((): Finding[] => {
    const range = line === undefined ? undefined : rangeOfLine(value, line);
    return range && line ? [{ rule: 'groovy', severity: 'error', message, line, ...range }] : [];
  }, [value, line, message]);
  return (
    <div className="script-editor">
      <CodeEditor {...editor} language="groovy" problems={problems} selection={shown?.selection} />
      <div className="line groovy-note">
        <Chip>Groovy</Chip>
        <span className="dim grow cut" title={hint}>
          {hint}
        </span>
        <Button look="link" onClick={openGroovySettings}>
          Groovy settings
        </Button>
      </div>
    </div>
  );
}
