//! XES: a `<log>` of `<trace>`s of `<event>`s, each with attributes like `<string key="concept:name" value="pay"/>`.
//!
//! An event is read like a row whose columns are its attributes, and those of its trace with `case:` before their keys.

use super::column::composed;
use super::reading::Reading;
use super::table::{Facts, Kind, Layouts, Row};
use super::xml::Tag;
use crate::monitor::LogError;
use crate::monitor::letter::{Case, LetterSink};
use crate::text::quoted;
use quick_xml::XmlVersion;
use quick_xml::events::BytesStart;
use std::borrow::Cow;
use std::rc::Rc;

/// A trace's name may follow its events. After this many it goes by its number.
const MAX_WAITING: usize = 10_000;
const MAX_ATTRIBUTES: usize = 10_000;

#[derive(Default)]
struct Element {
    line: usize,
    depth: usize,
    keys: Vec<String>,
    values: Vec<Cow<'static, str>>,
}

#[derive(Default)]
pub struct Xes {
    trace: Option<Element>,
    traces: usize,
    /// The name of the trace, once one of its events has been passed on.
    case: Option<Rc<str>>,
    event: Option<Element>,
    waiting: Vec<Element>,
    layouts: Layouts,
}

impl Xes {
    pub fn tag(
        &mut self,
        tag: Tag,
        line: usize,
        depth: usize,
        reading: &mut Reading,
        sink: &mut LetterSink,
    ) -> Result<(), LogError> {
        if let Tag::Open(start) = tag {
            return self.open(start, line, depth).map_err(|message| LogError::new(line, message));
        }
        if let Some(event) = self.event.take_if(|event| event.depth == depth) {
            self.waiting.push(event);
            if self.trace.is_none() || self.case.is_some() || self.name().is_some() || self.waiting.len() == MAX_WAITING
            {
                self.pass_on(reading, sink)?;
            }
        } else if self.trace.as_ref().is_some_and(|trace| trace.depth == depth) {
            self.pass_on(reading, sink)?;
            (self.trace, self.case) = (None, None);
        }
        Ok(())
    }

    fn open(&mut self, start: &BytesStart, line: usize, depth: usize) -> Result<(), String> {
        let (name, element) = (start.local_name().into_inner(), Some(Element { line, depth, ..Element::default() }));
        match (name, depth) {
            ("log", 0) => {}
            (_, 0) => return Err(format!("this XML is not XES: it starts with {}, and not with `log`", quoted(name))),
            ("trace", 1) => (self.trace, self.traces) = (element, self.traces + 1),
            ("event", _) if self.event.is_none() && depth == 1 + usize::from(self.trace.is_some()) => {
                self.event = element
            }
            _ => match (&mut self.event, &mut self.trace) {
                (Some(event), _) => event.add(start, depth, "")?,
                (None, Some(trace)) => trace.add(start, depth, "case:")?,
                (None, None) => {}
            },
        }
        Ok(())
    }

    fn name(&self) -> Option<&str> {
        let trace = self.trace.as_ref()?;
        Some(&trace.values[trace.keys.iter().position(|key| key == "case:concept:name")?])
    }

    fn pass_on(&mut self, reading: &mut Reading, sink: &mut LetterSink) -> Result<(), LogError> {
        for mut event in std::mem::take(&mut self.waiting) {
            let (line, own) = (event.line, event.keys.len());
            if let Some(trace) = &self.trace {
                event.keys.extend_from_slice(&trace.keys);
                event.values.extend_from_slice(&trace.values);
            }
            let row = Row { line, cells: &event.values, decimal_comma: false };
            let layout = self.layouts.get(Kind::Attributes, &event.keys, &event.values, reading);
            let step = layout.and_then(|layout| layout.step(&row, Facts::new(), reading));
            let (mut letter, _) = step.map_err(|message| LogError::new(line, message))?;
            if self.trace.is_some() && reading.chosen.case.is_none() {
                let ends_the_others = self.case.is_none();
                let name = self.case.clone().or_else(|| Some(composed(self.name()?).into()));
                let name = self.case.insert(name.unwrap_or_else(|| format!("trace {}", self.traces).into())).clone();
                letter.case = Some(Box::new(Case { name, ends_the_others }));
            }
            if reading.quotes() {
                let pairs = event.keys.iter().zip(&event.values).take(own).map(|(key, value)| format!("{key}={value}"));
                letter = reading.with_text(letter, &pairs.collect::<Vec<_>>().join(", "));
            }
            sink(letter)?;
        }
        Ok(())
    }
}

impl Element {
    /// Lists, and attributes of attributes, are passed over.
    fn add(&mut self, attribute: &BytesStart, depth: usize, prefix: &str) -> Result<(), String> {
        if depth != self.depth + 1 {
            return Ok(());
        }
        let (mut key, mut value) = (None, None);
        for part in attribute.attributes() {
            let part = part.map_err(|error| format!("this is not XML: {error}"))?;
            let text =
                part.normalized_value(XmlVersion::Implicit1_0).map_err(|error| format!("this is not XML: {error}"))?;
            match part.key.into_inner() {
                "key" => key = Some([prefix, &text].concat()),
                "value" => value = Some(text.into_owned()),
                _ => {}
            }
        }
        if self.keys.len() == MAX_ATTRIBUTES {
            return Err(format!("this element has over {MAX_ATTRIBUTES} attributes"));
        }
        if let (Some(key), Some(value)) = (key, value) {
            self.keys.push(key);
            self.values.push(value.into());
        }
        Ok(())
    }
}
