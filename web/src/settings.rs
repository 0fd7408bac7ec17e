//! The options of a link, a frame or a `<foltl-check>`. Their names and values are public, and the same in a query
//! string as in attributes.

use foltl_core::{Dialect, NumberSort, ReadOptions, RunOptions};
use percent_encoding::percent_decode_str;

/// An option whose values are a few fixed words.
pub trait Choice: Copy + PartialEq + 'static {
    const ALL: &[(&str, Self)];

    fn name(self) -> &'static str {
        Self::ALL.iter().find(|(_, choice)| *choice == self).map_or("", |(name, _)| name)
    }

    /// The error lists the words that would do.
    fn named(word: &str) -> Result<Self, String> {
        let found = Self::ALL.iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
        let names = || Self::ALL.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", ");
        found.map(|(_, choice)| *choice).ok_or_else(|| format!("one of {}", names()))
    }
}

/// What is shown beneath a check's answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum View {
    /// Nothing.
    Answer,
    #[default]
    Word,
    /// The word as a graph for each step.
    Graph,
    Automaton,
    Construction,
}

impl Choice for View {
    const ALL: &[(&str, Self)] = &[
        ("answer", Self::Answer),
        ("word", Self::Word),
        ("graph", Self::Graph),
        ("automaton", Self::Automaton),
        ("construction", Self::Construction),
    ];
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Theme {
    /// As the system prefers.
    #[default]
    Auto,
    Light,
    Dark,
}

impl Choice for Theme {
    const ALL: &[(&str, Self)] = &[("auto", Self::Auto), ("light", Self::Light), ("dark", Self::Dark)];
}

impl Choice for Dialect {
    const ALL: &[(&str, Self)] = &[
        ("foltl", Self::Foltl),
        ("black", Self::Black),
        ("spot", Self::Spot),
        ("smtlib", Self::Smtlib),
        ("tlsf", Self::Tlsf),
    ];
}

impl Choice for NumberSort {
    const ALL: &[(&str, Self)] = &[("Int", Self::Int), ("Real", Self::Real)];
}

/// A switch is on when it is given without a value, as in HTML.
impl Choice for bool {
    const ALL: &[(&str, Self)] = &[("true", true), ("false", false), ("1", true), ("0", false)];
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings {
    pub view: View,
    pub theme: Theme,
    /// In CSS pixels.
    pub font_size: Option<u32>,
    pub readonly: bool,
    /// Whether the results wait for a click.
    pub hide_answer: bool,
    /// Whether a sheet of exercises opens in the editor, with its solutions.
    pub show_source: bool,
    pub read: ReadOptions,
    /// Seconds for each check.
    pub timeout: Option<u32>,
    /// One sentence for each option that was given a value it cannot have.
    pub complaints: Vec<String>,
}

impl Settings {
    /// Reads a query string, with or without its `?`. Other names are left alone: hosts and mailers add their own.
    pub fn from_query(query: &str) -> Self {
        let mut settings = Self::default();
        for pair in query.trim_start_matches('?').split('&') {
            let (name, value) = pair.split_once('=').unwrap_or((pair, ""));
            let value = percent_decode_str(value).decode_utf8_lossy();
            if let Err(wanted) = settings.set(name, &value) {
                settings.complaints.push(format!("The option {name}=\"{value}\" was ignored: it must be {wanted}."));
            }
        }
        settings
    }

    fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        let switch = || if value.is_empty() || value == name { Ok(true) } else { bool::named(value) };
        match name {
            "view" => self.view = View::named(value)?,
            "theme" => self.theme = Theme::named(value)?,
            "font-size" => self.font_size = Some(whole_number(value.trim_end_matches("px"), 8, 96)?),
            "readonly" => self.readonly = switch()?,
            "hide-answer" => self.hide_answer = switch()?,
            "show-source" => self.show_source = switch()?,
            "dialect" => self.read.dialect = Some(Dialect::named(value)?),
            "sort" => self.read.sort = Some(NumberSort::named(value)?),
            "infinite" => self.read.infinite = switch()?,
            "timeout" => self.timeout = Some(whole_number(value, 1, 86_400)?),
            _ => {}
        }
        Ok(())
    }

    /// The query string with its `?`, or nothing if every option has its default.
    pub fn to_query(&self) -> String {
        let pairs = [
            (self.view != View::default()).then(|| format!("view={}", self.view.name())),
            (self.theme != Theme::default()).then(|| format!("theme={}", self.theme.name())),
            self.font_size.map(|pixels| format!("font-size={pixels}")),
            self.readonly.then(|| "readonly".into()),
            self.hide_answer.then(|| "hide-answer".into()),
            self.show_source.then(|| "show-source".into()),
            self.read.dialect.map(|dialect| format!("dialect={}", dialect.name())),
            self.read.sort.map(|sort| format!("sort={}", sort.name())),
            self.read.infinite.then(|| "infinite".into()),
            self.timeout.map(|seconds| format!("timeout={seconds}")),
        ];
        let query = pairs.into_iter().flatten().collect::<Vec<_>>().join("&");
        if query.is_empty() { query } else { format!("?{query}") }
    }

    pub fn run_options(&self) -> RunOptions {
        let mut options = RunOptions::default();
        options.timeout = self.timeout.map_or(options.timeout, f64::from);
        options
    }
}

fn whole_number(text: &str, least: u32, most: u32) -> Result<u32, String> {
    let number = text.parse().ok().filter(|number| (least..=most).contains(number));
    number.ok_or_else(|| format!("a whole number from {least} to {most}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_option_survives_a_round_trip() {
        let query =
            "?view=automaton&theme=dark&font-size=24&readonly&hide-answer&dialect=black&sort=Real&infinite&timeout=5";
        assert_eq!(Settings::from_query(query).to_query(), query);
        assert_eq!(Settings::default().to_query(), "");
    }

    #[test]
    fn options_may_be_written_as_html_writes_them() {
        let settings = Settings::from_query("readonly=readonly&hide-answer=false&font-size=20px&utm_source=mail");
        assert_eq!(settings, Settings { readonly: true, font_size: Some(20), ..Settings::default() });
    }

    #[test]
    fn a_bad_value_is_named_and_the_rest_is_kept() {
        let settings = Settings::from_query("?theme=pink&font-size=1e9&view=answer");
        assert_eq!(settings.to_query(), "?view=answer");
        assert_eq!(
            settings.complaints,
            [
                "The option theme=\"pink\" was ignored: it must be one of auto, light, dark.",
                "The option font-size=\"1e9\" was ignored: it must be a whole number from 8 to 96.",
            ]
        );
    }
}
