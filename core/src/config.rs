//! The numbers by which the engines and solvers are tuned, each with its reason. Times are in seconds.
//!
//! None of them decides whether an answer is right. The limits on input are in `limits`.

// The portfolio

/// What the core has to itself before z3 is started or downloaded.
pub const HEAD_START: f64 = 0.3;
/// The same before a download for a question without numbers, where z3 seldom helps.
pub const HEAD_START_BEFORE_DOWNLOAD: f64 = 10.0;
/// The first limit on a single call of an engine that has rivals. It doubles whenever it does not suffice.
pub const ENGINE_PATIENCE: f64 = 0.1;
/// Both are longer by this for each node of the automaton, or no engine would get through a large one.
pub const SECONDS_PER_NODE: f64 = 5e-6;
/// Work before another method is considered: long enough to hide the cost of switching.
pub const QUANTUM: f64 = 0.002;
/// Most words are found sooner than the provers' own z3s have started.
pub const PROVERS_WAIT: f64 = 0.05;
/// What is left to the provers once the search has reached the user's bound.
pub const GRACE_AFTER_BOUND: f64 = 2.0;
/// For the type abstraction to finish, for display, after another engine has answered.
pub const EXPLORING_TIME: f64 = 2.0;
/// Between two messages on progress: often enough to look alive.
pub const PROGRESS_INTERVAL: f64 = 0.25;
/// For saying what went wrong on a word. It takes about as long as one replay.
pub const CAUSE_TIME: f64 = 1.0;

// BMC and IC3 on varisat

/// The first limit on a single SAT call, besides the time to load the system.
pub const SAT_PATIENCE: f64 = 0.05;
/// That time, for each literal.
pub const SECONDS_PER_LITERAL: f64 = 2e-6;
/// Literals of a system up to which IC3 also runs backward. A third solver would not fit the memory beyond.
pub const MAX_SIZE_FOR_BOTH_ENDS: usize = 500_000;
/// Literals of a whole unrolling, which take about 100 bytes each in varisat.
pub const MAX_UNROLLING_SIZE: usize = 5_000_000;
/// Failed attempts in a row to drop a literal from a lemma, after which it is good enough (Hassan and others, 2013).
pub const DROP_FAILURES: usize = 3;
/// Bytes of the paths that IC3 has under way.
pub const MAX_TRAIL_BYTES: usize = 150 << 20;

// Infinite words

/// SAT calls in which a step of rlive gives up some justice conditions, before it keeps only the most urgent.
pub const GREEDY_TRIES: usize = 6;
/// Steps of its run that rlive tries as the start of a loop. An exact repetition is found at any distance.
pub const LOOP_WINDOW: usize = 128;
/// After so many steps in a row had no needless obligation, rlive looks for one only in every so many steps.
pub const THRIFT_PATIENCE: usize = 16;
/// Literals in the solvers that rlive keeps, one for each justice condition that took more than a step.
pub const MAX_LEGS_SIZE: usize = 2_000_000;
/// Fair rounds that k-liveness counts. A proof that needs more has to follow a long computation step by step.
pub const MAX_ROUNDS: usize = 2000;
/// So many are tried before numbers are ranked.
pub const ROUNDS_WITHOUT_RANKS: usize = 2;
/// Terms whose fall is watched. Each is one more number in the state.
pub const MAX_RANKS: usize = 8;
/// Steps of a lasso on z3, where each length is a new query.
pub const MAX_SMT_LASSO: usize = 1000;

// Abstractions and finite models

/// Bytes of ground formulas for one engine, so that several fit in a browser's tab.
pub const MAX_GROUND_BYTES: usize = 40 << 20;
/// Sizes of domains that are searched side by side. Each has solvers of its own.
pub const SIZES_AT_ONCE: usize = 3;
/// What a size has before the next one starts beside it. Most small sizes are refuted sooner.
pub const SIZE_LEAD: f64 = 0.03;
/// After so many rounds of CEGAR it pays to look for a conflict that covers more than one step's.
pub const MANY_CONFLICTS: usize = 8;
/// Followed elements. A universal with two variables has an instance for each pair of them.
pub const MAX_WITNESSES: usize = 100;
/// Existentials nested deeper than this get no witness.
pub const WITNESS_NESTING: usize = 4;
/// Abstract states. Each new one is compared with all the others.
pub const MAX_ABSTRACT_STATES: usize = 200_000;
/// Up to this many, the search is done sooner than the coreachable types are known.
pub const FEW_ABSTRACT_STATES: usize = 8;
/// With no more commitments than this, trying their combinations is cheaper than assigning blame.
pub const FEW_COMMITMENTS: usize = 2;
/// Rounds of improving the order of a decision diagram's variables. It rarely gains after that.
pub const ORDERING_ROUNDS: usize = 30;

