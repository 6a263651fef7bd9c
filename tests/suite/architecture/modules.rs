//! Reads a crate's source, for what each module defines, imports and mentions.

use proc_macro2::{TokenStream, TokenTree};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use syn::visit::{self, Visit};
use syn::{Item, UseTree, Visibility};

/// The words of a path, such as `crate::a::A`.
pub(super) type Segments = Vec<String>;

/// By their paths from the crate's root, whose own is empty.
pub(super) type Modules = BTreeMap<Segments, Module>;

#[derive(Default)]
pub(super) struct Module {
    pub items: BTreeSet<String>,
    /// The name that each `use` brings in, and its path. That of a glob is `*`.
    pub imports: Vec<(String, Segments)>,
    /// The paths in its code, and those of its private imports.
    pub mentions: Vec<Segments>,
    /// The types for which it has `impl` blocks.
    pub implemented: Vec<Segments>,
    variables: BTreeSet<String>,
}

pub(super) fn read_crate(root: &Path) -> Modules {
    let mut modules = Modules::new();
    read_module(vec![], &items_in(root), root.parent().unwrap(), &mut modules);
    modules
}

fn items_in(file: &Path) -> Vec<Item> {
    let text = std::fs::read_to_string(file).unwrap_or_else(|error| panic!("{file:?}: {error}"));
    syn::parse_file(&text).unwrap_or_else(|error| panic!("{file:?}: {error}")).items
}

/// `folder` holds the files of its submodules.
fn read_module(path: Segments, items: &[Item], folder: &Path, modules: &mut Modules) {
    let mut module = Module::default();
    for item in items {
        let Item::Mod(inner) = item else {
            module.items.extend(name_of(item).map(|name| name.to_string()));
            module.visit_item(item);
            continue;
        };
        if inner.attrs.iter().any(is_cfg_test) {
            continue;
        }
        let name = inner.ident.to_string();
        let (own_file, own_folder) = (folder.join(format!("{name}.rs")), folder.join(&name));
        let items = match &inner.content {
            Some((_, items)) => items.clone(),
            None if own_file.exists() => items_in(&own_file),
            None => items_in(&own_folder.join("mod.rs")),
        };
        read_module([&path[..], &[name]].concat(), &items, &own_folder, modules);
    }
    let is_variable = |path: &Segments| path.len() == 1 && module.variables.contains(&path[0]);
    module.mentions.retain(|path| !is_variable(path));
    modules.insert(path, module);
}

fn is_cfg_test(attribute: &syn::Attribute) -> bool {
    attribute.path().is_ident("cfg")
        && attribute.parse_args::<syn::Ident>().is_ok_and(|condition| condition == "test")
}

#[expect(clippy::wildcard_enum_match_arm, reason = "the other items have no name to import")]
fn name_of(item: &Item) -> Option<&syn::Ident> {
    match item {
        Item::Const(item) => Some(&item.ident),
        Item::Enum(item) => Some(&item.ident),
        Item::Fn(item) => Some(&item.sig.ident),
        Item::Macro(item) => item.ident.as_ref(),
        Item::Static(item) => Some(&item.ident),
        Item::Struct(item) => Some(&item.ident),
        Item::Trait(item) => Some(&item.ident),
        Item::Type(item) => Some(&item.ident),
        Item::Union(item) => Some(&item.ident),
        _ => None,
    }
}

fn segments(path: &syn::Path) -> Segments {
    path.segments.iter().map(|segment| segment.ident.to_string()).collect()
}

/// `a::{b, c as d}` gives `b` for `a::b`, and `d` for `a::c`.
fn flatten(tree: &UseTree, prefix: &[String]) -> Vec<(String, Segments)> {
    let extended = |word: &syn::Ident| match word == "self" && !prefix.is_empty() {
        true => prefix.to_vec(),
        false => [prefix, &[word.to_string()]].concat(),
    };
    match tree {
        UseTree::Path(step) => flatten(&step.tree, &extended(&step.ident)),
        UseTree::Name(leaf) => {
            let path = extended(&leaf.ident);
            vec![(path[path.len() - 1].clone(), path)]
        }
        UseTree::Rename(leaf) => vec![(leaf.rename.to_string(), extended(&leaf.ident))],
        UseTree::Glob(_) => vec![("*".into(), prefix.to_vec())],
        UseTree::Group(group) => {
            group.items.iter().flat_map(|tree| flatten(tree, prefix)).collect()
        }
    }
}

impl Module {
    /// A macro's arguments have no known syntax, so any run of words joined by `::` is taken for a path.
    fn mention_tokens(&mut self, tokens: TokenStream) {
        let mut signs = String::new();
        let mut path = Segments::new();
        for token in tokens {
            match token {
                TokenTree::Punct(sign) => {
                    signs.push(sign.as_char());
                    continue;
                }
                TokenTree::Ident(word) if signs == "::" => path.push(word.to_string()),
                TokenTree::Ident(word) => {
                    self.mentions.push(std::mem::take(&mut path));
                    let is_member = signs.ends_with('.') && !signs.ends_with("..");
                    if !is_member {
                        path.push(word.to_string());
                    }
                }
                TokenTree::Group(group) => self.mention_tokens(group.stream()),
                TokenTree::Literal(_) => {}
            }
            signs.clear();
        }
        self.mentions.push(path);
    }
}

impl Visit<'_> for Module {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        for (name, path) in flatten(&item.tree, &[]) {
            if matches!(item.vis, Visibility::Inherited) {
                self.mentions.push(path.clone());
            }
            self.imports.push((name, path));
        }
    }

    fn visit_item_impl(&mut self, item: &syn::ItemImpl) {
        if let syn::Type::Path(type_) = &*item.self_ty {
            self.implemented.push(segments(&type_.path));
        }
        visit::visit_item_impl(self, item);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.mentions.push(segments(path));
        visit::visit_path(self, path);
    }

    fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
        self.variables.insert(pattern.ident.to_string());
        visit::visit_pat_ident(self, pattern);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.visit_path(&call.path);
        self.mention_tokens(call.tokens.clone());
    }

    /// The path in `pub(in …)`, or in an attribute, names no item.
    fn visit_visibility(&mut self, _: &Visibility) {}

    fn visit_attribute(&mut self, _: &syn::Attribute) {}
}
