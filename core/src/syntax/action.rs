//! An action: its parameters, what it requires and what it assigns.

use super::ast::{Action, Assignment, Kind};
use super::binders::Bounded;
use super::keywords::{ACTION_LINES, AUTOMATON_LINES};
use super::lexer::Token;
use super::parser::{Parse, Parser};
use super::stacks::Stacks;
use crate::Diagnostic;

const EXAMPLE: &str = "action grant(p: Process) { require waits(p)  waits(p) := false }";

impl Parser<'_> {
    pub fn action(&mut self) -> Parse<Action> {
        let outer = std::mem::replace(&mut self.keywords, ACTION_LINES);
        let action = self.head_and_body();
        self.keywords = outer;
        self.scope.clear();
        if action.is_err() {
            self.skip_action();
        }
        action
    }

    fn head_and_body(&mut self) -> Parse<Action> {
        let name = self.new_name(EXAMPLE)?;
        let params = self.parameters(EXAMPLE)?;
        let (first, mut stacks) = (self.ast.nodes.len(), Stacks::default());
        params.clone().for_each(|binder| self.push_variable(&mut stacks, binder));
        let call = Kind::Name { name: name.clone(), primed: false, binder: None };
        self.push_node(&mut stacks, call, params.len(), self.span_from(name.span));
        let head = self.tree_from(first);
        let mut action = Action { name, params, head, requires: Vec::new(), assignments: Vec::new() };
        let open = self.expect(Token::OpenBrace, "`{`", &format!("write it as in `{EXAMPLE}`"))?;
        while !self.eat(Token::CloseBrace) {
            if self.at(Token::End) || self.at_outer_line() {
                return Err(Diagnostic::new(open, "this `{` is never closed", "add its `}`"));
            }
            if self.word() == "require" && self.token_after(self.peek()).token != Token::Define {
                self.advance();
                action.requires.push(self.expression()?);
            } else if !self.eat(Token::Semicolon) {
                action.assignments.push(self.assignment()?);
            }
        }
        Ok(action)
    }

    /// Whether a line of the automaton or a statement starts here, and not an assignment to its keyword's namesake.
    fn at_outer_line(&self) -> bool {
        (self.at_statement() || AUTOMATON_LINES.contains(&&*self.word())) && !self.may_start_assignment()
    }

    /// Goes past the end of a faulty action, so that its `}` is not taken for the automaton's.
    fn skip_action(&mut self) {
        while !(self.at(Token::End) || self.eat(Token::CloseBrace) || (self.at_line_start() && self.at_outer_line())) {
            self.advance();
        }
    }

    fn assignment(&mut self) -> Parse<Assignment> {
        const HELP: &str = "an action has lines such as `require x > 0`, `x := x - 1` and `forall y . p(y) := false`";
        let (first_binder, scope, mut ranges) = (self.ast.binders.len(), self.scope.len(), Vec::new());
        while (self.at(Token::Forall) || self.word() == "forall") && self.binder_follows() {
            self.advance();
            for Bounded { binder, range } in self.binders()? {
                let (binder, first) = (self.bind(binder)?, self.ast.nodes.len());
                if let Some(range) = range {
                    self.push_membership(&mut Stacks::default(), binder, range);
                    ranges.push(self.tree_from(first));
                }
            }
        }
        let variables = first_binder..self.ast.binders.len();
        let target = self.expression()?;
        let root = &self.ast.nodes[target.root];
        if !matches!(root.kind, Kind::Name { primed: false, .. }) {
            let message = "this is neither a `require` nor the left side of an assignment";
            return Err(Diagnostic::new(root.span, message, HELP));
        }
        self.expect(Token::Define, "`:=`", HELP)?;
        let value = self.expression()?;
        self.scope.truncate(scope);
        Ok(Assignment { variables, ranges, target, value })
    }
}
