import { autocompletion, type Completion } from '@codemirror/autocomplete';
import { defaultKeymap } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { setDiagnostics } from '@codemirror/lint';
import { Compartment, EditorState, type Extension, Transaction } from '@codemirror/state';
import { EditorView, keymap, lineNumbers, placeholder as showPlaceholder, tooltips } from '@codemirror/view';
import { type ReactElement, useContext, useEffect, useRef } from 'react';
import type { Problem } from '../../shared/problems.ts';
import { LockedContext } from '../ui/panels.tsx';
import './editor.css';
import { completeName, MODEL_FUNCTIONS, modelLanguage } from './language.ts';

interface FormulaEditorProps {
  label: string;
  value: string;
  onChange(value: string): void;
  /** The user's own names, for completion. */
  names: readonly string[];
  functions?: readonly Completion[];
  /** The problems of this formula; those with a `mark` are underlined at their place. */
  problems?: readonly Problem[];
  placeholder?: string;
  multiline?: boolean;
}

const adjustable = new Compartment();
const oneLine = EditorState.transactionFilter.of((change) =>
  change.newDoc.lines > change.startState.doc.lines && !change.annotation(Transaction.remote) ? [] : change,
);

function fixedExtensions(latest: { current: FormulaEditorProps }): Extension {
  const { multiline, placeholder } = latest.current;
  return [
    multiline ? lineNumbers() : oneLine,
    showPlaceholder(placeholder ?? ''),
    modelLanguage,
    bracketMatching(),
    EditorView.lineWrapping,
    tooltips({ position: 'fixed' }),
    autocompletion({
      icons: false,
      override: [(context) => completeName(context, latest.current.names, latest.current.functions ?? MODEL_FUNCTIONS)],
    }),
    keymap.of(defaultKeymap),
    EditorView.updateListener.of(({ docChanged, transactions, state }) => {
      if (docChanged && !transactions.some((change) => change.annotation(Transaction.remote)))
        latest.current.onChange(state.doc.toString());
    }),
  ];
}

export function FormulaEditor(props: FormulaEditorProps): ReactElement {
  const { label, value, problems = [], multiline } = props;
  const locked = useContext(LockedContext);
  const parent = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const latest = useRef(props);
  latest.current = props;
  const marks = JSON.stringify(problems.flatMap(({ mark }) => mark ?? []));

  useEffect(() => {
    const editor = new EditorView({
      parent: parent.current!,
      extensions: [fixedExtensions(latest), adjustable.of([])],
    });
    view.current = editor;
    return () => editor.destroy();
  }, []);

  useEffect(() => {
    const settings = [
      EditorState.readOnly.of(locked),
      EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
    ];
    view.current!.dispatch({ effects: adjustable.reconfigure(settings) });
  }, [locked, label]);

  useEffect(() => {
    const editor = view.current!;
    if (editor.state.doc.toString() !== value) {
      editor.dispatch({
        changes: { from: 0, to: editor.state.doc.length, insert: value },
        annotations: Transaction.remote.of(true),
      });
    }
    const within = (offset: number): number => Math.min(offset, editor.state.doc.length);
    const diagnostics = (JSON.parse(marks) as NonNullable<Problem['mark']>[]).map(({ from, to, cause }) => ({
      from: within(from),
      to: within(to),
      severity: 'error' as const,
      message: cause,
    }));
    editor.dispatch(setDiagnostics(editor.state, diagnostics));
  }, [value, marks]);

  return (
    <div
      ref={parent}
      className={multiline ? 'formula multiline' : 'formula'}
      data-invalid={problems.length > 0}
      data-locked={locked}
    />
  );
}
