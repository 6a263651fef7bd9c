//! Which modules of a crate use which, and the circles in that graph.

use super::modules::{Modules, Segments};
use super::names::{Definition, definition};
use petgraph::algo::{astar, tarjan_scc};
use petgraph::graphmap::DiGraphMap;
use std::collections::{BTreeMap, BTreeSet};

type Node<'a> = &'a Segments;

pub(super) struct Graph<'a> {
    /// Each edge has the names of the items that are used.
    uses: DiGraphMap<Node<'a>, BTreeSet<String>>,
    /// The parts of each type that has an `impl` block.
    parts: BTreeMap<Definition, BTreeSet<Node<'a>>>,
}

impl<'a> Graph<'a> {
    pub(super) fn of(modules: &'a Modules) -> Graph<'a> {
        let mut graph = Graph { uses: DiGraphMap::new(), parts: BTreeMap::new() };
        let home = |item: &Definition| modules.get_key_value(&item.module).unwrap().0;
        for (user, module) in modules {
            let defined = |path: &Segments| definition(modules, user, path);
            let mentions: BTreeSet<_> = module.mentions.iter().collect();
            for item in mentions.into_iter().filter_map(defined).filter(|item| item.module != *user)
            {
                let mut names = graph.uses.remove_edge(user, home(&item)).unwrap_or_default();
                names.insert(item.name.clone());
                graph.uses.add_edge(user, home(&item), names);
            }
            for type_ in module.implemented.iter().filter_map(defined) {
                let parts = [user, home(&type_)];
                graph.parts.entry(type_).or_default().extend(parts);
            }
        }
        graph
    }

    /// The shortest circles of each strongly connected component that is not within one type.
    pub(super) fn forbidden_circles(&self) -> Vec<String> {
        let mut found = BTreeSet::new();
        for component in tarjan_scc(&self.uses) {
            if component.len() == 1 || self.are_one_type(&component) {
                continue;
            }
            let (allowed, forbidden): (Vec<_>, Vec<_>) =
                self.circles_among(&component).partition(|circle| self.are_one_type(circle));
            // Circles of different types may be at fault only together.
            let shown = if forbidden.is_empty() { allowed } else { forbidden };
            found.extend(shown.iter().map(|circle| self.describe(circle)));
        }
        found.into_iter().collect()
    }

    fn are_one_type(&self, modules: &[Node<'a>]) -> bool {
        self.parts.values().any(|parts| modules.iter().all(|module| parts.contains(module)))
    }

    /// The shortest through each edge, starting from its least module.
    fn circles_among(&self, component: &[Node<'a>]) -> impl Iterator<Item = Vec<Node<'a>>> {
        let edges = self.uses.all_edges();
        let inner =
            edges.filter(|(from, to, _)| component.contains(from) && component.contains(to));
        inner.map(|(from, to, _)| {
            let (_, mut circle) = astar(&self.uses, to, |node| node == from, |_| 1, |_| 0).unwrap();
            let least = (0..circle.len()).min_by_key(|&index| circle[index]).unwrap();
            circle.rotate_left(least);
            circle
        })
    }

    /// As `a -(B)-> b -(A)-> a`, where `a` uses the item `B` of `b`.
    fn describe(&self, circle: &[Node<'a>]) -> String {
        let name =
            |module: Node| if module.is_empty() { "crate".into() } else { module.join("::") };
        let mut text = name(circle[0]);
        for (&from, &to) in circle.iter().zip(circle.iter().cycle().skip(1)) {
            let items = Vec::from_iter(self.uses[(from, to)].iter().map(String::as_str));
            text += &format!(" -({})-> {}", items.join(", "), name(to));
        }
        text
    }
}
