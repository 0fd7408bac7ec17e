//! `analyze` of `foltl.js`. `ts/foltl.d.ts` is its contract.

use crate::analysis::{self, Outcome};
use foltl_core::{Diagnostic, ReadOptions, RunOptions};
use foltl_web::protocol::Input;
use js_sys::{Error, Object, Reflect, TypeError};
use serde::Serialize;
use serde_wasm_bindgen::{from_value, to_value};
use wasm_bindgen::prelude::*;
use web_sys::AbortSignal;
use yew::Callback;

/// Each option with what it must be.
const OPTIONS: &[(&str, &str)] = &[
    ("timeout", "a positive number of seconds"),
    ("bound", "a whole number"),
    ("smt", "true or false"),
    ("certify", "true or false"),
    ("explain", "true or false"),
    ("dialect", "foltl, black, spot or smtlib"),
    ("sort", "Int or Real"),
    ("infinite", "true or false"),
];

#[wasm_bindgen]
pub async fn analyze(source: String, options: Object, signal: Option<AbortSignal>) -> Result<JsValue, JsValue> {
    let (read, run) = read_options(&options).map_err(|fault| TypeError::new(&format!("analyze: {fault}")))?;
    let input = Input { source: source.into(), options: read };
    let done = analysis::analyze(input, run, signal, Callback::noop()).await;
    if let Some(cause) = done.failure {
        return Err(Error::new(&cause).into());
    }
    let (mut reports, mut errors) = (Vec::new(), done.errors);
    for check in &done.checks {
        match &check.outcome {
            Outcome::Answered(report) => reports.push(report),
            Outcome::Refused(faults) => errors.extend_from_slice(faults),
            Outcome::Pending | Outcome::Skipped => {}
        }
    }
    if errors.is_empty() { Ok(to_value(&reports)?) } else { Err(document_error(&errors, &done.input.source)?) }
}

fn read_options(options: &Object) -> Result<(ReadOptions, RunOptions), String> {
    let parse = |options: &Object| {
        let both: (ReadOptions, RunOptions) = (from_value(options.into()).ok()?, from_value(options.into()).ok()?);
        (both.1.timeout > 0.0).then_some(both)
    };
    // One at a time, so that the error can name the option.
    for entry in Object::entries(options) {
        let name = Reflect::get_u32(&entry, 0).ok().and_then(|name| name.as_string()).unwrap_or_default();
        let (_, wanted) =
            OPTIONS.iter().find(|(known, _)| *known == name).ok_or(format!("there is no option {name}"))?;
        let alone = Object::from_entries(&js_sys::Array::of1(&entry)).ok();
        alone.and_then(|alone| parse(&alone)).ok_or(format!("{name} must be {wanted}"))?;
    }
    parse(options).ok_or_else(|| "the options cannot be read".into())
}

#[derive(Serialize)]
struct Located<'a> {
    line: usize,
    column: usize,
    message: &'a str,
    help: &'a str,
}

fn document_error(errors: &[Diagnostic], source: &str) -> Result<JsValue, JsValue> {
    let located = errors.iter().map(|Diagnostic { span, message, help, .. }| {
        let (line, column) = span.line_and_column(source);
        Located { line, column, message, help }
    });
    let located: Vec<Located> = located.collect();
    // `Diagnostic::render` would add its library to every first visit.
    let describe = |Located { line, column, message, help }: &Located| {
        format!("source:{line}:{column}: error: {message}\n  = {help}\n")
    };
    let error = Error::new(&located.iter().map(describe).collect::<String>());
    error.set_name("DocumentError");
    Reflect::set(&error, &"errors".into(), &to_value(&located)?)?;
    Ok(error.into())
}
