//! Word blocks.

use super::meaning::{Place, Target};
use super::reader::Reader;
use crate::logic::{Args, Expr, Has, Map, OrderedSet, Sort, SymbolId};
use crate::model::{Definition, Structure, Word};
use crate::suggest::closest;
use crate::syntax::ast::{Fact, Literal, Says, Tree, WordBlock};
use crate::text::counted;

/// The elements of each open sort. One without a `domain` line has those that the word mentions.
#[derive(Default)]
struct Domains {
    elements: Map<Sort, OrderedSet<String>>,
    given: Vec<Sort>,
}

impl Reader<'_> {
    pub fn build_word(&mut self, block: &WordBlock) -> Option<Word> {
        let errors = self.errors.len();
        let mut domains = self.given_domains(block);
        let rigid = self.structure(&block.rigid, None, &mut domains);
        let steps = block.steps.iter().map(|facts| self.structure(facts, Some(&rigid), &mut domains)).collect();
        let sizes = domains.elements.iter().map(|(&sort, names)| (sort, names.len())).collect();
        let names = domains.elements.into_iter().map(|(sort, names)| (sort, names.into_iter().collect())).collect();
        let loop_start = self.loop_start(block);
        (self.errors.len() == errors).then_some(Word { sizes, names, rigid, steps, loop_start, run: None })
    }

    fn given_domains(&mut self, block: &WordBlock) -> Domains {
        let mut domains = Domains::default();
        for (name, elements) in &block.domains {
            let Some(&sort) = self.sorts.get(&name.text) else { continue };
            let store = &self.document.store;
            let names: OrderedSet<String> = elements.iter().map(|element| element.text.to_string()).collect();
            let fixed = store.elements(sort);
            if store.is_open(sort) && !domains.given.contains(&sort) && names.len() == elements.len() {
                domains.given.push(sort);
                domains.elements.insert(sort, names);
            } else if store.is_open(sort) {
                self.report(
                    name.span,
                    format!("the domain of `{}` repeats itself", name.text),
                    "give it once, with each element once",
                );
            } else if fixed.len() != names.len() || !fixed.iter().all(|element| names.contains(&**element)) {
                self.report(name.span, format!("the elements of `{}` are fixed", name.text), "remove this line");
            }
        }
        domains
    }

    /// A step's letter if `rigid` is given, and otherwise the rigid part.
    fn structure(&mut self, facts: &[Fact], rigid: Option<&Structure>, domains: &mut Domains) -> Structure {
        let mut structure = Structure::default();
        let (definitions, plain): (Vec<&Fact>, _) =
            facts.iter().partition(|fact| matches!(fact.says, Says::Definition { .. }));
        for fact in plain.into_iter().chain(definitions) {
            let Some(symbol) = self.subject(fact, rigid.is_none()) else { continue };
            let is_consistent = match fact.says {
                Says::Definition { first_binder, body } => {
                    let Some(definition) = self.definition(symbol, first_binder, body, [Some(&structure), rigid])
                    else {
                        continue;
                    };
                    structure.definitions.insert(symbol, definition).is_none()
                }
                _ => {
                    let Some((args, value)) = self.row(symbol, fact, domains) else { continue };
                    structure.facts.insert((symbol, args), value).is_none_or(|earlier| earlier == value)
                }
            };
            if !is_consistent {
                self.report(
                    fact.span,
                    format!("`{}` is given twice, in different ways", fact.symbol.text),
                    "keep one of them",
                );
            }
        }
        structure
    }

    fn subject(&mut self, fact: &Fact, in_rigid_line: bool) -> Option<SymbolId> {
        let name = &fact.symbol.text;
        let target = *self.globals.get(name).filter(|&&target| target != Target::Faulty)?;
        let Some(id) = self.symbol_of(target) else {
            return self.fail(
                fact.symbol.span,
                format!("`{name}` is not a symbol"),
                "a word gives values to predicates, constants and functions",
            );
        };
        let symbol = self.document.store.symbol(id);
        let (complaint, help) = match fact.says {
            _ if symbol.rigid && !in_rigid_line => ("is rigid".into(), "give it once, in a `rigid` line".into()),
            _ if in_rigid_line && !symbol.rigid => {
                ("is not rigid".into(), "give it in each `step`, or declare it `rigid`".into())
            }
            _ if symbol.args.len() != fact.args.len() => {
                (format!("takes {}", counted(symbol.args.len(), "argument")), "give it as it is declared".into())
            }
            Says::Truth(_) if !symbol.is_predicate() => {
                ("needs a value".into(), format!("write `{} = ...`", fact.span.text(&self.document.source)))
            }
            Says::Value(_) if symbol.is_predicate() => (
                "is a predicate, which has no value".to_string(),
                "list it where it is true, and leave it out elsewhere".to_string(),
            ),
            _ => return Some(id),
        };
        self.fail(fact.span, format!("`{name}` {complaint}"), help)
    }

    fn row(&mut self, symbol: SymbolId, fact: &Fact, domains: &mut Domains) -> Option<(Args, Expr)> {
        let symbol = self.document.store.symbol(symbol).clone();
        let args = fact
            .args
            .iter()
            .zip(&symbol.args)
            .map(|(arg, &sort)| self.value(arg, sort, domains))
            .collect::<Option<_>>()?;
        match &fact.says {
            Says::Value(literal) => Some((args, self.value(literal, symbol.result, domains)?)),
            says => Some((args, Expr::truth(matches!(says, Says::Truth(true))))),
        }
    }

    fn value(&mut self, literal: &Literal, sort: Sort, domains: &mut Domains) -> Option<Expr> {
        let (store, name) = (&mut self.document.store, &*literal.name.text);
        let known: Vec<&str> = match &literal.number {
            Some(number) if sort == Sort::REAL || (sort == Sort::INT && number.is_integer()) => {
                return Some(store.number(number.clone()));
            }
            _ if store.is_open(sort) => {
                let elements = domains.elements.entry(sort).or_default();
                if !domains.given.contains(&sort) {
                    elements.insert(name.to_string());
                }
                if let Some(index) = elements.get_index_of(name) {
                    return Some(store.element(sort, index));
                }
                elements.iter().map(String::as_str).collect()
            }
            _ => match self.globals.get(name) {
                Some(&Target::Element(own, index)) if own == sort => return Some(store.element(sort, index)),
                _ => store.elements(sort).iter().map(|element| &**element).collect(),
            },
        };
        let help = closest(name, known)
            .map_or("give a number of that sort".into(), |(_, nearest)| format!("did you mean `{nearest}`?"));
        let message = format!("`{name}` is not an element of `{}`", self.document.store.sort_name(sort));
        self.fail(literal.name.span, message, help)
    }

    /// Constants in the body take the values that `known` gives them.
    fn definition(
        &mut self,
        symbol: SymbolId,
        first_binder: usize,
        tree: Tree,
        known: [Option<&Structure>; 2],
    ) -> Option<Definition> {
        let body = self.build(tree, Place::Definition)?;
        let declared = self.document.store.symbol(symbol).clone();
        let params: Vec<_> =
            (0..declared.args.len()).map(|place| self.variable(first_binder + place)).collect::<Option<_>>()?;
        let store = self.store();
        let body = store.replace_apps(body, |_, slot, args| {
            known.into_iter().flatten().find_map(|known| known.fact(slot.symbol, args))
        });
        let body = store.simplified(body);
        let span = self.ast.nodes[tree.root].span;
        let store = &self.document.store;
        if store.has(body, Has::SYMBOL) {
            return self.fail(
                span,
                "this definition mentions a symbol whose value is not given here",
                "use only its parameters, numbers and elements",
            );
        }
        let are_distinct = params.iter().collect::<OrderedSet<_>>().len() == params.len();
        if !store.sort(body).fits(declared.result)
            || !are_distinct
            || !params.iter().map(|&var| store.var_sort(var)).eq(declared.args)
        {
            return self.fail(
                span,
                format!("this definition does not fit the sorts of `{}`", declared.name),
                "name each parameter once, and use it as its sort allows",
            );
        }
        Some(Definition { params, body })
    }
}