// Quantified invariants

/// The size of lemmas, in variables and literals, at which the search starts and ends. Those of Paxos have about 12.
pub const FIRST_LEMMA_SIZE: usize = 6;
pub const MAX_LEMMA_SIZE: usize = 16;
/// Each more variable multiplies the tuples on which a lemma is tried.
pub const MAX_LEMMA_VARIABLES: usize = 7;
pub const MAX_VARIABLES_OF_A_SORT: usize = 4;
/// With more universal variables, a lemma has no existential conjunctions: there would be too many.
pub const MAX_VARIABLES_BESIDE_EXISTENTIALS: usize = 3;
/// Existential conjunctions of one length and sort, and atoms of one symbol, in one template.
pub const MAX_EXISTENTIAL_FEATURES: usize = 3000;
pub const MAX_ATOMS_PER_RELATION: usize = 250;
/// Bytes of the rows that separation remembers.
pub const MAX_ROW_BYTES: usize = 300 << 20;
/// Tuples of all symbols in a state that is simulated, and in a counterexample to induction.
pub const MAX_SIMULATED_CELLS: usize = 1000;
pub const MAX_CTI_CELLS: usize = 1_000_000;
/// Walks over one size of domains before the next is begun.
pub const FIRST_WALKS: usize = 60;
/// Walks in a row that find no new state, after which a size is taken to have no more. At least `FIRST_WALKS`.
pub const WALKS_IN_VAIN: usize = 100;
/// The most steps of one walk. Later walks go on from where earlier ones got to.
pub const WALK_LENGTH: usize = 30;
/// More states of one size slow the test of a lemma down, and seldom refute it.
pub const MAX_STATES_PER_SIZE: usize = 3000;
/// An action that takes more conflicts than this is taken to be disabled.
pub const CONFLICTS_PER_STEP: usize = 200;
/// Simulation's time, as a share of the time for proving.
pub const SAMPLING_SHARE: f64 = 0.25;
/// Outside EPR, the domains over which a counterexample is looked for first, and the first limit on a refutation.
pub const FIRST_BOUND_BEYOND_EPR: usize = 3;
pub const PATIENCE_BEYOND_EPR: f64 = 0.02;
/// Literals of earlier questions beyond which a solver is slower than a new one: varisat assigns every variable.
pub const STALE_CLAUSES: usize = 10_000;
/// A counterexample with much larger domains than this is slow to separate, so a smaller one is looked for.
pub const SMALL_CTI: usize = 4;
/// How much larger a lemma may be for resting only on facts that lead to the failure.
pub const BONUS_FOR_RELEVANCE: usize = 1;
/// For dropping needless lemmas from a proof. Most proofs are minimal far sooner.
pub const MINIMIZING_TIME: f64 = 1.0;

// Engines on z3

/// Turns that one length may time out before longer words are tried.
pub const TIMEOUTS_PER_LENGTH: usize = 4;
/// Steps of an unrolling. A longer word could not be shown.
pub const MAX_STEPS: usize = 200_000;
/// From this length on, z3 is started just to see whether the runs have died out.
pub const LONG_RUN: usize = 1024;
/// That the states differ takes a number of constraints that is quadratic in this.
pub const MAX_INDUCTION_DEPTH: usize = 200;
/// Houdini's candidates. It may take a query for each.
pub const MAX_CANDIDATES: usize = 400;
/// Pairs of constants, or of applications, that Horn clauses relate to each other.
pub const MAX_PAIRS: usize = 300;
/// z3 reads nested quantifiers recursively, and could not solve so large a system of Horn clauses anyway.
pub const MAX_HORN_VARIABLES: usize = 1500;

/// Frozen numbers that Horn clauses remember. Each adds instances of every universal over numbers.
pub const MAX_HISTORY_VARIABLES: usize = 3;
/// What Spacer has in one turn, where z3 can be paused.
pub const HORN_TURN: f64 = 0.05;
/// Numbers that the tables over numbers tell apart, and the rows of one table.
pub const MAX_NAMED_VALUES: usize = 3;
pub const MAX_TABLE_ROWS: usize = 256;
/// From this length on, a word is replayed along its engine's run. A solver finds a shorter run at once.
pub const LONG_WORD: usize = 8;
/// Nodes from which a problem over numbers is mostly left to Spacer. The other engines win on small ones, or early.
pub const LARGE_SYSTEM: usize = 500;

