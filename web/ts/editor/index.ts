// CodeMirror, as src/page/editor.rs drives it. Positions are in CodeMirror's units.

import { acceptCompletion, autocompletion, type CompletionSource } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { Annotation, EditorState, StateEffect } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { colouring, lights, setLights } from "./marks";
import { setVerdicts, type Verdict, verdicts } from "./verdicts";

/** The page's side of an editor. */
export interface Hooks {
  changed(text: string): void;
  run(): void;
  runOne(check: number): void;
  /** Each token as its start, its end and its class. */
  colours(text: string): [number, number, string][];
  /** Each word with its class. */
  completions(before: string, after: string): [string, string][];
}

/** How far around the cursor names are looked for. */
const COMPLETION_REACH = 50_000;

/** Marks a change that the page made, and so need not hear of. */
const fromPage = Annotation.define<true>();

export class CodeEditor {
  private readonly view: EditorView;

  constructor(parent: Element, text: string, readonly: boolean, hooks: Hooks) {
    const run = (): boolean => (hooks.run(), true);
    const extensions = [
      history(),
      lineNumbers(),
      verdicts((check) => hooks.runOne(check)),
      keymap.of([{ key: "Mod-f", run: () => (this.find(), true) }]),
      bracketMatching(),
      colouring((text) => hooks.colours(text)),
      lights,
      // Nothing is chosen at first, so that Enter after a whole word still breaks the line.
      autocompletion({ override: [completer(hooks)], icons: false, selectOnOpen: false, interactionDelay: 0 }),
      keymap.of([{ key: "Mod-Enter", run }, { key: "Tab", run: acceptCompletion }, ...defaultKeymap, ...historyKeymap]),
      EditorState.readOnly.of(readonly),
      EditorState.languageData.of(() => [{ commentTokens: { line: "#" } }]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ tabindex: "0" }),
      // The page opens a dropped file itself, with its encoding and its dialect.
      EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
      EditorView.updateListener.of(({ docChanged, state, transactions }) => {
        if (docChanged && !transactions.every((it) => it.annotation(fromPage))) hooks.changed(state.doc.toString());
      }),
    ];
    this.view = new EditorView({ parent, doc: text, extensions });
  }

  describe(label: string, hint: string): void {
    const extensions = [placeholder(hint), EditorView.contentAttributes.of({ "aria-label": label })];
    this.view.dispatch({ effects: StateEffect.appendConfig.of(extensions) });
  }

  setText(text: string): void {
    const changes = { from: 0, to: this.view.state.doc.length, insert: text };
    this.view.dispatch({ changes, selection: { anchor: 0 }, annotations: fromPage.of(true) });
    this.view.scrollDOM.scrollTop = 0;
  }

  /** Each error or note as its start, its end, whether it is an error, and its text. */
  diagnose(found: [number, number, boolean, string][]): void {
    const diagnostics = found.map(([from, to, isError, message]): Diagnostic => {
      return { from, to, message, severity: isError ? "error" : "info" };
    });
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  /** Replaces the marks of one class. `ends` holds each start followed by its end. */
  light(name: string, ends: Uint32Array): void {
    this.view.dispatch({ effects: setLights.of({ name, ends }) });
    if (ends[0] === undefined) return;
    // CodeMirror's own scrolling would move the page too, from under the pointer.
    const [{ top, bottom }, scroller] = [this.view.lineBlockAt(ends[0]), this.view.scrollDOM];
    if (bottom < scroller.scrollTop || top > scroller.scrollTop + scroller.clientHeight) scroller.scrollTop = top;
  }

  showVerdicts(verdicts: Verdict[]): void {
    this.view.dispatch({ effects: setVerdicts.of(verdicts) });
  }

  find(): void {
    import("./find").then(
      ({ openFind }) => openFind(this.view),
      () => alert("Find could not be loaded; check the connection and reload the page."),
    );
  }

  select(anchor: number, head: number): void {
    this.view.dispatch({ selection: { anchor, head }, scrollIntoView: true });
    this.view.focus();
  }

  insert(text: string): void {
    this.view.dispatch(this.view.state.replaceSelection(text), { scrollIntoView: true });
    this.view.focus();
  }

  destroy(): void {
    this.view.destroy();
  }
}

function completer(hooks: Hooks): CompletionSource {
  return (context) => {
    const { state, pos } = context;
    const from = context.matchBefore(/[\p{L}\p{N}_]*/u)?.from ?? pos;
    if (pos - from < 2 && !context.explicit) return null;
    const before = state.sliceDoc(Math.max(0, pos - COMPLETION_REACH), pos);
    const words = hooks.completions(before, state.sliceDoc(pos, pos + COMPLETION_REACH));
    const typed = state.sliceDoc(from, pos);
    const fitting = words.filter(([word]) => word.startsWith(typed) && word !== typed);
    return { from, filter: false, options: fitting.map(([label, detail]) => ({ label, detail })) };
  };
}
