// What is drawn over the editor's text: the colours of tokens, and the stretches that a view points to.

import { type Extension, type Range, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  type PluginValue,
  ViewPlugin,
  type ViewUpdate,
} from "@codemirror/view";

/** Colouring starts at the beginning of the line, unless that is further back than this. */
const LOOK_BACK = 2000;

/** Colours only what is in sight, so that the length of the document does not matter. */
export function colouring(colours: (text: string) => [number, number, string][]): Extension {
  const inSight = ({ state, visibleRanges }: EditorView): DecorationSet => {
    const marks = visibleRanges.flatMap(({ from, to }) => {
      const start = Math.max(state.doc.lineAt(from).from, from - LOOK_BACK);
      const tokens = colours(state.sliceDoc(start, to)).filter(([, end]) => start + end > from);
      return tokens.map(([first, end, name]) => mark(`token-${name}`, start + first, start + end));
    });
    return Decoration.set(marks, true);
  };
  const create = (view: EditorView): PluginValue & { marks: DecorationSet } => ({
    marks: inSight(view),
    update(update: ViewUpdate): void {
      if (update.docChanged || update.viewportChanged) this.marks = inSight(update.view);
    },
  });
  return ViewPlugin.define(create, { decorations: (plugin) => plugin.marks });
}

export const setLights = StateEffect.define<{ name: string; ends: Uint32Array }>();

/** Lights belong to the text that they were set for, so any change puts them out. */
export const lights = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { docChanged, effects }) {
    if (docChanged) return Decoration.none;
    for (const effect of effects) {
      if (!effect.is(setLights)) continue;
      const { name, ends } = effect.value;
      const add: Range<Decoration>[] = [];
      for (let index = 0; index < ends.length; index += 2) {
        const [from = 0, to = 0] = ends.subarray(index, index + 2);
        if (from < to) add.push(mark(name, from, to));
      }
      const filter = (_from: number, _to: number, { spec }: Decoration): boolean =>
        (spec as { class: string }).class !== name;
      marks = marks.update({ add, sort: true, filter });
    }
    return marks;
  },
  provide: (field) => EditorView.outerDecorations.from(field),
});

function mark(name: string, from: number, to: number): Range<Decoration> {
  return Decoration.mark({ class: name }).range(from, to);
}
