//! Name resolution: follows a path through imports and re-exports, to the module that defines its item.

use super::modules::{Modules, Segments};

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Definition {
    pub module: Segments,
    pub name: String,
}

enum Meaning {
    Module(Segments),
    Item(Definition),
}

/// `None` for a module, and for what is local, made by a macro, or another crate's.
pub(super) fn definition(
    modules: &Modules,
    from: &[String],
    path: &[String],
) -> Option<Definition> {
    let mut resolver = Resolver { modules, pending: vec![] };
    resolver.resolve(from, path).into_iter().find_map(|meaning| match meaning {
        Meaning::Item(definition) => Some(definition),
        Meaning::Module(_) => None,
    })
}

struct Resolver<'a> {
    modules: &'a Modules,
    /// The names that are being looked up, since imports can lead back to them.
    pending: Vec<(Segments, String)>,
}

impl Resolver<'_> {
    /// There may be two meanings, since a function can have a module's name.
    fn resolve(&mut self, from: &[String], path: &[String]) -> Vec<Meaning> {
        let Some((first, rest)) = path.split_first() else { return vec![] };
        let meanings = match first.as_str() {
            "crate" => vec![Meaning::Module(vec![])],
            "self" => vec![Meaning::Module(from.to_vec())],
            "super" => vec![Meaning::Module(from[..from.len().saturating_sub(1)].to_vec())],
            name => self.look_up(from, name),
        };
        match module_among(&meanings) {
            Some(module) if !rest.is_empty() => self.resolve(module, rest),
            // The rest of the path is a variant or an associated item, unless it begins with another crate's name.
            None if !rest.is_empty() && first.starts_with(char::is_lowercase) => vec![],
            Some(_) | None => meanings,
        }
    }

    fn look_up(&mut self, place: &[String], name: &str) -> Vec<Meaning> {
        let key = (place.to_vec(), name.to_string());
        if self.pending.contains(&key) {
            return self.declared(place, name);
        }
        self.pending.push(key);
        let imports = &self.modules[place].imports;
        let mut meanings = self.declared(place, name);
        let mut is_imported = false;
        for (_, path) in imports.iter().filter(|(imported, _)| imported == name) {
            is_imported = true;
            meanings.extend(self.resolve(place, path));
        }
        let has_item = meanings.iter().any(|meaning| matches!(meaning, Meaning::Item(_)));
        if !is_imported && !has_item {
            for (_, path) in imports.iter().filter(|(imported, _)| imported == "*") {
                if let Some(module) = module_among(&self.resolve(place, path)) {
                    meanings.extend(self.look_up(module, name));
                }
            }
        }
        self.pending.pop();
        meanings
    }

    fn declared(&self, place: &[String], name: &str) -> Vec<Meaning> {
        let mut meanings = vec![];
        let submodule = [place, &[name.to_string()]].concat();
        if self.modules.contains_key(&submodule) {
            meanings.push(Meaning::Module(submodule));
        }
        if self.modules[place].items.contains(name) {
            meanings.push(Meaning::Item(Definition { module: place.to_vec(), name: name.into() }));
        }
        meanings
    }
}

fn module_among(meanings: &[Meaning]) -> Option<&Segments> {
    meanings.iter().find_map(|meaning| match meaning {
        Meaning::Module(module) => Some(module),
        Meaning::Item(_) => None,
    })
}
