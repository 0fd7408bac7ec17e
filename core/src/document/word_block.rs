//! A recorded word as a `word` block.

use crate::logic::{Set, quote_name};
use crate::{Document, Valuation, ValueRecord, WordRecord};

impl Document {
    /// A word over this document's symbols as a `word` block called `name`.
    pub(crate) fn word_block(&self, name: &str, word: &WordRecord) -> String {
        let functions =
            self.symbols.iter().map(|&symbol| self.store.symbol(symbol)).filter(|symbol| !symbol.is_predicate());
        let functions: Set<&str> = functions.map(|symbol| &*symbol.name).collect();
        let line = |keyword: &str, valuation: &Valuation| {
            let facts: Vec<String> =
                valuation.iter().flat_map(|(name, value)| facts(name, value, functions.contains(&**name))).collect();
            format!("  {keyword}{}{}\n", if facts.is_empty() { "" } else { " " }, facts.join(", "))
        };
        let mut text = format!("word {} {{\n", quote_name(name));
        for (sort, elements) in &word.domains {
            text += &format!("  domain {} = {{{}}}\n", quote_name(sort), literals(elements));
        }
        text.extend(Some(line("rigid", &word.rigid)).filter(|line| line.trim() != "rigid"));
        text.extend(word.steps.iter().map(|step| line("step", step)));
        text.extend(word.loop_start.map(|start| format!("  loop from {start}\n")));
        text + "}\n"
    }
}

fn facts(name: &str, value: &ValueRecord, is_function: bool) -> Vec<String> {
    let name = quote_name(name);
    let row = |cells: &Vec<String>| match cells.split_last() {
        Some((result, args)) if is_function => {
            format!("{name}({}) = {}", literals(args), literals(std::slice::from_ref(result)))
        }
        _ => format!("{name}({})", literals(cells)),
    };
    match value {
        ValueRecord::Truth(truth) => truth.then(|| name.to_string()).into_iter().collect(),
        ValueRecord::Value(value) => vec![format!("{name} = {}", literals(std::slice::from_ref(value)))],
        ValueRecord::Rows(rows) => rows.iter().map(row).collect(),
        ValueRecord::Definition { params, body } => vec![format!("{name}({}) := {body}", params.join(", "))],
    }
}

fn literals(values: &[String]) -> String {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let is_number = |text: &str| text.strip_prefix('-').unwrap_or(text).splitn(2, '/').all(is_digits);
    let spelled: Vec<_> =
        values.iter().map(|value| if is_number(value) { value.into() } else { quote_name(value) }).collect();
    spelled.join(", ")
}
