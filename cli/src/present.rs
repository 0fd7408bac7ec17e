//! A report as text for a terminal.

use crate::input::Source;
use foltl_core::{Answer, EngineStats, OffencePart, Report, Run, Valuation, ValueRecord};

const MAX_CHECK_TEXT: usize = 100;
const MAX_STRATEGY_TEXT: usize = 8000;
const MAX_CONJUNCTS: usize = 200;

pub fn report(report: &Report, source: &Source) -> String {
    let check: String = report.check.chars().take(MAX_CHECK_TEXT).collect();
    let cut = if check.len() < report.check.len() { "…" } else { "" };
    let answer = if report.answer == Answer::Unknown {
        "unknown".into()
    } else {
        format!("{} ({}{})", report.answer, report.verdict, if report.infinite { " on infinite words" } else { "" })
    };
    let surprise = match report.expect {
        Some(expected) if report.contradicts_expectation() => format!(", but {expected} was expected"),
        _ => String::new(),
    };
    let mut lines = Vec::from_iter(report.reason.iter().map(|reason| format!("reason: {reason}")));
    lines.extend(report.cause.iter().map(|cause| format!("cause: {}", cause.sentence)));
    if !report.fragment.is_empty() {
        let decidable = if report.decidable { "decidable" } else { "not known to be decidable" };
        lines.push(format!("class: {}, {decidable}: {}", report.class, report.fragment));
    }
    if !report.engine.is_empty() {
        lines.push(format!("engine: {}, {:.3} s", report.engine, report.seconds));
    }
    lines.extend(report.notes.iter().map(|note| format!("note: {note}")));
    lines.extend(report.word_block.iter().flat_map(|block| block.lines()).map(String::from));
    lines.extend(strategy(report));
    lines.extend(report.runs.iter().flat_map(|it| run(it, report.infinite)));
    lines.extend(report.offence.iter().map(offence));
    if report.lemmas.is_empty() {
        lines.extend(report.invariant.iter().map(|invariant| format!("invariant: {invariant}")));
    } else {
        lines.push("with these lemmas it is inductive:".into());
        lines.extend(report.lemmas.iter().map(|lemma| format!("  {lemma}")));
    }
    lines.extend(report.certificate.iter().map(|certificate| format!("certificate: {}", certificate.detail)));
    lines.extend((!report.conflict.is_empty()).then(|| "these conjuncts suffice:".to_string()));
    for conjunct in report.conflict.iter().take(MAX_CONJUNCTS) {
        let (name, text, span) = source.locate(conjunct.span);
        let (line, column) = span.line_and_column(text);
        lines.push(format!("  {name}:{line}:{column}: {}", conjunct.text));
    }
    if report.conflict.len() > MAX_CONJUNCTS {
        lines.push(format!("  and {} more, which `--json` lists", report.conflict.len() - MAX_CONJUNCTS));
    }
    lines.extend(stats(&report.stats));
    let heading = printable(&format!("{check}{cut}: {answer}{surprise}"));
    lines.iter().fold(heading + "\n", |text, line| text + "  " + &printable(line) + "\n")
}

/// A quoted name may hold control characters, which must not reach the terminal.
pub fn printable(line: &str) -> String {
    line.chars().flat_map(|c| if c.is_control() { c.escape_default().collect() } else { vec![c] }).collect()
}

fn strategy(report: &Report) -> Vec<String> {
    let Some(block) = &report.strategy else { return Vec::new() };
    let winner = if report.answer == Answer::Yes { "system" } else { "environment" };
    if block.len() > MAX_STRATEGY_TEXT {
        return vec![format!(
            "the {winner}'s strategy is checked, but long; `--json` and `foltl show --strategy` print it"
        )];
    }
    std::iter::once(format!("the {winner}'s strategy, checked:")).chain(block.lines().map(String::from)).collect()
}

fn stats(engines: &[EngineStats]) -> Vec<String> {
    let row = |[engine, seconds, turns, sat, smt, lemmas, remark]: [String; 7]| {
        format!("{engine:<14}{seconds:>8}{turns:>8}{sat:>10}{smt:>9}{lemmas:>8}  {remark}").trim_end().to_string()
    };
    let mut rows = Vec::new();
    if !engines.is_empty() {
        rows.push(row(["engine", "seconds", "turns", "varisat", "z3", "lemmas", ""].map(String::from)));
    }
    for EngineStats { engine, seconds, turns, sat_calls, smt_calls, lemmas, progress, stopped, .. } in engines {
        let [turns, sat, smt, lemmas] = [turns, sat_calls, smt_calls, lemmas].map(usize::to_string);
        let remark = stopped.as_ref().map_or(progress.clone(), |reason| format!("stopped: {reason}"));
        rows.push(row([engine.clone(), format!("{seconds:.3}"), turns, sat, smt, lemmas, remark]));
    }
    rows
}

fn run(run: &Run, is_infinite: bool) -> Vec<String> {
    let outcome = match (run.accepted, run.dies_at) {
        _ if run.claim_holds == Some(false) => "reaches a state that breaks the claim".to_string(),
        (true, _) => "accepts".to_string(),
        _ if run.states.is_empty() => "has no initial state".to_string(),
        (_, Some(step)) => format!("rejects: every run dies at step {step}"),
        (_, None) if is_infinite => "rejects: every run dies later or fails a `recur` line".to_string(),
        (_, None) => "rejects: no run ends in an accepting state".to_string(),
    };
    let states = run.states.iter().enumerate().map(|(index, state)| {
        let parts = [
            state.location.clone(),
            (!state.values.is_empty()).then(|| valuation(&state.values)),
            state.edge.as_ref().map(|edge| format!("takes {edge}")),
        ];
        format!("  state {index}: {}", parts.into_iter().flatten().collect::<Vec<_>>().join("; "))
    });
    let repeat = run.loop_start.map(|start| format!("  which is state {start} again"));
    std::iter::once(format!("{} {outcome}", run.automaton)).chain(states).chain(repeat).collect()
}

fn offence(OffencePart { role, values, .. }: &OffencePart) -> String {
    match values.get(role) {
        Some(ValueRecord::Value(value)) if values.len() == 1 => format!("{role}: {value}"),
        _ => format!("{role}: {}", valuation(values)),
    }
}

fn valuation(values: &Valuation) -> String {
    let row =
        |cells: &Vec<String>| if let [only] = &cells[..] { only.clone() } else { format!("({})", cells.join(", ")) };
    let entry = |(name, value): (&String, &ValueRecord)| match value {
        ValueRecord::Truth(truth) => format!("{}{name}", if *truth { "" } else { "!" }),
        ValueRecord::Value(value) => format!("{name} = {value}"),
        ValueRecord::Rows(rows) => format!("{name} = {{{}}}", rows.iter().map(row).collect::<Vec<_>>().join(", ")),
        ValueRecord::Definition { params, body } => format!("{name}({}) := {body}", params.join(", ")),
    };
    if values.is_empty() { "(no symbols)".into() } else { values.iter().map(entry).collect::<Vec<_>>().join(", ") }
}
