//! `(set-option :global-declarations true)` for a z3 that is called through its API, which refuses that option.
//!
//! Whatever was declared inside a scope is declared again after its `(pop)`. The core writes each command on a line of
//! its own. If it did not, z3 would report an unknown name, and the answer would be `unknown`.

const OPTION: &str = "(set-option :global-declarations true)";

#[derive(Default)]
pub struct GlobalDeclarations {
    enabled: bool,
    /// The declarations of each open scope, the innermost last.
    scopes: Vec<String>,
}

impl GlobalDeclarations {
    /// Commands that have the same effect without the option.
    pub fn rewrite(&mut self, commands: &str) -> String {
        let mut rewritten = String::with_capacity(commands.len());
        for line in commands.lines() {
            if line == OPTION {
                self.enabled = true;
                continue;
            }
            rewritten.extend([line, "\n"]);
            match line {
                _ if !self.enabled => {}
                "(push)" => self.scopes.push(String::new()),
                "(pop)" => {
                    let lost = self.scopes.pop().unwrap_or_default();
                    rewritten.push_str(&lost);
                    self.record(&[&lost]);
                }
                _ if line.starts_with("(declare-") || line.starts_with("(define-") => self.record(&[line, "\n"]),
                _ => {}
            }
        }
        rewritten
    }

    fn record(&mut self, text: &[&str]) {
        if let Some(scope) = self.scopes.last_mut() {
            scope.extend(text.iter().copied());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn declarations_outlive_nested_scopes_and_assertions_do_not() {
        let mut declarations = GlobalDeclarations::default();
        let opening = "(push)\n(declare-sort A 0)\n(push)\n(define-fun b () Bool true)\n(assert b)\n";
        assert_eq!(declarations.rewrite(&format!("{OPTION}\n{opening}")), opening);
        assert_eq!(declarations.rewrite("(pop)"), "(pop)\n(define-fun b () Bool true)\n");
        assert_eq!(declarations.rewrite("(pop)"), "(pop)\n(declare-sort A 0)\n(define-fun b () Bool true)\n");
    }

    #[test]
    fn nothing_changes_without_the_option() {
        let commands = "(push)\n(declare-sort A 0)\n(pop)\n";
        assert_eq!(GlobalDeclarations::default().rewrite(commands), commands);
    }
}
