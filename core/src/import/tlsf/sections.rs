//! The sections of a TLSF file: its semantics, its signals, and the tokens of each formula.

use super::tokens::{Token, Tokens};
use crate::import::Read;
use crate::limits::BUS_WIDTH;
use crate::logic::{Names, OrderedMap};
use crate::{Diagnostic, Player, Span};
use std::rc::Rc;

const EXPAND: &str = "expand the file first, with `syfco -f basic FILE`";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Section {
    Initially,
    Preset,
    Require,
    Assert,
    Assume,
    Guarantee,
}

impl Section {
    pub const ALL: [Section; 6] =
        [Section::Initially, Section::Preset, Section::Require, Section::Assert, Section::Assume, Section::Guarantee];

    fn named(name: &str) -> Option<Section> {
        Some(match name {
            "INITIALLY" => Section::Initially,
            "PRESET" => Section::Preset,
            "REQUIRE" | "REQUIREMENTS" => Section::Require,
            "ASSERT" | "INVARIANTS" => Section::Assert,
            "ASSUME" | "ASSUMPTIONS" => Section::Assume,
            "GUARANTEE" | "GUARANTEES" => Section::Guarantee,
            _ => return None,
        })
    }
}

pub struct Sections<'a> {
    pub first: Player,
    pub is_strict: bool,
    /// Where the semantics is given.
    pub semantics: Span,
    /// Whether each is an input. The signals of a bus are called `name[0]` and so on.
    pub signals: OrderedMap<String, bool>,
    pub formulas: Vec<(Section, Vec<Token<'a>>)>,
    pub notes: Vec<Diagnostic>,
}

impl<'a> Sections<'a> {
    pub fn read(source: &'a str) -> Read<Sections<'a>> {
        let tokens = Tokens::new(source).collect::<Read<Vec<_>>>()?;
        let parts = blocks(&tokens)?;
        if let Some((name, _)) = parts.iter().find(|(name, _)| name.text == "GLOBAL") {
            let message =
                "parameters and definitions belong to the full format of TLSF, and only the basic one is read";
            return Err(Diagnostic::new(name.span, message, EXPAND));
        }
        let [(info, fields), (main, inner)] = parts[..] else {
            let span = parts.get(2).or(parts.last()).map(|(name, _)| name.span).unwrap_or_default();
            return Err(Diagnostic::new(
                span,
                "a TLSF file has two sections",
                "write `INFO { ... }` and then `MAIN { ... }`",
            ));
        };
        if let Some((wrong, wanted)) =
            [(info, "INFO"), (main, "MAIN")].into_iter().find(|(name, wanted)| name.text != *wanted)
        {
            return Err(Diagnostic::new(
                wrong.span,
                format!("expected `{wanted}`"),
                "write `INFO { ... }` and then `MAIN { ... }`",
            ));
        }
        let mut sections = Sections::of_info(info, fields)?;
        for (name, body) in blocks(inner)? {
            let items = body.split(|token| token.text == ";").filter(|item| !item.is_empty());
            match (name.text, Section::named(name.text)) {
                ("INPUTS" | "OUTPUTS", _) => {
                    items.into_iter().try_for_each(|item| sections.declare(item, name.text == "INPUTS"))?
                }
                (_, Some(section)) => sections.formulas.extend(items.map(|item| (section, item.to_vec()))),
                (other, None) => {
                    let help =
                        "the sections are INPUTS, OUTPUTS, INITIALLY, PRESET, REQUIRE, ASSERT, ASSUME and GUARANTEE";
                    return Err(Diagnostic::new(name.span, format!("there is no section `{other}`"), help));
                }
            }
        }
        Ok(sections)
    }

    fn of_info(info: Token, fields: &[Token]) -> Read<Sections<'a>> {
        let field = |key: &str| {
            let start = fields.windows(2).position(|pair| pair[0].text == key && pair[1].text == ":")? + 2;
            let length =
                fields[start..].windows(2).position(|pair| pair[1].text == ":").unwrap_or(fields.len() - start);
            Some(&fields[start..start + length]).filter(|words| !words.is_empty())
        };
        let help = "write `SEMANTICS: Finite,Mealy` if the environment moves first, or `SEMANTICS: Finite,Moore`";
        let words =
            field("SEMANTICS").ok_or_else(|| Diagnostic::new(info.span, "the file gives no semantics", help))?;
        let (semantics, has) =
            (words[0].span.to(words[words.len() - 1].span), |word: &str| words.iter().any(|it| it.text == word));
        if let Some(word) = words.iter().find(|word| !["Mealy", "Moore", "Finite", "Strict", ","].contains(&word.text))
        {
            return Err(Diagnostic::new(word.span, format!("there is no semantics `{}`", word.text), help));
        }
        if has("Mealy") == has("Moore") {
            return Err(Diagnostic::new(semantics, "the semantics does not say who moves first", help));
        }
        if !has("Finite") {
            return Err(Diagnostic::new(
                semantics,
                "this specification is about infinite words, and only finite semantics is read",
                help,
            ));
        }
        let (first, mut notes) = (if has("Moore") { Player::System } else { Player::Environment }, Vec::new());
        if let Some(&[target, ..]) = field("TARGET")
            && !has(target.text)
        {
            let help = format!("the {first} moves first, as the semantics says");
            notes.push(Diagnostic::new(target.span, "the target differs from the semantics", help));
        }
        Ok(Sections {
            first,
            is_strict: has("Strict"),
            semantics,
            signals: OrderedMap::default(),
            formulas: Vec::new(),
            notes,
        })
    }

