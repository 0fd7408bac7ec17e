//! Text and formulas for pdfLaTeX, with no package but `amssymb`.

use crate::logic::{Arith, Compare, Notation, Op};
use crate::text::one_line;
use std::borrow::Cow;
use std::fmt::Write;

/// A character that the standard fonts lack shows as its code point, unless the user defines this otherwise.
pub const PREAMBLE: &str =
    "\\documentclass{article}\n\\usepackage{amssymb}\n\\providecommand{\\codepoint}[1]{\\texttt{[U+#1]}}\n";

pub const NOTATION: Notation = Notation { operator, name, dot: "\\,.\\; " };

/// What has a command in math mode. Each command is the name that follows the character.
const MATH: &str = "∧land ∨lor ¬lnot →to ↔leftrightarrow ∀forall ∃exists ≠neq ≤leq ≥geq ∅emptyset ×times ÷div \
    ⊤top ⊥bot ·cdot ↦mapsto ●bullet ○circ ↺circlearrowleft \
    αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho ςvarsigma \
    σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega";

/// `text` for text mode, where it stays text whatever it holds.
pub fn escape(text: &str) -> String {
    let mut tex = String::new();
    for c in one_line(text).chars() {
        match c {
            '#' | '$' | '%' | '&' | '_' => tex.extend(['\\', c]),
            '{' | '}' => _ = write!(tex, "$\\{c}$"),
            '<' | '>' | '|' | '-' => _ = write!(tex, "${{{c}}}$"),
            '−' => tex += "${-}$",
            '\'' => tex += "$'$",
            '\\' | '^' | '~' | '"' | '`' => _ = write!(tex, "\\texttt{{\\symbol{{{}}}}}", u32::from(c)),
            // After a line break these would be read as its options.
            '[' | '*' => tex.extend(['{', c, '}']),
            '…' => tex += "\\ldots{}",
            ' '..='~' => tex.push(c),
            'À'..='ÿ' if !"ÐÞðþ×÷".contains(c) => tex.push(c),
            _ => match MATH.split(' ').find_map(|entry| entry.strip_prefix(c)) {
                Some(command) => _ = write!(tex, "$\\{command}$"),
                None => _ = write!(tex, "\\codepoint{{{:04X}}}", u32::from(c)),
            },
        }
    }
    tex
}

/// A name for math mode.
pub fn name(name: &str) -> Cow<'_, str> {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_word = !stem.is_empty() && stem.bytes().all(|byte| byte.is_ascii_alphabetic());
    match (is_word, stem.len(), &name[stem.len()..]) {
        (true, 1, "") => name.into(),
        (true, _, "") => format!("\\mathit{{{name}}}").into(),
        (true, _, digits) => format!("\\mathit{{{stem}}}_{{{digits}}}").into(),
        _ => format!("\\mbox{{\\itshape {}}}", escape(name)).into(),
    }
}

fn operator(op: Op) -> Cow<'static, str> {
    Cow::Borrowed(match op {
        Op::True => "\\top ",
        Op::False => "\\bot ",
        Op::Not => "\\lnot ",
        Op::And => " \\land ",
        Op::Or => " \\lor ",
        Op::Implies => " \\to ",
        Op::Iff => " \\leftrightarrow ",
        Op::Forall(_) => "\\forall ",
        Op::Exists(_) => "\\exists ",
        Op::Temporal(op) if op.is_binary() => return format!(" \\mathbin{{\\mathsf{{{}}}}} ", op.letter()).into(),
        Op::Temporal(op) => return format!("\\mathsf{{{}}}\\,", op.letter()).into(),
        Op::Compare(Compare::Ne) => " \\neq ",
        Op::Compare(Compare::Le) => " \\leq ",
        Op::Compare(Compare::Ge) => " \\geq ",
        Op::Arith(Arith::Floor) => "\\mathrm{floor}",
        Op::Arith(Arith::Mul) => " \\cdot ",
        Op::Arith(Arith::Div) => " \\mathbin{\\mathrm{div}} ",
        Op::Arith(Arith::Mod) => " \\bmod ",
        Op::Ite => "\\mathrm{ite}",
        Op::Look(look) => return format!("\\mathrm{{{}}}", look.name()).into(),
        _ => return (Notation::PLAIN.operator)(op),
    })
}
