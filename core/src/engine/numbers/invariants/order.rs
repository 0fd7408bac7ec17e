//! The order in which locations are visited: a loop is done with before the code that follows it.

use super::program::Program;

/// By location.
pub struct Order {
    /// The strongly connected components, numbered so that no edge leads to an earlier one (Sharir, 1981).
    pub component: Vec<usize>,
    /// In reverse postorder. Every cycle has an edge that does not ascend.
    pub rank: Vec<usize>,
    pub is_loop_head: Vec<bool>,
    /// Whether several edges lead there.
    pub is_join: Vec<bool>,
}

impl Order {
    pub fn new(program: &Program) -> Order {
        let count = program.locations.len();
        let (mut sources, mut postorder) = (vec![Vec::new(); count], Vec::new());
        let mut stack = vec![(0, program.edges[0].iter())];
        while let Some((from, edges)) = stack.last_mut() {
            match edges.find_map(|edge| edge.to) {
                Some(to) => {
                    sources[to].push(*from);
                    if sources[to].len() == 1 {
                        stack.push((to, program.edges[to].iter()));
                    }
                }
                None => postorder.extend(stack.pop().map(|(location, _)| location)),
            }
        }
        let (mut component, mut rank) = (vec![usize::MAX; count], vec![0; count]);
        for (position, &root) in postorder.iter().rev().enumerate() {
            rank[root] = position;
            let mut stack = vec![root];
            while let Some(location) = stack.pop() {
                if component[location] == usize::MAX {
                    component[location] = position;
                    stack.extend(&sources[location]);
                }
            }
        }
        let is_loop_head = (0..count).map(|to| sources[to].iter().any(|&from| rank[from] >= rank[to])).collect();
        Order { component, rank, is_loop_head, is_join: sources.iter().map(|sources| sources.len() > 1).collect() }
    }
}
