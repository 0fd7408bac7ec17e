//! Obligations as a plain SMT-LIB script, for a solver that has nothing to do with foltl.

use super::Obligation;
use crate::logic::Store;
use crate::smt::Script;
use crate::text::one_line;

/// Each obligation stands by itself, between two `(reset)`s.
pub fn to_smtlib(store: &mut Store, title: &str, obligations: &[Obligation]) -> String {
    let mut text = format!("; {}\n; The answer is proved if each (check-sat) prints unsat.\n", one_line(title));
    for obligation in obligations {
        let (mut script, counterexample) = (Script::default(), obligation.counterexample(store));
        script.assert(store, counterexample);
        text += &format!(
            "\n; Satisfiable only if {}.\n(set-logic ALL)\n{}(check-sat)\n(reset)\n",
            obligation.flaw, script.text
        );
    }
    text
}
