//! MonPoly's format: `@time p(1,2) (3,4) q(5)`. A step may take several lines, and ends at `;` or the next `@`.

use super::presence::Place;
use super::reading::Reading;
use crate::monitor::LogError;
use crate::monitor::letter::{Fact, Letter, LetterSink};
use crate::text::quoted;
use smallvec::SmallVec;
use std::borrow::Cow;

/// A step that never ends must not take all memory.
const MAX_EVENTS: usize = 5_000_000;
const MAX_QUOTED_BYTES: usize = 1000;

type Tuple<'a> = SmallVec<[Cow<'a, str>; 4]>;

#[derive(Default)]
pub struct Monpoly {
    /// The line of the step's `@`, and its events so far.
    step: Option<(usize, Vec<Fact>)>,
    /// The start of its text, if violations are to quote it.
    text: String,
    /// The name that tuples belong to, and whether it has had one.
    name: String,
    has_tuple: bool,
    /// Whether some step has gone on past the line of its `@`.
    has_long_steps: bool,
    /// Whether the last step was ended by a pause.
    was_paused: bool,
}

/// The start of `text` up to a blank or a sign of the format, and the rest.
fn word(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| c.is_whitespace() || "(),;@#\"".contains(c)).unwrap_or(text.len()))
}

/// Good enough for a quotation: in a value, an `@` hardly follows a blank.
fn up_to_the_next_step(text: &str) -> &str {
    let is_start =
        |&(at, _): &(usize, &str)| text[..at].chars().next_back().is_none_or(|c| matches!(c, ' ' | ';' | ')'));
    &text[..text.match_indices('@').find(is_start).map_or(text.len(), |(at, _)| at)]
}

impl Monpoly {
    pub fn line(
        &mut self,
        number: usize,
        line: &str,
        reading: &mut Reading,
        sink: &mut LetterSink,
    ) -> Result<(), LogError> {
        let (mut rest, error) = (line.trim_start(), |message| LogError::new(number, message));
        if reading.quotes() && self.step.is_some() && self.text.len() < MAX_QUOTED_BYTES {
            self.text.extend([" ", up_to_the_next_step(rest)]);
        }
        while let Some(first) = rest.chars().next().filter(|&first| first != '#') {
            if first == '@' || first == ';' {
                self.finish(reading, sink)?;
            }
            rest = match first {
                ';' => &rest[1..],
                '@' => self.begin(number, &rest[1..], reading).map_err(error)?,
                _ => self.event(number, rest, reading).map_err(error)?,
            }
            .trim_start();
        }
        Ok(())
    }

    /// Ends the current step.
    pub fn finish(&mut self, reading: &mut Reading, sink: &mut LetterSink) -> Result<(), LogError> {
        let Some(&(line, _)) = self.step.as_ref() else { return Ok(()) };
        self.end_of_name(line, reading).map_err(|message| LogError::new(line, message))?;
        self.step.take().map_or(Ok(()), |(line, facts)| sink(reading.with_text(Letter::new(line, facts), &self.text)))
    }

    /// A live log has stopped after a line. Unless its steps take several, that step is taken to be complete.
    pub fn pause(&mut self, reading: &mut Reading, sink: &mut LetterSink) -> Result<(), LogError> {
        if self.has_long_steps || self.step.is_none() {
            return Ok(());
        }
        self.was_paused = true;
        self.finish(reading, sink)
    }

