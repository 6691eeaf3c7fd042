import { useEffect, useLayoutEffect, useRef, type ReactNode } from 'react';
import { editorFontSizes } from '#shared/contract/app';
import { placeholdersIn } from '#shared/templates';
import { useApp } from '../state/preferences';
import { hasMatch, stopSeeking, useSought } from '../state/sought';
import { isKnownVariable, useVariables } from '../state/variables';
import { closeTags } from './close-tags';
import { showEditorMenu } from './editor-menu';
import type { CodeEditorProps, DiffEditorProps } from './editor-props';
import { setFocusedEditor } from './focus';
import { editTo, modelFor, ownVariablesOf, scriptKinds, targets } from './models';
import { commonOptions, monaco } from './monaco';
import { registerScriptIntelligence } from './script-intelligence';
import { rangeOf, registerXmlIntelligence } from './xml-intelligence';

registerXmlIntelligence();
registerScriptIntelligence();

const severities = {
  error: monaco.MarkerSeverity.Error,
  warning: monaco.MarkerSeverity.Warning,
  info: monaco.MarkerSeverity.Info,
};

function preferredOptions(wrapsByDefault = false): monaco.editor.IEditorOptions {
  const { editorFontSize: fontSize = editorFontSizes.usual, wordWrap = wrapsByDefault } = useApp.getState().preferences;
  return { fontSize, lineHeight: Math.round((fontSize * 5) / 3), wordWrap: wordWrap ? 'on' : 'off' };
}

export function MonacoEditor(props: CodeEditorProps): ReactNode {
  const {
    label,
    value,
    target,
    problems,
    selection,
    firstLine = 1,
    wrap,
    scriptKind,
    ownVariables,
    placeholder,
  } = props;
  const isScript = props.language === 'javascript' || props.language === 'groovy';
  const readOnly = !props.onChange;
  const container = useRef<HTMLDivElement>(null);
  const editor = useRef<monaco.editor.IStandaloneCodeEditor>(undefined);
  const latest = useRef(props);
  const isApplyingValue = useRef(false);
  const variables = useVariables((state) => state.variables);

  useLayoutEffect(() => {
    latest.current = props;
  });

  useLayoutEffect(() => {
    if (!container.current) return undefined;
    const { keepAs, language = 'xml', scrollTop = 0 } = latest.current;
    const kept = modelFor(keepAs, latest.current.value, language);
    editTo(kept.model, latest.current.value);
    const created = monaco.editor.create(container.current, {
      ...commonOptions,
      ...preferredOptions(latest.current.wrap),
      model: kept.model,
      readOnly,
      domReadOnly: readOnly,
      tabFocusMode: readOnly,
      quickSuggestions: language === 'javascript',
      // Enter ends a line far more often than it picks a name.
      acceptSuggestionOnEnter: language === 'javascript' ? 'smart' : 'on',
    });
    editor.current = created;
    if (kept.view) created.restoreViewState(kept.view);
    else created.setScrollTop(scrollTop);

    created.onDidChangeModelContent(() => {
      if (!isApplyingValue.current) latest.current.onChange?.(kept.model.getValue());
    });
    created.onDidScrollChange((event) => {
      if (event.scrollTopChanged) latest.current.onScroll?.(event.scrollTop);
    });
    created.onDidChangeCursorPosition(({ position, source }) => {
      if (source === 'mouse' || source === 'keyboard')
        latest.current.onPointAt?.({ line: position.lineNumber, column: position.column });
    });
    created.onDidFocusEditorText(() => setFocusedEditor((command) => created.trigger('menu', command, null)));
    created.onDidBlurEditorText(() => setFocusedEditor(undefined));
    if (!readOnly && language === 'xml') closeTags(created);
    return () => {
      kept.view = created.saveViewState();
      if (created.hasTextFocus()) setFocusedEditor(undefined);
      created.dispose();
      if (keepAs === undefined) kept.model.dispose();
    };
  }, [readOnly]);

  useLayoutEffect(() => {
    const model = editor.current?.getModel();
    if (!model) return;
    if (target) targets.set(model, target);
    if (scriptKind) scriptKinds.set(model, scriptKind);
    isApplyingValue.current = true;
    if (!readOnly) editTo(model, value);
    else if (model.getValue() !== value) model.setValue(value);
    isApplyingValue.current = false;
  }, [value, target, scriptKind, readOnly]);

  useLayoutEffect(() => {
    editor.current?.updateOptions({
      ariaLabel: label,
      placeholder,
      lineNumbers: (line) => String(line + firstLine - 1),
      lineNumbersMinChars: String(firstLine).length + 3,
    });
  }, [label, placeholder, firstLine]);

  useLayoutEffect(() => {
    const follow = (): void => editor.current?.updateOptions(preferredOptions(wrap));
    follow();
    return useApp.subscribe(follow);
  }, [wrap]);

  // A body may turn from JSON into XML while it is typed.
  useEffect(() => {
    const model = editor.current?.getModel();
    if (model && props.language) monaco.editor.setModelLanguage(model, props.language);
  }, [props.language]);

  useEffect(() => {
    const model = editor.current?.getModel();
    if (!model || readOnly || isScript) return undefined;
    if (ownVariables) ownVariablesOf.set(model, ownVariables);
    const isOwn = (name: string): boolean =>
      ownVariables !== undefined &&
      (name.startsWith(ownVariables.prefix) || ownVariables.names.some((each) => each.name === name));
    const marks = placeholdersIn(value).map(({ name, start, end }) => ({
      range: rangeOf(model, start, end),
      options: { inlineClassName: isOwn(name) || isKnownVariable(variables, name) ? 'variable' : 'variable unknown' },
    }));
    const ids = model.deltaDecorations([], marks);
    return () => {
      if (!model.isDisposed()) model.deltaDecorations(ids, []);
    };
  }, [value, variables, ownVariables, readOnly, isScript]);

  useEffect(() => {
    const model = editor.current?.getModel();
    const markers = problems?.map(({ message, severity, line, column = 1, length = 1 }) => ({
      message,
      severity: severities[severity],
      startLineNumber: line,
      startColumn: column,
      endLineNumber: line,
      endColumn: column + length,
    }));
    if (model && markers) monaco.editor.setModelMarkers(model, 'lather', markers);
  }, [problems]);

  useEffect(() => {
    if (!selection) return;
    const range = new monaco.Range(
      selection.start.line,
      selection.start.column,
      selection.end.line,
      selection.end.column,
    );
    editor.current?.setSelection(range);
    editor.current?.revealLineInCenterIfOutsideViewport(range.startLineNumber, monaco.editor.ScrollType.Immediate);
    if (selection.focus) editor.current?.focus();
  }, [selection]);

  const sought = useSought(({ match }) => match);
  useEffect(() => {
    const isForEditor = ['envelope', 'script', 'xml', 'detail'].includes(String(sought?.key.at(-1)));
    if (!sought || !isForEditor || readOnly || !hasMatch(latest.current.value, sought)) return;
    const { line = 1, column, text } = sought;
    const range = new monaco.Range(line, column, line, column + text.length);
    stopSeeking();
    editor.current?.setSelection(range);
    editor.current?.revealRangeInCenterIfOutsideViewport(range, monaco.editor.ScrollType.Immediate);
    editor.current?.focus();
  }, [sought, readOnly]);

  return (
    <div
      className="editor"
      data-editor={label}
      onContextMenu={(event) => editor.current && showEditorMenu(event, editor.current, props)}
    >
      <div ref={container} />
    </div>
  );
}

