import type { ReactNode } from 'react';
import type { MockResponse } from '#shared/workspace/mock';
import { ScriptEditor } from '../../editor/script-editor';
import { GroovyEditor } from '../../parts/groovy-editor';

interface ResponseScriptProps {
  response: MockResponse;
  /** Its `scriptPlace`. */
  place: string;
  onChange: (script: string) => void;
}

export function ResponseScript({
  response: { script = '', language },
  place,
  onChange,
}: ResponseScriptProps): ReactNode {
  const editor = { label: 'Response script', value: script, onChange };
  if (language === 'groovy')
    return (
      <GroovyEditor {...editor} place={place} hint="It can use mockRequest, mockResponse, requestContext and log." />
    );
  return (
    <>
      <ScriptEditor {...editor} kind="mock" />
      <p className="dock dim">
        Runs before the response is written. <code>variables.set('total', 42)</code> fills in <code>{'{{total}}'}</code>
        .
      </p>
    </>
  );
}
