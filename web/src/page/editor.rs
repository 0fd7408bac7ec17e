//! The editor of a document, and a handle by which views point into it.

use crate::views::Mark;
use foltl_core::view::{Highlight, completions, editor_offsets, highlights};
use foltl_core::{Diagnostic, Span};
use js_sys::Array;
use std::cell::RefCell;
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use web_sys::Element;
use yew::prelude::*;

#[wasm_bindgen(raw_module = "@ts/editor/index")]
extern "C" {
    #[derive(Clone)]
    type CodeEditor;

    #[wasm_bindgen(constructor)]
    fn new(parent: &Element, text: &str, readonly: bool, hooks: Hooks) -> CodeEditor;

    #[wasm_bindgen(method)]
    fn describe(this: &CodeEditor, label: &str, hint: &str);

    #[wasm_bindgen(method, js_name = setText)]
    fn set_text(this: &CodeEditor, text: &str);

    #[wasm_bindgen(method)]
    fn diagnose(this: &CodeEditor, found: Array);

    #[wasm_bindgen(method)]
    fn light(this: &CodeEditor, name: &str, ends: &[usize]);

    #[wasm_bindgen(method)]
    fn select(this: &CodeEditor, anchor: usize, head: usize);

    #[wasm_bindgen(method)]
    fn insert(this: &CodeEditor, text: &str);

    #[wasm_bindgen(method, js_name = showVerdicts)]
    fn show_verdicts(this: &CodeEditor, verdicts: Array);

    #[wasm_bindgen(method)]
    fn find(this: &CodeEditor);

    #[wasm_bindgen(method)]
    fn destroy(this: &CodeEditor);
}

/// Why a stretch of the text is lit.
#[derive(Clone, Copy)]
pub enum Light {
    /// The pointer or the focus is on something that comes from it.
    Pointed,
    Conflict,
}

#[derive(Default)]
struct Shared {
    editor: Option<CodeEditor>,
    /// What the editor holds, but for its line ends.
    text: Rc<str>,
    on_change: Callback<Rc<str>>,
    on_run: Callback<()>,
    on_run_one: Callback<usize>,
}

/// An [`Editor`] and the views beside it share one, as a context. Spans come with the text that they point into, and
/// are ignored if the editor has left that text behind.
#[derive(Clone, Default)]
pub struct EditorHandle(Rc<RefCell<Shared>>);

impl PartialEq for EditorHandle {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl EditorHandle {
    fn showing(&self, source: &Rc<str>) -> Option<CodeEditor> {
        let shared = self.0.borrow();
        if shared.text == *source { shared.editor.clone() } else { None }
    }

    pub fn light(&self, light: Light, source: &Rc<str>, spans: &[Span]) {
        let class = match light {
            Light::Pointed => "lit",
            Light::Conflict => "lit-conflict",
        };
        self.showing(source).inspect(|editor| editor.light(class, &ends(source, spans.iter().copied())));
    }

    /// Underlines errors and notes.
    pub fn diagnose(&self, source: &Rc<str>, errors: &[Diagnostic], notes: &[Diagnostic]) {
        let placed = notes.iter().filter(|note| note.span != Span::default()).map(|note| (note, false));
        let entry = |(Diagnostic { span, message, help, .. }, is_error): (&Diagnostic, bool)| {
            let (ends, text) = (ends(source, [*span]), format!("{message}: {help}").replace('`', ""));
            Array::of4(&ends[0].into(), &ends[1].into(), &is_error.into(), &text.into())
        };
        let all = errors.iter().map(|error| (error, true)).chain(placed);
        self.showing(source).inspect(|editor| editor.diagnose(all.map(entry).collect()));
    }

    pub fn select(&self, source: &Rc<str>, span: Span) {
        let ends = ends(source, [span]);
        self.showing(source).inspect(|editor| editor.select(ends[0], ends[1]));
    }

    /// Puts a sign beside each check.
    pub fn show_verdicts(&self, source: &Rc<str>, checks: &[(Span, Mark)]) {
        let ends = ends(source, checks.iter().map(|(span, _)| *span));
        let entry = |(ends, (_, mark)): (&[usize], &(Span, Mark))| {
            Array::of5(
                &ends[0].into(),
                &ends[1].into(),
                &mark.class().into(),
                &mark.sign().into(),
                &mark.words().into(),
            )
        };
        self.showing(source).inspect(|editor| editor.show_verdicts(ends.chunks(2).zip(checks).map(entry).collect()));
    }