    fn declare(&mut self, item: &[Token], is_input: bool) -> Read<()> {
        let (span, texts) = (item[0].span.to(item[item.len() - 1].span), Vec::from_iter(item.iter().map(|it| it.text)));
        let names = match texts[..] {
            [name] if item[0].is_name() => vec![name.to_string()],
            [name, "[", width, "]"] if item[0].is_name() => match width.parse() {
                Ok(width @ 0..=BUS_WIDTH) => (0..width).map(|index| format!("{name}[{index}]")).collect(),
                _ => {
                    return Err(Diagnostic::new(
                        item[2].span,
                        format!("a bus needs a width of at most {BUS_WIDTH}"),
                        EXPAND,
                    ));
                }
            },
            _ => {
                return Err(Diagnostic::new(span, "this declares no signal", "write `name;`, or `name[4];` for a bus"));
            }
        };
        match names.into_iter().find(|name| self.signals.insert(name.clone(), is_input).is_some()) {
            Some(name) => Err(Diagnostic::new(span, format!("`{name}` is declared twice"), "keep one of them")),
            None => Ok(()),
        }
    }

    /// The index of the signal that `tokens` start with, if they do, and how many of them to pass.
    pub fn signal_at(&self, tokens: &[Token]) -> Read<(Option<usize>, usize)> {
        let (token, texts) = (tokens[0], Vec::from_iter(tokens.iter().take(4).map(|it| it.text)));
        if let [name, "[", index, "]"] = texts[..]
            && let Some(signal) = self.signals.get_index_of(&format!("{name}[{index}]"))
        {
            return Ok((Some(signal), 4));
        }
        let is_operator = token.text.chars().all(|c| "XFG".contains(c))
            || ["U", "R", "W", "M", "true", "false"].contains(&token.text);
        match (self.signals.get_index_of(token.text), &texts[1..]) {
            (Some(signal), _) => Ok((Some(signal), 1)),
            (None, ["[", inside, ..]) if *inside != "!" && (is_operator || !token.is_name()) => Err(Diagnostic::new(
                tokens[1].span,
                "ranges and indexed operators belong to the full format of TLSF",
                EXPAND,
            )),
            (None, _) if token.is_name() && !is_operator => Err(Diagnostic::new(
                token.span,
                format!("`{}` is no declared signal", token.text),
                "add it to INPUTS or OUTPUTS, and check its index",
            )),
            (None, _) => Ok((None, 1)),
        }
    }

    /// A name for the whole formula.
    pub fn fresh_name(&self) -> Rc<str> {
        let mut names = Names::default();
        names.reserve(self.signals.keys().map(|name| name.as_str().into()));
        names.fresh("specification")
    }
}

/// A row of `NAME { ... }`.
fn blocks<'a, 'b>(mut tokens: &'b [Token<'a>]) -> Read<Vec<(Token<'a>, &'b [Token<'a>])>> {
    let mut blocks = Vec::new();
    while let Some(&name) = tokens.first() {
        if !name.is_name() || tokens.get(1).is_none_or(|open| open.text != "{") {
            return Err(Diagnostic::new(name.span, "expected a section", "write it as in `INPUTS { a; b; }`"));
        }
        let mut depth = 0;
        let closes = |token: &Token| {
            depth += i32::from(token.text == "{") - i32::from(token.text == "}");
            depth == 0
        };
        let Some(length) = tokens[1..].iter().position(closes) else {
            return Err(Diagnostic::new(tokens[1].span, "this `{` is never closed", "close it; is the file cut off?"));
        };
        blocks.push((name, &tokens[2..=length]));
        tokens = &tokens[length + 2..];
    }
    Ok(blocks)
}
