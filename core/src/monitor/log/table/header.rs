//! The names of a table's columns, and what people call the event, the time and the case.

use crate::logic::Map;
use crate::text::quoted;

/// Each list has the likelier names first. Names on one line are equally likely.
pub const EVENT: [&str; 4] = [
    "conceptname",
    "event events eventname activity activityname",
    "eventtype action predicate op operation",
    VAGUE_EVENT,
];
/// These may as well be values.
pub const VAGUE_EVENT: &str = "name type column1";
pub const TIME: [&str; 3] =
    ["timetimestamp", "time timestamp datetime eventtime completetimestamp ts clock", "t date seconds"];
pub const CASE: [&str; 2] = ["caseconceptname", "case caseid casename trace"];
/// What hardly gives an event a value.
pub const BOOKKEEPING: &str = "index row unnamed0 eventid lifecycletransition";

const MAX_LISTED: usize = 12;

/// A name's letters and digits, in lower case.
pub fn simplified(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

pub fn is_among(simple_name: &str, lines: &[&str]) -> bool {
    lines.iter().flat_map(|line| line.split(' ')).any(|name| name == simple_name)
}

/// It has no name if the table has no header.
#[derive(Default)]
pub struct Header {
    pub names: Vec<String>,
    pub simple_names: Vec<String>,
    /// The columns with each name: as it is, simplified, and without a prefix like `org:`.
    indexes: [Map<String, Vec<usize>>; 3],
}

impl Header {
    pub fn new(names: &[impl AsRef<str>]) -> Header {
        let mut header = Header::default();
        for (column, name) in names.iter().map(AsRef::as_ref).enumerate() {
            let bare = name.rsplit_once(':').map(|(_, bare)| simplified(bare));
            for (index, key) in header.indexes.iter_mut().zip([Some(name.into()), Some(simplified(name)), bare]) {
                if let Some(key) = key.filter(|key: &String| !key.is_empty()) {
                    index.entry(key).or_default().push(column);
                }
            }
            header.names.push(name.into());
            header.simple_names.push(simplified(name));
        }
        header
    }

    pub fn find(&self, name: &str) -> Result<Option<usize>, String> {
        let ([exact, simple, bare], simple_name) = (&self.indexes, simplified(name));
        match exact.get(name).or_else(|| simple.get(&simple_name)).map(Vec::as_slice) {
            Some(&[only]) => Ok(Some(only)),
            Some(_) => Err(format!("several columns are called {}; rename all but one", quoted(name))),
            None => Ok(bare.get(&simple_name).map(|columns| columns[0])),
        }
    }

    /// Of the columns that are `free`, those with the likeliest names.
    pub fn likeliest(&self, lines: &[&str], free: impl Fn(usize) -> bool) -> Vec<usize> {
        let on = |line: &str| -> Vec<usize> {
            (0..self.names.len())
                .filter(|&column| is_among(&self.simple_names[column], &[line]) && free(column))
                .collect()
        };
        lines.iter().map(|line| on(line)).find(|columns| !columns.is_empty()).unwrap_or_default()
    }

    /// For a message.
    pub fn list(&self, columns: impl IntoIterator<Item = usize>) -> String {
        let name = |column: usize| self.names.get(column).map_or((column + 1).to_string(), |name| quoted(name));
        let mut names: Vec<String> = columns.into_iter().take(MAX_LISTED + 1).map(name).collect();
        if let Some(beyond) = names.get_mut(MAX_LISTED) {
            *beyond = "…".into();
        }
        names.join(", ")
    }
}
