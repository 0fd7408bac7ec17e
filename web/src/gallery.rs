//! The examples of `gallery/`, in the order of a course.

pub struct Example {
    pub title: &'static str,
    pub file: &'static str,
    pub source: &'static str,
}

macro_rules! examples {
    ($($file:literal: $title:literal,)*) => {
        &[$(Example { title: $title, file: $file, source: include_str!(concat!("../gallery/", $file, ".foltl")) }),*]
    };
}

pub static CHAPTERS: &[(&str, &[Example])] = &[
    (
        "Time",
        examples! {
            "requests": "Always, eventually, next",
            "last-step": "The last step",
            "until": "Until and release",
            "counterexamples": "Counterexamples",
            "conflict": "Rules in conflict",
        },
    ),
    (
        "The past",
        examples! {
            "past": "Yesterday, once, since",
            "pure-past": "Pure-past formulas",
        },
    ),
    (
        "Elements",
        examples! {
            "elements": "Predicates that change",
            "rigidity": "Rigid symbols",
            "quantifier-order": "Quantifiers and time",
            "monodic": "Monodic sentences",
            "fresh-elements": "Ever new elements",
            "relations": "Relations and axioms",
        },
    ),
    (
        "Automata",
        examples! {
            "minimal": "The smallest automaton",
            "even-length": "A first automaton",
            "average": "The paper’s average",
            "reachability": "The paper’s reachability",
        },
    ),
    (
        "Closure operations",
        examples! {
            "union": "Union",
            "intersection": "Intersection",
            "concatenation": "Concatenation",
            "star": "Kleene star",
            "complement": "Complement",
        },
    ),
    (
        "Data",
        examples! {
            "numbers": "Numbers over time",
            "number-quantifier": "Remembering a number",
            "symbolic-automaton": "A symbolic automaton",
            "bank-account": "A data-aware process",
        },
    ),
    (
        "Logs",
        examples! {
            "deadlines": "Deadlines",
            "declare": "The templates of Declare",
        },
    ),
    (
        "Systems",
        examples! {
            "induction": "A failed induction",
            "lemmas": "A lemma mends it",
        },
    ),
    (
        "Infinite words",
        examples! {
            "lassos": "Words that never end",
            "two-kinds": "Finite or infinite",
            "fairness": "Büchi automata and fairness",
            "starvation": "Eventually, for each",
        },
    ),
    (
        "Games",
        examples! {
            "games": "Play a strategy",
            "arbiter": "An arbiter",
            "number-games": "Games over numbers",
        },
    ),
    (
        "The limits",
        examples! {
            "counter-machine": "Two counters",
            "undecidable": "An undecidable case",
        },
    ),
];

pub static SHEET: Example = Example {
    title: "The print room: 20 exercises",
    file: "print-room",
    source: include_str!("../sheets/print-room.foltl"),
};

pub fn examples() -> impl Iterator<Item = &'static Example> {
    CHAPTERS.iter().flat_map(|(_, examples)| *examples)
}

/// The place in the course of the example with exactly this text.
pub fn position(source: &str) -> Option<usize> {
    examples().position(|example| example.source == source)
}

/// Whether most lines of the first example, which a first visit opens as the user's own work, are still there.
pub fn began_as_the_first(source: &str) -> bool {
    let lines = || CHAPTERS[0].1[0].source.lines().filter(|line| !line.is_empty());
    2 * lines().filter(|line| source.contains(line)).count() > lines().count()
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_file_is_in_the_course_once() {
        let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/gallery")).unwrap();
        let mut files: Vec<String> = folder.map(|file| file.unwrap().file_name().into_string().unwrap()).collect();
        let mut listed: Vec<String> = super::examples().map(|example| format!("{}.foltl", example.file)).collect();
        files.sort();
        listed.sort();
        assert_eq!(files, listed);
    }
}
