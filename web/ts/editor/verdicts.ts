// How each check stands, in the gutter beside its line. A press on the sign runs that check alone.

import { type EditorState, type Extension, RangeSet, StateEffect, StateField } from "@codemirror/state";
import { type EditorView, gutter, GutterMarker, keymap } from "@codemirror/view";

/** A check's start and end, its class, its sign and what that means. */
export type Verdict = [number, number, string, string, string];

export const setVerdicts = StateEffect.define<Verdict[]>();

class Sign extends GutterMarker {
  constructor(
    readonly check: number,
    readonly verdict: Verdict,
  ) {
    super();
  }

  override toDOM(): Node {
    const [, , name, textContent, words] = this.verdict;
    const title = `${words}; press to run only this check`;
    return Object.assign(document.createElement("span"), { className: `gutter-verdict ${name}`, textContent, title });
  }
}

/** Verdicts belong to the text that they were set for, so any change puts them out. */
const signs = StateField.define<{ verdicts: Verdict[]; markers: RangeSet<Sign> }>({
  create: () => ({ verdicts: [], markers: RangeSet.empty as RangeSet<Sign> }),
  update(value, { docChanged, effects, state }) {
    const verdicts = effects.find((effect) => effect.is(setVerdicts))?.value ?? (docChanged ? [] : undefined);
    return verdicts ? { verdicts, markers: markersOf(verdicts, state) } : value;
  },
});

/** Of several checks on one line, the first is shown, unless another is not as expected. */
function markersOf(verdicts: Verdict[], { doc }: EditorState): RangeSet<Sign> {
  const byLine = new Map<number, Sign>();
  for (const [check, verdict] of verdicts.entries()) {
    const { from } = doc.lineAt(Math.min(verdict[0], doc.length));
    if (!byLine.has(from) || verdict[2] === "unmet") byLine.set(from, new Sign(check, verdict));
  }
  return RangeSet.of(
    [...byLine].map(([from, sign]) => sign.range(from)),
    true,
  );
}

export function verdicts(runCheck: (check: number) => void): Extension {
  const runAtCursor = ({ state }: EditorView): boolean => {
    const { from, to } = state.doc.lineAt(state.selection.main.head);
    const check = state.field(signs).verdicts.findIndex(([start, end]) => start <= to && from <= end);
    if (check >= 0) runCheck(check);
    return check >= 0;
  };
  const click = ({ state }: EditorView, { from }: { from: number }): boolean => {
    state.field(signs).markers.between(from, from, (_from, _to, { check }) => runCheck(check));
    return true;
  };
  return [
    signs,
    gutter({ class: "verdicts", markers: ({ state }) => state.field(signs).markers, domEventHandlers: { click } }),
    keymap.of([{ key: "Shift-Mod-Enter", run: runAtCursor }]),
  ];
}
