import './editor.css';
import { useEffect, type ReactNode } from 'react';
import { create } from 'zustand';
import { Busy } from '../ui/states';
import type { CodeEditorProps, DiffEditorProps } from './editor-props';

const useEditors = create<Partial<typeof import('./monaco-editor')>>(() => ({}));

/** Monaco is most of the page's code, so the first paint does not wait for it. Suspense would hold it back for longer. */
export async function loadEditor(): Promise<void> {
  useEditors.setState({ ...(await import('./monaco-editor')) });
}

/** Work that starts a thread and is not urgent waits for this, so as not to compete with Monaco for the processor. */
export function useIsEditorLoaded(): boolean {
  return useEditors(({ MonacoEditor }) => MonacoEditor !== undefined);
}

function useLoadedEditors(): ReturnType<typeof useEditors.getState> {
  useEffect(() => {
    void loadEditor();
  }, []);
  return useEditors();
}

export function CodeEditor(props: CodeEditorProps): ReactNode {
  const { MonacoEditor } = useLoadedEditors();
  return MonacoEditor ? <MonacoEditor key={props.language} {...props} /> : <Busy />;
}

export function DiffEditor(props: DiffEditorProps): ReactNode {
  const { MonacoDiff } = useLoadedEditors();
  return MonacoDiff ? <MonacoDiff {...props} /> : <Busy />;
}
