//! How the names in force change as the checker goes down a file.

use super::{Definition, Names, Past, Setting};
use crate::document::Fact;
use impcore_ast::Ident;

/// The positions of an answer count from here, so that its goal's come before them.
const AFTER_THE_GOAL: usize = usize::MAX / 2;

impl<'a, F> Names<'a, F> {
    /// From here on, positions are those of the answer.
    pub(crate) fn leave_goal(&mut self) {
        self.origin = AFTER_THE_GOAL;
    }

    /// Does `work` as if at this position.
    pub(crate) fn at<T>(&self, position: usize, setting: Setting, work: impl FnOnce() -> T) -> T {
        self.position.set(self.origin + position);
        self.setting.set(setting);
        let done = work();
        self.setting.set(Setting::Inference);
        done
    }

    /// `name` is one side of the fact.
    pub(crate) fn definition_by(&self, name: Ident, fact: &'a Fact<F>) -> Definition<'a, F> {
        Definition { name, fact, position: self.origin + fact.position }
    }

    /// Gives whether the name had a definition already.
    pub(crate) fn define(&mut self, definition: Definition<'a, F>) -> bool {
        let name = self.spelt(&definition.name.name.text());
        let all = self.definitions.entry(name).or_default();
        all.insert(all.partition_point(|other| other.position < definition.position), definition);
        all.len() > 1
    }

    /// For this tree alone.
    pub(crate) fn define_in_tree(&mut self, definition: Definition<'a, F>) {
        let name = self.spelt(&definition.name.name.text());
        self.tree.wheres.insert(name, definition);
    }

    pub(crate) fn undefine(&mut self, name: Ident) {
        let spelt = self.spelt(&name.name.text());
        self.definitions.entry(spelt).or_default().retain(|other| other.name.span != name.span);
    }

    /// Whether it is neither defined nor an unknown.
    pub(crate) fn is_new(&self, name: Ident) -> bool {
        let name = self.spelt(&name.name.text());
        !self.is_unknown(&name) && self.definition(&name).is_none()
    }

    pub(crate) fn is_result(&self, name: Ident) -> bool {
        self.tree.results.borrow().contains_key(&self.spelt(&name.name.text()))
    }

    /// `last` is the position of its last node, and `next` that of the next tree or case.
    pub(crate) fn begin_tree(&mut self, last: usize, next: Option<usize>) {
        self.tree.reach = next.map_or(usize::MAX, |next| self.origin + next);
        self.tree.reach_of_root = next.map_or(usize::MAX, |_| self.origin + last);
    }

    /// For a tree whose root cannot be read, and would have said so.
    pub(crate) fn take_usual_as_unknown(&self) {
        let undefined = |name: &&&str| self.definition(name).is_none();
        let usual = self.usual_environments.iter().filter(undefined).map(|name| self.spelt(name));
        let usual: Vec<String> = usual.collect();
        self.tree.unknowns.borrow_mut().extend(usual);
    }

    /// Keeps the results that have been named since this was last called.
    pub(crate) fn keep_newest_results(&self) {
        self.tree.newest_results.take();
    }

    pub(crate) fn forget_newest_results(&self) {
        for name in self.tree.newest_results.take() {
            self.tree.results.borrow_mut().remove(&name);
            self.known.take();
        }
    }

    pub(crate) fn end_tree(&mut self) {
        let tree = std::mem::take(&mut self.tree);
        for (name, meanings) in tree.results.take() {
            let past = meanings.into_iter().map(|meaning| Past { meaning, is_result: true });
            self.past.entry(name).or_default().extend(past);
        }
        for (name, definition) in tree.wheres {
            let meanings = self.known.get_mut().remove(&definition.name.span).unwrap_or_default();
            let past = meanings.into_iter().map(|meaning| Past { meaning, is_result: false });
            self.past.entry(name).or_default().extend(past);
        }
        self.past_unknowns.extend(tree.unknowns.take());
    }

    /// Ends a line outside every tree, whose unknowns are those of the whole file.
    pub(crate) fn end_line(&mut self) {
        self.unknowns.extend(std::mem::take(&mut self.tree).unknowns.take());
    }

    /// Forgets all that was worked out in the last case, since other facts are now in force.
    pub(crate) fn begin_case(&mut self) {
        self.past = self.past_above_cases.get_or_insert_with(|| self.past.clone()).clone();
        self.known.take();
        self.implied.take();
    }

    /// Does `work` with only what the goal has named, which the answer's own names must not change.
    pub(crate) fn as_in_goal<T>(&mut self, work: impl FnOnce(&Self) -> T) -> T {
        let (tree, known) = (std::mem::take(&mut self.tree), self.known.take());
        let reaches_back = std::mem::take(&mut self.definitions_reach_back);
        let done = self.at(0, Setting::Inference, || work(self));
        (self.tree, self.definitions_reach_back) = (tree, reaches_back);
        self.known.replace(known);
        done
    }
}
