// Small documents whose answers are known.

/** Answered "yes" and "no" by the core alone. */
export const CORE = "check sat(p & X !p)\ncheck valid(F p)";
/** Answered "yes" with x = 14, and only with z3. */
export const ARITHMETIC = "const x: Int\ncheck sat(3 * x > 39 & 5 * x < 75)";
/** Asks for a new cycle of the 3n + 1 sequence: no search ends. */
export const ENDLESS = `const x: Int  rigid const origin: Int
check sat(origin > 4 & x = origin & X F x = origin & G (wnext(x) = ite(x mod 2 = 0, x div 2, 3 * x + 1)))`;
/** Names that would run a script or break the markup if they were ever taken for HTML. */
export const HOSTILE_NAME = `</script><img src=x onerror="window.hacked=1">'&amp;<!--`;
export const HOSTILE = `check sat({${HOSTILE_NAME}} & X __proto__)`;
/** Its picture has the locations `idle` and `working`. */
export const MACHINE = `pred go
automaton machine { start idle  final working  edge idle -> working on go }
check sat(machine)`;
/** A token is passed on, but its giver keeps it too. */
export const RING = `sort Node
automaton ring {
  pred token(Node), sent(Node, Node)
  init forall a, b . !sent(a, b) & (token(a) & token(b) -> a = b)
  action send(a, b: Node) { require token(a)  sent(a, b) := true }
  action take(a, b: Node) { require sent(a, b)  sent(a, b) := false  token(b) := true }
}
formula alone = forall a, b . token(a) & token(b) -> a = b
`;