    pub fn find(&self) {
        let editor = self.0.borrow().editor.clone();
        editor.inspect(|editor| editor.find());
    }

    /// Types `text` at the cursor.
    pub fn insert(&self, text: &str) {
        let editor = self.0.borrow().editor.clone();
        editor.inspect(|editor| editor.insert(text));
    }
}

fn ends(text: &str, spans: impl IntoIterator<Item = Span>) -> Vec<usize> {
    editor_offsets(text, spans.into_iter().flat_map(|span| [span.start, span.end]))
}

#[hook]
pub fn use_editor() -> EditorHandle {
    let own = use_state(EditorHandle::default);
    use_context::<EditorHandle>().unwrap_or_else(|| (*own).clone())
}

/// What `ts/editor/index.ts` calls.
#[wasm_bindgen]
pub struct Hooks(EditorHandle);

#[wasm_bindgen]
impl Hooks {
    pub fn changed(&self, text: &str) {
        let (text, on_change) = (Rc::<str>::from(text), self.0.0.borrow().on_change.clone());
        self.0.0.borrow_mut().text = text.clone();
        on_change.emit(text);
    }

    pub fn run(&self) {
        let on_run = self.0.0.borrow().on_run.clone();
        on_run.emit(());
    }

    #[wasm_bindgen(js_name = runOne)]
    pub fn run_one(&self, check: usize) {
        let on_run_one = self.0.0.borrow().on_run_one.clone();
        on_run_one.emit(check);
    }

    pub fn colours(&self, text: &str) -> Array {
        let tokens = highlights(text);
        let ends = ends(text, tokens.iter().map(|(span, _)| *span));
        let entry = |(index, (_, highlight)): (usize, &(Span, Highlight))| {
            Array::of3(&ends[2 * index].into(), &ends[2 * index + 1].into(), &highlight.name().into())
        };
        tokens.iter().enumerate().map(entry).collect()
    }

    pub fn completions(&self, before: &str, after: &str) -> Array {
        let text = [before, after].concat();
        let words = completions(&text, before.len());
        words.into_iter().map(|(word, highlight)| Array::of2(&word.into(), &highlight.name().into())).collect()
    }
}

#[derive(PartialEq, Properties)]
pub struct EditorProps {
    pub text: Rc<str>,
    pub on_change: Callback<Rc<str>>,
    /// Ctrl+Enter was pressed.
    pub on_run: Callback<()>,
    /// The sign beside a check was pressed, or Ctrl+Shift+Enter on its line.
    #[prop_or_default]
    pub on_run_one: Callback<usize>,
    #[prop_or_default]
    pub readonly: bool,
    /// For a screen reader.
    #[prop_or(AttrValue::Static("Document"))]
    pub label: AttrValue,
    /// Shown while it is empty.
    #[prop_or(AttrValue::Static("Type a formula, such as G (p -> F q)"))]
    pub hint: AttrValue,
}

#[component]
pub fn Editor(props: &EditorProps) -> Html {
    let (handle, parent) = (use_editor(), use_node_ref());
    {
        let mut shared = handle.0.borrow_mut();
        (shared.on_change, shared.on_run) = (props.on_change.clone(), props.on_run.clone());
        shared.on_run_one = props.on_run_one.clone();
    }
    use_effect_with(props.readonly, {
        let (handle, parent, text) = (handle.clone(), parent.clone(), props.text.clone());
        let (label, hint) = (props.label.clone(), props.hint.clone());
        move |&readonly| {
            let hooks = Hooks(handle.clone());
            let editor = parent.cast().map(|parent| CodeEditor::new(&parent, &text, readonly, hooks));
            editor.iter().for_each(|editor| editor.describe(&label, &hint));
            let mut shared = handle.0.borrow_mut();
            (shared.editor, shared.text) = (editor, text);
            drop(shared);
            move || handle.0.take().editor.iter().for_each(CodeEditor::destroy)
        }
    });
    use_effect_with(props.text.clone(), move |text| {
        let held = std::mem::replace(&mut handle.0.borrow_mut().text, text.clone());
        if held != *text
            && let Some(editor) = handle.showing(text)
        {
            editor.set_text(text);
        }
    });
    html!(<div class="editor" ref={parent} />)
}
