//! Colours, completions, positions and the reading of a document.

use super::*;

fn coloured(text: &str, wanted: Highlight) -> Vec<&str> {
    let spans = highlights(text).into_iter().filter(|(_, highlight)| *highlight == wanted);
    spans.map(|(span, _)| &text[span.start..span.end]).collect()
}

#[test]
fn a_word_is_a_keyword_or_an_operator_only_where_the_parser_takes_it_for_one() {
    let text = "sort S = {a}\nrigid pred R(S, S), final # sort\ncheck sat(GF R(a, a) R {# U} & F final) expect no";
    assert_eq!(coloured(text, Highlight::Keyword), ["sort", "rigid", "pred", "check", "expect"]);
    assert_eq!(coloured(text, Highlight::Temporal), ["GF", "R", "F"]);
    assert_eq!(coloured(text, Highlight::Comment), ["# sort"]);
    assert!(coloured(text, Highlight::Name).contains(&"{# U}"));
    assert_eq!(coloured("start & F final", Highlight::Name), ["start", "final"]);
    assert_eq!(coloured("word w { step step p }", Highlight::Keyword), ["word", "step", "step"]);
}

#[test]
fn any_stretch_of_a_text_gets_colours_in_order() {
    let text = "automaton 𝑎 { trans {x\\}é ∀ // c\r\n \\mathsf{G} ◇ § X[!] $ 1.5 } \\";
    for (start, end) in text.char_indices().flat_map(|(start, _)| text.char_indices().map(move |(end, _)| (start, end)))
    {
        let stretch = text.get(start..end).unwrap_or("");
        let spans: Vec<_> = highlights(stretch).into_iter().map(|(span, _)| span).collect();
        assert!(spans.iter().all(|span| stretch.get(span.start..span.end).is_some_and(|token| !token.is_empty())));
        assert!(spans.windows(2).all(|pair| pair[0].end <= pair[1].start), "{stretch}");
    }
}

#[test]
fn completion_offers_what_fits_the_place() {
    let offered =
        |text: &'static str| -> Vec<&str> { completions(text, text.len()).into_iter().map(|(word, _)| word).collect() };
    assert_eq!(offered("pred ready, größe\ncheck sat(rea")[..3], ["ready", "größe", "sort"]);
    assert_eq!(offered("check sat(p) expect y"), ["yes", "no"]);
    assert!(offered("check im").contains(&"implies"));
    assert!(offered("p # rea").is_empty());
}

#[test]
fn editor_offsets_count_utf16_units_and_one_for_crlf() {
    let text = "é𝑝\r\n語x";
    assert_eq!(editor_offsets(text, [2, 6, 8, 11, 99, 2]), [1, 3, 4, 5, 6, 1]);
}

#[test]
fn a_document_is_read_back_in_mathematical_notation_with_its_signature() {
    let read = reading("formula f = G (forall x . a(x) -> X n >= 1) check implies(f, union(!p U {a b}, atend(p)))");
    let texts = |statement: &Statement| statement.operands.iter().map(Math::to_string).collect::<Vec<_>>();
    assert_eq!(texts(&read.statements[0]), ["G (∀x: D. a(x) → X n ≥ 1)"]);
    assert_eq!(texts(&read.statements[1]), ["f", "union(¬p U {a b}, atend(p))"]);
    let kinds: Vec<String> = read.signature.symbols.iter().map(SymbolInfo::description).collect();
    assert_eq!(kinds, ["predicate on D", "constant in Int", "proposition", "proposition"]);
}

#[test]
fn a_name_cannot_pass_for_markup_of_the_notation() {
    let pieces = &reading("{a\u{3}\u{2}G} & p").statements[0].operands[0].0;
    assert_eq!(pieces.iter().map(|(style, _)| *style).collect::<Vec<_>>(), [Style::Name, Style::Plain, Style::Name]);
}

#[test]
fn black_is_mentioned_exactly_where_it_groups_differently() {
    let both = |source| reading(source).groupings.into_iter().map(|it| [it.here, it.in_black]).collect::<Vec<_>>();
    assert_eq!(both("G (a & b -> c)"), [["(a & b) -> c", "a & (b -> c)"]]);
    assert_eq!(both("check sat(a U b U c)"), [["a U (b U c)", "(a U b) U c"]]);
    assert_eq!(both("forall x . p(x) & q"), [["forall x . (p(x) & q)", "(forall x . p(x)) & q"]]);
    for same in ["(a & b) -> c", "a | b & c", "GF a & true", "X[!] a & b -> c"] {
        assert!(both(same).is_empty(), "{same}");
    }
}

#[test]
fn a_huge_document_is_read_back_in_part() {
    let read = reading(&(0..20_000).map(|index| format!("p{index}")).collect::<Vec<_>>().join(" & "));
    assert!(read.statements[0].operands[0].to_string().ends_with('…'));
    assert_eq!(read.signature.symbols.len() + read.signature.omitted, 20_000);
    assert!(read.signature.omitted > 19_000);
}

#[test]
fn systems_and_operators_in_words_get_their_colours() {
    let text = "automaton a { action go(x: D) { require not p(x) until q  r(x) := true } action stop { require p }
                lemma l: let y = c in forall z in P . distinct(y, z) } check invariant(a, once & always(p))";
    let keywords = ["automaton", "action", "require", "action", "require", "lemma", "check"];
    assert_eq!(coloured(text, Highlight::Keyword), keywords);
    assert_eq!(coloured(text, Highlight::Connective), ["not", "let", "in", "forall", "in", "&"]);
    assert_eq!(coloured(text, Highlight::Temporal), ["until", "always"]);
    assert_eq!(coloured(text, Highlight::Builtin), ["distinct", "invariant"]);
    let offered: Vec<&str> = completions("p & e", 5).into_iter().map(|(word, _)| word).collect();
    assert!(["action", "require", "lemma", "scope", "let", "eventually"].iter().all(|word| offered.contains(word)));
}

#[test]
fn the_reading_shows_definitions_and_claims() {
    let read = reading("sort D  automaton a { pred s(D) }  formula f(x) = !s(x)  check invariant(a, forall y . f(y))");
    let line = |statement: &Statement| {
        let operands: Vec<String> = statement.operands.iter().map(Math::to_string).collect();
        format!("{}: {}", statement.label, operands.join(", "))
    };
    assert_eq!(read.statements.iter().map(line).collect::<Vec<_>>(), ["f(x): ¬s(x)", "invariant: a, ∀y: D. ¬s(y)"]);
}