// Runs over numbers

/// Variables in one linear term. Compiling a sum takes quadratic time.
pub const MAX_SUMMANDS: usize = 200;
/// Levels of a formula that are looked at to tell its truth value. This bounds the recursion.
pub const LOOK_DEPTH: usize = 64;
/// Closed branches after which a random step is given up. Starting again is cheaper than a thorough search.
pub const DEAD_ENDS_PER_STEP: usize = 40;
/// Values for one variable before an earlier choice is taken back.
pub const VALUES_TO_TRY: usize = 3;
/// How far from zero a run's numbers are chosen. Most guards are about small ones.
pub const SCALES: [i64; 6] = [1, 1, 3, 10, 100, 1000];
/// For how many steps, on average, a run repeats its choices.
pub const PERSISTENCES: [u32; 5] = [1, 1, 10, 100, 10_000];
/// Steps of the shortest random runs. BMC is better at fewer.
pub const SHORTEST_RUN: usize = 32;
/// Returns to an earlier state after which a run counts as stuck.
pub const MAX_REVISITS: usize = 12;
/// Values that one run keeps, of 8 bytes each.
pub const MAX_TRACE_VALUES: usize = 4_000_000;
/// The part of the time limit after which random runs stop. They succeed early or not at all.
pub const SIMULATION_SHARE: f64 = 0.25;
/// Steps in one round of a loop that is accelerated.
pub const MAX_PERIOD: usize = 12;
/// Random runs that look for loops, and the steps of each: a way in, and three rounds.
pub const LOOP_SEARCHES: usize = 48;
pub const LOOP_RUN: usize = 5 * MAX_PERIOD;
/// Steps of all accelerated loops together. Each is in every step of the unrolling.
pub const MAX_LOOP_STEPS: usize = 40;

// Polyhedra

/// Numbers of the state. An operation takes cubic time in them at best.
pub const MAX_POLYHEDRON_VARIABLES: usize = 64;
/// Generators or constraints of one polyhedron. A box has exponentially many corners.
pub const MAX_RAYS: usize = 250;
/// Branches of the tableau for the steps from one location. More are a sign of a circuit, which Spacer does better.
pub const MAX_BRANCHES: usize = 1000;
/// Edges of the control-flow graph, and regions of an invariant. z3 could not check more in good time.
pub const MAX_EDGES: usize = 5000;
pub const MAX_CELLS: usize = 1500;
/// Disequalities of one edge that are split into `<` and `>`. Each doubles the edges.
pub const MAX_SPLIT_HOLES: usize = 2;
/// Comparisons by which the states at one loop head are kept apart. Each may double the regions.
pub const MAX_CUTS: usize = 6;
/// A variable whose bounds are no further apart than this is split by its values.
pub const SMALL_RANGE: i64 = 12;
/// Widenings of one region that keep the bounds which have not moved. Later ones keep only its constraints, and end.
pub const CAREFUL_WIDENINGS: usize = 8;
/// Up to this many variables, those bounds include the sums and differences of two.
pub const MAX_OCTAGON_VARIABLES: usize = 12;
/// Rounds without widening after a loop is stable. A third rarely gains.
pub const DESCENTS: usize = 2;
/// A larger lemma slows the other engines more than it helps them.
pub const MAX_LEMMA_NODES: usize = 1500;

// Single sentences

/// Variables of one formula up to which all its instances are few enough to add.
pub const MAX_TABLEAU_VARIABLES: usize = 3;
/// Fresh constants to try for a sentence outside EPR, where grounding may not end.
pub const WITNESSES_BEYOND_EPR: usize = 12;
/// Domains to try before z3 is asked, and the bytes of ground formulas to spend on them.
pub const SMALL_MODEL_SIZE: usize = 5;
pub const SMALL_MODEL_BYTES: usize = 2 << 20;
/// So many more bytes for each node of the sentence, which lets a large one be tried on one element.
pub const SMALL_MODEL_BYTES_PER_NODE: usize = 300;
/// Beyond this a smaller model is looked for, since replaying takes quadratic time.
pub const LARGE_MODEL_SIZE: usize = 200;
/// Literals of ground instances.
pub const MAX_INSTANCES_SIZE: usize = 12_000_000;
/// Instances of one formula in one round of MBQI. With more, most would be needless.
pub const INSTANCES_PER_ROUND: usize = 24;
/// What instantiation in the core has before z3 is started or downloaded for an obligation.
pub const PROVER_FIRST_TURN: f64 = 0.5;
/// A disjunction with more options than this is not split into one query for each.
pub const MAX_CASES: usize = 64;
/// Repeated squaring would otherwise fill the memory within a few dozen steps.
pub const MAX_NUMBER_BITS: u64 = 1 << 16;
/// How often, on average, propagation walks the nodes of a formula with more than `FEW_NODES` for its conjuncts.
pub const MAX_OVERLAP: usize = 16;
pub const FEW_NODES: usize = 10_000;
/// A longer prefix is not copied into every clause of a conjunction.
pub const MAX_COPIED_PREFIX: usize = 3;
/// Operations on decision diagrams recurse once per variable.
pub const MAX_BDD_VARIABLES: usize = 2500;
/// About 200 MB.
pub const MAX_BDD_NODES: usize = 6_000_000;

