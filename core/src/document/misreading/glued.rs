//! Names that some tools split into operators and operands, such as `Gp` and `aUb`.

/// What is known of the other names of the document.
pub struct Context<'a> {
    pub is_name: &'a dyn Fn(&str) -> bool,
    /// Whether some start in lower case, and none with a capital that is not an operator.
    pub is_lower_case: bool,
}

/// `name` with spaces around its operators, if it is likely to be meant so.
pub fn unglued(name: &str, context: &Context) -> Option<String> {
    with_binary_operator(name, context).or_else(|| with_unary_operators(name, context))
}

fn with_unary_operators(name: &str, context: &Context) -> Option<String> {
    let (operators, operand) = split_unary(name);
    let last = operators.chars().last()?;
    let is_word = starts_a_word(last, operand);
    let is_likely = match last {
        _ if (context.is_name)(operand) => true,
        _ if !operand.starts_with(|c: char| c.is_ascii_lowercase()) => false,
        'F' | 'G' | 'X' => is_short(operand) || !is_word || operators.len() > 1 || context.is_lower_case,
        _ => !is_word || (is_short(operand) && !["On", "Ok", "Hi"].contains(&name)),
    };
    is_likely.then(|| format!("{operators} {operand}"))
}

fn with_binary_operator(name: &str, context: &Context) -> Option<String> {
    let is_operand = |text: &str| {
        let text = split_unary(text).1;
        is_short(text) || (context.is_name)(text)
    };
    // A longer name is a program's, which sets its own spaces.
    let mut splits = name.match_indices(['U', 'R', 'W', 'M', 'S', 'T', 'V']).take_while(|&(at, _)| at < 64);
    splits.find_map(|(at, letter)| {
        let (left, right) = (&name[..at], &name[at + 1..]);
        let is_lower = |text: &str| split_unary(text).1.starts_with(|c: char| c.is_ascii_lowercase());
        let is_no_word = letter == "U" && !starts_a_word('U', right);
        let is_likely = (is_operand(left) && is_operand(right)) || is_no_word || (context.is_name)(right);
        let spaced = |text: &str| match split_unary(text) {
            ("", operand) => operand.to_string(),
            (operators, operand) => format!("{operators} {operand}"),
        };
        let letter = if letter == "V" { "R" } else { letter };
        (is_lower(left) && is_lower(right) && is_likely).then(|| format!("{} {letter} {}", spaced(left), spaced(right)))
    })
}

/// The run of unary operators at the start of `text`, and the rest.
fn split_unary(text: &str) -> (&str, &str) {
    let mut rest = text;
    while let Some(tail) = ["wX", "WX", "X", "F", "G", "Y", "Z", "O", "H"].iter().find_map(|op| rest.strip_prefix(op)) {
        rest = tail;
    }
    text.split_at(text.len() - rest.len())
}

/// Such as `p` or `p12`.
fn is_short(name: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    stem.len() == 1 && stem.starts_with(|c: char| c.is_ascii_lowercase())
}

/// Whether an English word may start with `letter` and go on as `rest` does.
fn starts_a_word(letter: char, rest: &str) -> bool {
    let second_letters = match letter {
        'F' => "aeioulrj",
        'G' => "aeioulrhny",
        'X' => "ey",
        'U' => "lmnprst",
        'O' => return true,
        _ => "aeiouy",
    };
    rest.starts_with(|c: char| second_letters.contains(c))
}
