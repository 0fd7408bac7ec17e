//! The symbol palette and the short syntax reference.

use crate::editor::EditorHandle;
use crate::views::widgets::{detail, flag, prose, when};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};
use yew::prelude::*;

/// Each as it is typed, with its meaning.
const PALETTE: &[(&str, &str)] = &[
    ("¬", "not"),
    (" ∧ ", "and"),
    (" ∨ ", "or"),
    (" → ", "implies"),
    (" ↔ ", "if and only if"),
    ("∀", "for all"),
    ("∃", "there is"),
    (" ≠ ", "differs from"),
    (" ≤ ", "is at most"),
    ("X ", "next"),
    ("wX ", "weak next"),
    ("F ", "eventually"),
    ("G ", "always"),
    (" U ", "until"),
    (" R ", "release"),
    ("Y ", "yesterday"),
    ("O ", "once"),
    ("H ", "historically"),
    (" S ", "since"),
];

const SYNTAX: &[(&str, &[(&str, &str)])] = &[
    (
        "Formulas, from tightest to loosest",
        &[
            ("* / div mod + -", "exact arithmetic"),
            ("= != < <= > >=", "comparisons"),
            ("!a", "not"),
            ("X a   wX a", "at the next step; at the last, `X` is false and `wX` true"),
            ("F a   G a", "at some step, at every step from now on"),
            ("Y a   Z a", "at the previous step; at the first, `Y` is false and `Z` true"),
            ("O a   H a", "at some step, at every step so far"),
            ("a U b   a W b", "a until b; with `W`, b need not come"),
            ("a S b", "a ever since b"),
            ("a R b   a M b   a T b", "the duals of `U`, `W` and `S`"),
            ("F[1,5] a   a S[0,*] b   X[3] a", "only steps at such a distance count; after `clock t`, in its time"),
            ("&   |   ->   <->", "and, or, implies, if and only if"),
            ("forall x: D . a", "also `exists`; it reaches as far right as it can"),
        ],
    ),
    (
        "More ways to say it",
        &[
            (
                "not and or implies iff\nalways eventually next until release\nonce historically since",
                "the operators in words",
            ),
            ("forall x in P . a", "over the elements of which `P` holds now; also `exists`"),
            ("exists! x . a   distinct(x, y, z)", "exactly one; no two are equal"),
            ("let x = c in a", "`x` keeps the value that `c` has now"),
            ("ite(a, s, t)", "`s` if a holds, else `t`"),
        ],
    ),
    (
        "Symbols",
        &[
            ("sort D, M = {on, off}", "a domain, or exactly these elements; `Int` and `Real` are built in"),
            ("pred p, req(D)", "propositions and predicates"),
            ("const x: Int", "`next(x)` and `prev(x)` are its value one step away"),
            ("rigid fun boss(D): D", "`rigid` means the same at every step"),
            ("axiom a", "true at every step of every word"),
            ("formula f = a\nformula g(x: D) = a", "a name for a formula, without or with parameters"),
            ("scope D = 3", "at most three elements"),
        ],
    ),
    (
        "Automata and words",
        &[
            (
                "automaton A { const n: Int\n  init n = 0  trans n' = n + x\n  accept n > 9 }",
                "a state and its three conditions",
            ),
            ("automaton B { start s  final t\n  edge s -> t on go: x > 0 }", "locations, actions and guards"),
            (
                "action give(x, y: D) { require has(x)\n  has(x) := false  has(y) := true }",
                "in an automaton: a step that assigns at once, and leaves the rest as it is",
            ),
            ("lemma safe: a", "in an automaton: a claim about every reachable state"),
            ("union inter concat\nstar complement atend", "operations on languages, as in `star(A)`"),
            ("words infinite", "every word goes on for ever, and ends in a line such as loop from 0"),
            ("recur ψ   recur ψ if φ", "on infinite words, in place of accept: ψ in infinitely many states"),
            ("word w { domain D = {a, b}\n  step req(a), x = 3  step p }", "what a step does not list is false"),
        ],
    ),
    (
        "Questions",
        &[
            ("check sat(L)   valid(L)", "has L a word, has it every word?"),
            ("check implies(L, M)   equiv(L, M)", "is every word of L in M, have they the same?"),
            ("check accepts(L, w)", "is w in L?"),
            ("check deterministic(A)   complete(A)", "at most, at least one successor?"),
            (
                "check invariant(A, a)   inductive(A, a)",
                "does a hold in every reachable state, does every step keep it?",
            ),
            ("input a, x", "the environment sets these in a game"),
            ("check realizable(L)   … first system", "can the system always bring about a word of L?"),
            ("… expect yes", "makes the document a test"),
            ("exercise e \"The task.\" = a", "a task for students, with its solution"),
        ],
    ),
];

