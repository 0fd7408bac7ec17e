//! Function-free sentences by lazy grounding on varisat.
//!
//! A closed quantified formula is a SAT variable. While a model makes it true, an existential gets one fresh constant
//! and a universal gets an instance for each class of equal constants. Equality is made a congruence by lemmas, as
//! models break it. For `∃*∀*` sentences (EPR) there are finitely many constants, so this decides them.

use super::{Encoder, Lit, Sat, is_true};
use crate::budget::{Budget, Limited, Stop};
use crate::config::MAX_INSTANCES_SIZE;
use crate::logic::{Args, Compare, Expr, Has, Map, Op, OrderedSet, Set, Slot, Sort, Store, Symbol};
use crate::model::Word;
use std::collections::VecDeque;

#[allow(clippy::large_enum_variant, reason = "it is only ever returned")]
pub enum Decision {
    Model(Word),
    Refuted,
    /// The method does not apply, or did not come to an end.
    Open,
}

/// `sentence` is in negation normal form, without numbers and functions. It is left open beyond `max_witnesses` fresh
/// constants.
pub fn satisfy(store: &mut Store, sentence: Expr, max_witnesses: usize, budget: &Budget) -> Limited<Decision> {
    let nodes = store.postorder(&[sentence], |node| store.has(node, Has::TERM));
    let constants =
        nodes.into_iter().filter(|&node| store.as_nullary(node).is_some() && store.sort(node) != Sort::BOOL).collect();
    let (sat, encoder, instances) = Default::default();
    let mut tableau = Tableau { sat, encoder, constants, instances, witnesses: 0 };
    tableau.encoder.assert(store, tableau.sat.clauses(), sentence);
    while tableau.sat.solve(&[], budget)? {
        let model = tableau.sat.model();
        let classes = Classes::new(store, &tableau, &model);
        if !tableau.repair_equality(store, &model, &classes) && !tableau.instantiate(store, &model, &classes, budget)? {
            return Ok(Decision::Model(tableau.word(store, &model, &classes)));
        }
        if tableau.witnesses > max_witnesses {
            return Ok(Decision::Open);
        }
    }
    Ok(Decision::Refuted)
}

struct Tableau {
    sat: Sat,
    encoder: Encoder,
    constants: OrderedSet<Expr>,
    /// A universal with a constant, or an existential with itself.
    instances: Set<(Expr, Expr)>,
    witnesses: usize,
}

/// A spanning forest of the true equalities.
struct Classes {
    /// For each constant: its class's first constant, and the way there.
    roots: Map<Expr, (Expr, Option<(Expr, Lit)>)>,
}

impl Classes {
    fn new(store: &Store, tableau: &Tableau, model: &[bool]) -> Classes {
        let mut neighbours: Map<Expr, Vec<(Expr, Lit)>> = Map::default();
        for (&leaf, &lit) in &tableau.encoder.leaves {
            if let (Op::Compare(Compare::Eq), &[left, right], true) =
                (store.op(leaf), store.args(leaf), is_true(model, lit))
            {
                neighbours.entry(left).or_default().push((right, lit));
                neighbours.entry(right).or_default().push((left, lit));
            }
        }
        let mut roots = Map::default();
        for &root in &tableau.constants {
            let mut queue = VecDeque::from([(root, None)]);
            while let Some((constant, way)) = queue.pop_front() {
                if let std::collections::hash_map::Entry::Vacant(entry) = roots.entry(constant) {
                    entry.insert((root, way));
                    queue.extend(
                        neighbours
                            .get(&constant)
                            .into_iter()
                            .flatten()
                            .map(|&(next, lit)| (next, Some((constant, lit)))),
                    );
                }
            }
        }
        Classes { roots }
    }

    fn root(&self, constant: Expr) -> Expr {
        self.roots[&constant].0
    }

    /// The negations of the equalities that join two constants of one class.
    fn unless_equal(&self, left: Expr, right: Expr) -> Vec<Lit> {
        let path =
            |start| std::iter::successors(self.roots[&start].1, |(above, _)| self.roots[above].1).map(|(_, lit)| !lit);
        let (mut lefts, mut rights): (Vec<Lit>, Vec<Lit>) = (path(left).collect(), path(right).collect());
        while !lefts.is_empty() && lefts.last() == rights.last() {
            lefts.pop();
            rights.pop();
        }
        [lefts, rights].concat()
    }
}