    fn begin<'a>(&mut self, line: usize, text: &'a str, reading: &mut Reading) -> Result<&'a str, String> {
        let (time, rest) = word(text.trim_start());
        let is_number =
            time.starts_with(|c: char| c.is_ascii_digit()) && time.bytes().all(|b| b.is_ascii_digit() || b == b'.');
        if !is_number && super::date::seconds(time).is_none() {
            return Err(format!("{} is not a time; start a step as in `@12 p(1)`", quoted(time)));
        }
        if let Some(choice) =
            [&reading.chosen.event, &reading.chosen.case].into_iter().flatten().find(|it| *it != "none")
        {
            return Err(format!("MonPoly's format has no column {}; leave out `--event` and `--case`", quoted(choice)));
        }
        let time = reading.times.as_mut().map(|times| times.fact(time, false)).transpose()?;
        (self.step, self.was_paused) = (Some((line, time.into_iter().collect())), false);
        reading.has_unread_times = true;
        if reading.quotes() {
            self.text = format!("@{}", up_to_the_next_step(text));
        }
        Ok(rest)
    }

    /// Reads a name or a tuple.
    fn event<'a>(&mut self, line: usize, text: &'a str, reading: &mut Reading) -> Result<&'a str, String> {
        match self.step {
            Some((_, ref facts)) if facts.len() > MAX_EVENTS => return Err("this step has too many events".into()),
            Some((first, _)) => self.has_long_steps |= first != line,
            None if self.was_paused => {
                return Err("this goes on with a step that was judged during a pause; write each step at once".into());
            }
            None => return Err(format!("{} belongs to no step; start one as in `@12 p(1)`", quoted(text))),
        }
        if !self.name.is_empty()
            && let Some(inside) = text.strip_prefix('(')
        {
            let (cells, rest) = tuple(inside)?;
            return self.add(line, &cells, reading).map(|()| rest);
        }
        let (name, rest) = word(text);
        if !name.starts_with(|c: char| c.is_alphanumeric() || c == '_') {
            return Err(format!("expected the name of an event, as in `p(1)`, but found {}", quoted(text)));
        }
        self.end_of_name(line, reading)?;
        self.name.push_str(name);
        Ok(rest)
    }

    fn add(&mut self, line: usize, cells: &[Cow<str>], reading: &mut Reading) -> Result<(), String> {
        self.has_tuple = true;
        match (reading.names.entry(&self.name, line)?, &mut self.step) {
            (Some(entry), Some((_, facts))) => facts.push(entry.fact(cells, false)?),
            _ => cells.iter().for_each(|cell| reading.names.search(cell, line, Place::ValuesOf(&self.name))),
        }
        Ok(())
    }

    /// A name without a tuple is a proposition.
    fn end_of_name(&mut self, line: usize, reading: &mut Reading) -> Result<(), String> {
        if !self.name.is_empty() && !self.has_tuple {
            self.add(line, &[], reading)?;
        }
        self.name.clear();
        self.has_tuple = false;
        Ok(())
    }
}

/// The cells up to `)`, and what follows it.
fn tuple(text: &str) -> Result<(Tuple<'_>, &str), String> {
    let (mut cells, mut rest) = (SmallVec::new(), text.trim_start());
    if let Some(after) = rest.strip_prefix(')') {
        return Ok((cells, after));
    }
    loop {
        let (cell, after) = match rest.strip_prefix('"') {
            Some(inside) => string(inside).ok_or("a quote is never closed; end the text with `\"` on its line")?,
            None => {
                let (cell, after) = rest.split_at(rest.find([',', ')', '(', '"']).unwrap_or(rest.len()));
                (Cow::Borrowed(cell.trim_end()), after)
            }
        };
        cells.push(cell);
        match after.trim_start().split_at_checked(1) {
            Some((",", after)) => rest = after.trim_start(),
            Some((")", after)) => return Ok((cells, after)),
            _ => {
                return Err(format!(
                    "the tuple {} is not closed; end it with `)` on its line",
                    quoted(&format!("({text}"))
                ));
            }
        }
    }
}

/// The text up to the closing quote, in which a backslash escapes a quote or a backslash.
fn string(text: &str) -> Option<(Cow<'_, str>, &str)> {
    let (mut value, mut chars) = (String::new(), text.chars());
    loop {
        match chars.next()? {
            '"' => return Some((value.into(), chars.as_str())),
            '\\' if chars.as_str().starts_with(['"', '\\']) => value.extend(chars.next()),
            c => value.push(c),
        }
    }
}