/// One stop for Tab; the arrow keys move within it.
pub fn palette(editor: &EditorHandle) -> Html {
    let key = |(index, &(typed, meaning)): (usize, &(&'static str, &'static str))| {
        let (editor, tabindex) = (editor.clone(), if index == 0 { "0" } else { "-1" });
        let label = format!("{}: {meaning}", typed.trim());
        html!(<button title={meaning} aria-label={label} {tabindex} onclick={move |_| editor.insert(typed)}>{typed.trim()}</button>)
    };
    let onkeydown = |event: KeyboardEvent| {
        let from = event.target_unchecked_into::<Element>();
        let neighbour = match &*event.key() {
            "ArrowLeft" => from.previous_element_sibling(),
            "ArrowRight" => from.next_element_sibling(),
            _ => None,
        };
        _ = neighbour.map(|neighbour| neighbour.unchecked_into::<HtmlElement>().focus());
    };
    html!(<div class="palette" role="toolbar" aria-label="Symbols" {onkeydown}>{for PALETTE.iter().enumerate().map(key)}</div>)
}

/// The button, and the panel that it opens beside the editor. The editor stays in use meanwhile.
#[hook]
pub fn use_syntax() -> (Html, Html) {
    let (is_open, opener, panel) = (use_state_eq(|| false), use_node_ref(), use_node_ref());
    use_effect_with(*is_open, {
        let panel = panel.clone();
        move |_| _ = panel.cast::<HtmlElement>().map(|panel| panel.focus())
    });
    let close = Callback::from({
        let (is_open, opener) = (is_open.clone(), opener.clone());
        move |()| {
            _ = opener.cast::<HtmlElement>().map(|opener| opener.focus());
            is_open.set(false);
        }
    });
    let onkeydown = when(&close, |event: KeyboardEvent| (event.key() == "Escape").then_some(()));
    let panel = html! {
        if *is_open {
            <aside ref={panel} class="reference" aria-label="Syntax" tabindex="0" {onkeydown}>
                <div class="row">
                    <h2 class="grows">{"Syntax"}</h2>
                    <button onclick={close.reform(|_| ())}>{"Close"}</button>
                </div>
                {syntax()}
            </aside>
        }
    };
    let expanded = flag(*is_open);
    (
        html!(<button ref={opener} aria-expanded={expanded} onclick={move |_| is_open.set(!*is_open)}>{"Syntax"}</button>),
        panel,
    )
}

fn syntax() -> Html {
    html! {
        <>
            {detail("A document is one formula, or a list of statements. Undeclared symbols are inferred. `#` starts a comment, and `{braces}` quote a name.")}
            for (heading, lines) in SYNTAX {
                <>
                    <h3>{*heading}</h3>
                    <dl class="syntax">
                        for (form, meaning) in *lines { <><dt><code>{*form}</code></dt><dd>{prose(meaning)}</dd></> }
                    </dl>
                </>
            }
            <h3>{"Keys"}</h3>
            <p>{prose("`Ctrl+Enter` runs, `Ctrl+Shift+Enter` runs the check at the cursor, `Ctrl+F` finds, `Ctrl+Space` completes, and `Ctrl+/` comments a line out or in.")}</p>
        </>
    }
}