impl Tableau {
    /// Adds lemmas against each breach of transitivity or congruence. False if there is none.
    fn repair_equality(&mut self, store: &Store, model: &[bool], classes: &Classes) -> bool {
        let before = self.sat.clauses().len();
        let mut first_atoms: Map<(Slot, Args), (Expr, Lit)> = Map::default();
        for (&leaf, &lit) in &self.encoder.leaves {
            let (args, truth) = (store.args(leaf), is_true(model, lit));
            match store.op(leaf) {
                Op::Compare(_) if !truth && classes.root(args[0]) == classes.root(args[1]) => {
                    self.sat.clauses().add(classes.unless_equal(args[0], args[1]).into_iter().chain([lit]));
                }
                Op::App(slot) if !args.is_empty() => {
                    let roots = args.iter().map(|&arg| classes.root(arg)).collect();
                    let (twin, twin_lit) = *first_atoms.entry((slot, roots)).or_insert((leaf, lit));
                    if is_true(model, twin_lit) != truth {
                        let unless = args.iter().zip(store.args(twin)).flat_map(|(&a, &b)| classes.unless_equal(a, b));
                        self.sat.clauses().add(unless.chain([lit ^ truth, twin_lit ^ !truth]));
                    }
                }
                _ => {}
            }
        }
        self.sat.clauses().len() > before
    }

    /// Adds the instances that the model lacks. False if there is none.
    fn instantiate(&mut self, store: &mut Store, model: &[bool], classes: &Classes, budget: &Budget) -> Limited<bool> {
        let before = self.instances.len();
        let mut quantified: Vec<(Expr, Lit)> = self.encoder.leaves.iter().map(|(&leaf, &lit)| (leaf, lit)).collect();
        quantified.retain(|&(leaf, lit)| store.op(leaf).bound_var().is_some() && is_true(model, lit));
        quantified.sort_by_key(|&(leaf, _)| matches!(store.op(leaf), Op::Forall(_)));
        for (formula, lit) in quantified {
            let constants = match store.op(formula) {
                Op::Exists(var) if self.instances.insert((formula, formula)) => {
                    vec![self.witness(store, store.var_sort(var))]
                }
                Op::Forall(var) => {
                    let mut roots = self.roots(store, classes, store.var_sort(var));
                    if roots.is_empty() {
                        roots.push(self.witness(store, store.var_sort(var)));
                    }
                    roots.retain(|&root| self.instances.insert((formula, root)));
                    roots
                }
                _ => continue,
            };
            for (constant, var) in constants.into_iter().zip(store.op(formula).bound_var().into_iter().cycle()) {
                budget.check(store)?;
                let instance = store.substitute(store.arg(formula, 0), var, constant);
                self.encoder.assert_unless(store, self.sat.clauses(), &[!lit], instance);
            }
            if self.sat.clauses().size() > MAX_INSTANCES_SIZE {
                return Err(Stop::TooLarge("grounding the quantifiers"));
            }
        }
        Ok(self.instances.len() > before)
    }

    /// One constant for each class. Those made since the model are classes of their own.
    fn roots(&self, store: &Store, classes: &Classes, sort: Sort) -> Vec<Expr> {
        let is_root = |constant: Expr| classes.roots.get(&constant).is_none_or(|&(root, _)| root == constant);
        self.constants.iter().copied().filter(|&constant| store.sort(constant) == sort && is_root(constant)).collect()
    }

    fn witness(&mut self, store: &mut Store, sort: Sort) -> Expr {
        self.witnesses += 1;
        let symbol = store.add_symbol(Symbol::new("witness", Vec::new(), sort, true));
        let constant = store.nullary(symbol.now());
        self.constants.insert(constant);
        constant
    }

    fn word(&self, store: &mut Store, model: &[bool], classes: &Classes) -> Word {
        let mut word = Word::default();
        let mut elements: Map<Expr, Expr> = Map::default();
        for &constant in &self.constants {
            let sort = store.sort(constant);
            let element = *elements.entry(classes.root(constant)).or_insert_with(|| {
                let size = word.sizes.entry(sort).or_default();
                *size += 1;
                store.element(sort, *size - 1)
            });
            store.as_slot(constant).into_iter().for_each(|slot| word.holder(slot).set(slot.symbol, &[], element));
        }
        for (&leaf, _) in self.encoder.leaves.iter().filter(|&(_, &lit)| is_true(model, lit)) {
            if let Some(slot) = store.as_slot(leaf) {
                let args: Args = store.args(leaf).iter().map(|&arg| elements[&classes.root(arg)]).collect();
                word.holder(slot).set(slot.symbol, &args, Expr::TRUE);
            }
        }
        word
    }
}
