//! Errors that name the part of SMT-LIB that foltl does not have.

use super::script::{Node, Script};
use crate::Diagnostic;

const THEORIES: &str = "foltl reads `Bool`, `Int`, `Real` and uninterpreted sorts";

/// About a sort, a constant or a function that has no meaning here. `complaint` is for one of no known theory.
pub fn unknown(script: &Script, node: Node, complaint: &str, help: &str) -> Diagnostic {
    let word = match *script.sexps.items(node) {
        [first, second, ..] if matches!(script.text(first), "_" | "as") => script.text(second),
        [first, ..] => script.text(first),
        [] => script.text(node),
    };
    let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| word.starts_with(prefix));
    let theory = match word {
        "Array" | "select" | "store" | "const" => "arrays",
        "BitVec" | "concat" | "extract" | "zero_extend" | "sign_extend" | "int2bv" => "bit-vectors",
        "is" | "match" | "List" => "datatypes",
        "String" | "RegLan" | "Seq" => "strings and sequences",
        _ if starts(&["bv", "#b", "#x"]) => "bit-vectors",
        _ if starts(&["str.", "re.", "seq.", "\""]) => "strings and sequences",
        _ if starts(&["Float", "RoundingMode", "fp.", "to_fp"]) => "floating-point numbers",
        _ if starts(&["ltl."]) => "LTL properties",
        _ => return script.error(node, complaint, help),
    };
    script.error(node, &format!("needs {theory}, which are not supported"), THEORIES)
}

/// About a command that is not read.
pub fn command(script: &Script, command: Node) -> Diagnostic {
    let keyword = script.sexps.items(command).first().copied().unwrap_or(command);
    let usage = match script.head(command) {
        "declare-datatype" | "declare-datatypes" => {
            return script.error(keyword, "needs datatypes, which are not supported", THEORIES);
        }
        "declare-rel" | "declare-var" | "rule" | "query" => {
            let help = "state the clauses with `declare-fun` and `assert`, as CHC-COMP does";
            return script.error(keyword, "belongs to z3's own format for rules, which is not supported", help);
        }
        "declare-const" => "(declare-const x Int)",
        "declare-fun" => "(declare-fun p (Int Int) Bool)",
        "define-fun" => "(define-fun twice ((x Int)) Int (* 2 x))",
        "assert" => "(assert (forall ((x Int)) (=> (p x) (> x 0))))",
        _ => {
            let help = "a file has declarations, `define-fun`s and `assert`s, each in parentheses";
            return script.error(keyword, "is not a command that foltl reads", help);
        }
    };
    script.error(command, "has too many or too few parts", &format!("write it as in `{usage}`"))
}