// Operators with bounds.

/// The steps that the bounds of one sentence unfold to, each a proposition of state. Further ones use a counter, which
/// takes z3 and leaves the decidable classes.
pub const MAX_UNFOLDED_BOUNDS: usize = 20_000;
/// The greatest bound on a whole clock that is unfolded into cases, whose number grows with its square.
pub const MAX_TICKS: usize = 24;

// Deterministic automata and games

/// Nodes of their decision diagrams. With its share of the tables a node takes about 30 bytes.
pub const MAX_DIAGRAM_NODES: usize = 30_000_000;
/// Steps of work for a first try at each order of the variables. It grows fourfold until one order gets through.
pub const ORDER_PATIENCE: u64 = 100_000;
/// So many orders get that allowance, and the others a quarter of it.
pub const LIKELY_ORDERS: usize = 2;
/// After a construction of more steps, looking for a better order costs more than it is likely to save.
pub const LONG_CONSTRUCTION: u64 = 400_000;
/// With `X` or `Y` nested more deeply between connectives, a monitor would remember too many letters.
pub const MAX_NESTED_STEPS: u32 = 3;
/// The most atoms of a subformula that ties them closely from one step to the next.
pub const MAX_LINKED_ATOMS: usize = 3;
/// A machine of fewer nodes is not worth trying another order for.
pub const SMALL_MACHINE: usize = 600;
/// A subformula with more atoms says little about which of them belong together.
pub const MAX_RELATED_ATOMS: usize = 10;
/// An atom that occurs with this many times as many others as the median atom does goes to the top of an order.
pub const HUB_RATIO: f64 = 1.3;
/// Rounds of moving each atom towards those that it occurs with. Few orders change after so many.
pub const PLACEMENT_ROUNDS: usize = 40;
/// Steps of work for a first try at each conjunct or disjunct alone, and at the whole game. It too grows fourfold.
pub const SUBGAME_PATIENCE: u64 = 200_000;
/// A set of states with more modes is taken a step back as a whole.
pub const MAX_MODES: usize = 12;
/// With more parts, trying each alone takes longer than it is likely to save.
pub const MAX_SUBGAMES: usize = 64;
/// States of an automaton that is listed, before it is minimised.
pub const MAX_LISTED_STATES: usize = 200_000;
/// Its edges.
pub const MAX_LISTED_EDGES: usize = 2_000_000;
/// Edges of a strategy. A larger one could be neither checked nor read.
pub const MAX_STRATEGY_EDGES: usize = 20_000;
/// The share of the time limit for writing and checking a strategy, once the winner is known.
pub const STRATEGY_SHARE: f64 = 0.05;
/// Subformulas of a game whose strategy somebody is likely to read.
pub const SMALL_GAME: usize = 150;
/// Its strategy's share, which must do on a slow machine too.
pub const SMALL_GAME_STRATEGY_SHARE: f64 = 0.8;
/// The least share in seconds, since a short limit is about the answer.
pub const STRATEGY_TIME: f64 = 0.5;
/// The share of the time limit for finding out which combinations of atoms the theory rules out.
pub const THEORY_SHARE: f64 = 0.5;
/// Where no size of a domain stands for all larger ones, a win of the environment is sought up to this size.
pub const SMALL_GAME_DOMAIN: usize = 3;
/// Choices of the domains' sizes, each of which is a game of its own.
pub const MAX_GAME_SIZES: usize = 4096;
/// With more predicates, trying all the ways to treat every element alike takes too long.
pub const MAX_OPENING_PREDICATES: usize = 6;
/// With more edges nobody reads the guards, so they are not worth shortening.
pub const MAX_SHORTENED_GUARDS: usize = 2000;