export function MonacoDiff({ left, right, unified }: DiffEditorProps): ReactNode {
  const container = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (!container.current) return undefined;
    const models = {
      original: monaco.editor.createModel(left, 'xml'),
      modified: monaco.editor.createModel(right, 'xml'),
    };
    const options = {
      readOnly: true,
      ignoreTrimWhitespace: false,
      useInlineViewWhenSpaceIsLimited: false,
      renderSideBySide: !unified,
      renderOverviewRuler: false,
      renderGutterMenu: false,
      // A comparison has no folding column to keep the numbers off the text.
      lineDecorationsWidth: 16,
      originalAriaLabel: 'Left',
      modifiedAriaLabel: 'Right',
    };
    const diff = monaco.editor.createDiffEditor(container.current, {
      ...commonOptions,
      ...preferredOptions(),
      ...options,
    });
    // The view model is created here so that it can be disposed of at once, which cancels a comparison in progress.
    const viewModel = diff.createViewModel(models);
    diff.setModel(viewModel);
    // Any change of the comparison's options clears the labels of its two sides.
    const labelSides = (): void => {
      diff.getOriginalEditor().updateOptions({ ariaLabel: 'Left', tabFocusMode: true });
      diff.getModifiedEditor().updateOptions({ ariaLabel: 'Right', tabFocusMode: true });
    };
    labelSides();
    const stopFollowing = useApp.subscribe(() => {
      diff.updateOptions(preferredOptions());
      labelSides();
    });
    return () => {
      stopFollowing();
      diff.setModel(null);
      for (const each of [viewModel, diff, models.original, models.modified]) each.dispose();
    };
  }, [left, right, unified]);
  return (
    <div className="editor" data-editor="Comparison">
      <div ref={container} />
    </div>
  );
}
