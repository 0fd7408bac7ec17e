//! A story as one graph that is laid out once and lettered anew for each moment, so that nothing in it moves.

use super::facts::{Element, Fact, Site, chain};
use super::{Signature, Story, excerpt};
use crate::export::dot_string;
use std::fmt::Write;

/// A larger graph cannot be read.
const MAX_NODES: usize = 40;
const MAX_ARROWS: usize = 150;
const MAX_FACTS: usize = 500;
/// In one node, on one arrow, or beside the graph.
const MAX_LINES: usize = 10;
const MAX_NAME: usize = 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Kept,
    Added,
    /// It held in the scene before, and holds no more.
    Removed,
    Rigid,
}

pub type Lettering = Vec<(Change, String)>;

#[derive(Clone, Debug, PartialEq)]
pub struct Scene {
    pub title: String,
    pub reached_by: Option<String>,
    /// What speaks of no element.
    pub beside: Lettering,
    /// For each node and then each arrow. In the layout they have the ids `shape-0`, `shape-1` and so on.
    pub shapes: Vec<Lettering>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scenes {
    /// The names of the nodes.
    pub elements: Vec<String>,
    /// For Graphviz. Each label is a stand-in with room for the most that any scene has there.
    pub dot: String,
    pub scenes: Vec<Scene>,
    /// The symbols that have a fact, each with whether it is drawn.
    pub symbols: Vec<(String, bool)>,
    /// What is rigid and not drawn: orders, and what speaks of no element.
    pub rigid: Vec<String>,
}

impl Story {
    /// The symbols in `background` start hidden, as does a rigid relation that would crowd out the others. Those in
    /// `toggled` are the other way round.
    ///
    /// # Errors
    /// A clause, if there are too many elements or facts.
    pub fn scenes(&self, signature: &Signature, background: &[String], toggled: &[String]) -> Result<Scenes, String> {
        let is_crowded = self.moments.iter().any(|moment| moment.facts.len() + self.rigid.len() > MAX_FACTS);
        if self.elements.len() > MAX_NODES || is_crowded {
            return Err(format!("it would have more than {MAX_NODES} elements or {MAX_FACTS} facts in a step"));
        }
        let mut scenes = Scenes::default();
        let all_facts = || self.moments.iter().flat_map(|moment| &moment.facts).chain(&self.rigid);
        for Fact { symbol, .. } in all_facts() {
            if scenes.symbols.iter().all(|(own, _)| own != symbol) {
                let is_arrow = |fact: &&Fact| fact.symbol == *symbol && matches!(fact.site, Site::Arrow(..));
                let arrows: Vec<&Fact> = self.rigid.iter().filter(is_arrow).collect();
                let order = chain(&arrows).map(|line| format!("{symbol} orders {}", line.join(", ")));
                let is_clutter = arrows.len() > self.elements.len() || arrows.iter().any(|it| it.text != it.symbol);
                let starts_hidden = background.contains(symbol) || order.is_some() || is_clutter;
                scenes.rigid.extend(order);
                scenes.symbols.push((symbol.clone(), starts_hidden == toggled.contains(symbol)));
            }
        }
        let is_drawn = |fact: &&Fact| scenes.symbols.iter().any(|(own, is_drawn)| *is_drawn && *own == fact.symbol);
        let mut sites: Vec<Site> = self.elements.iter().cloned().map(Site::Node).collect();
        for Fact { site, .. } in all_facts().filter(is_drawn) {
            if matches!(site, Site::Arrow(..))
                && sites.len() < self.elements.len() + MAX_ARROWS
                && !sites.contains(site)
            {
                sites.push(site.clone());
            }
        }
        if all_facts().filter(is_drawn).any(|fact| fact.site != Site::Beside && !sites.contains(&fact.site)) {
            scenes.rigid.push(format!("only {MAX_ARROWS} arrows are drawn"));
        }
        for (index, moment) in self.moments.iter().enumerate() {
            let before = index.checked_sub(1).map(|before| &self.moments[before].facts);
            let mut lines: Vec<(Change, &Fact)> = Vec::new();
            for fact in moment.facts.iter().filter(is_drawn) {
                let is_new = before.is_some_and(|before| !before.contains(fact));
                lines.push((if is_new { Change::Added } else { Change::Kept }, fact));
            }
            for fact in before.into_iter().flatten().filter(is_drawn) {
                let is_told = moment.has_letter || signature.symbols.iter().all(|own| own.name != fact.symbol);
                lines.extend((is_told && !moment.facts.contains(fact)).then_some((Change::Removed, fact)));
            }
            let beside = lettering(&lines, &Site::Beside);
            lines.extend(self.rigid.iter().filter(is_drawn).map(|fact| (Change::Rigid, fact)));
            let shapes = sites.iter().map(|site| lettering(&lines, site)).collect();
            scenes.scenes.push(Scene {
                title: moment.title.clone(),
                reached_by: moment.reached_by.clone(),
                beside,
                shapes,
            });
        }
        let beside: Vec<&Fact> = self.rigid.iter().filter(is_drawn).filter(|fact| fact.site == Site::Beside).collect();
        scenes.rigid.extend(beside.iter().take(MAX_LINES).map(|fact| fact.text.clone()));
        scenes.elements = self.elements.iter().map(|(_, name)| name.clone()).collect();
        scenes.dot = dot(&self.elements, &sites, &scenes.scenes);
        Ok(scenes)
    }
}

/// Changes are marked by a sign too, not only by their colour.
fn lettering(lines: &[(Change, &Fact)], site: &Site) -> Lettering {
    let mut lettering = Lettering::new();
    for &(change, fact) in lines.iter().filter(|(_, fact)| fact.site == *site) {
        let sign = match change {
            Change::Added => "+ ",
            Change::Removed => "− ",
            Change::Kept | Change::Rigid => "",
        };
        lettering.push((change, format!("{sign}{}", fact.text)));
    }
    if lettering.len() > MAX_LINES {
        let more = lettering.split_off(MAX_LINES - 1).len();
        lettering.push((Change::Kept, format!("and {more} more")));
    }
    lettering
}

fn dot(elements: &[Element], sites: &[Site], scenes: &[Scene]) -> String {
    let mut dot = String::from(
        "digraph scenes {\n  graph [pad=0.1, nodesep=0.3, ranksep=0.3]\n  \
         node [shape=box, style=rounded, margin=\"0.14,0.05\", width=0.5, height=0.3, fontname=\"Helvetica\", fontsize=12]\n  \
         edge [arrowsize=0.7, fontname=\"Helvetica\", fontsize=12]\n",
    );
    let number = |element| elements.iter().position(|own| own == element).unwrap_or(0);
    for (index, site) in sites.iter().enumerate() {
        let letterings = || scenes.iter().map(|scene| &scene.shapes[index]);
        let widest = letterings().flatten().map(|(_, text)| text).max_by_key(|text| text.chars().count());
        let mut lines = vec![widest.cloned().unwrap_or_default(); letterings().map(Vec::len).max().unwrap_or(0)];
        let head = match site {
            Site::Node((sort, name)) => {
                lines.insert(0, excerpt(name, MAX_NAME));
                format!("n{index} [class=\"sort-{}\", ", sort % 4)
            }
            Site::Arrow(from, to) => format!("n{} -> n{} [", number(from), number(to)),
            Site::Beside => continue,
        };
        let label: Vec<String> = lines.iter().map(|line| crate::text::one_line(line)).collect();
        _ = writeln!(dot, "  {head}id=\"shape-{index}\", label={}]", dot_string(&label.join("\n")));
    }
    dot + "}\n"
}
