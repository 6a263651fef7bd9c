//! Invariant 8 of `docs/architecture.md`: no module uses one that uses it, unless they are parts of one type.
//!
//! A module *uses* the module that defines an item, if it imports that item or names it in code, through however many
//! re-exports. To declare a module or to re-export an item is no use, and unit tests do not count.
//!
//! The *parts* of a type are the module that defines it, and those that hold an `impl` block for it. Modules that reach
//! one another count as one only if they are all parts of the same type. So sharing one type with a neighbour, which
//! shares another with a third, does not join the three; nor may a circle leave a type's parts and come back.

mod graph;
mod modules;
mod names;

use graph::Graph;
use impcore_tests::{Folder, root};
use std::path::Path;

fn circles_in(crate_root: &Path) -> Vec<String> {
    Graph::of(&modules::read_crate(crate_root)).forbidden_circles()
}

#[test]
fn no_module_uses_one_that_uses_it() {
    let folders = root().read_dir().unwrap().map(|entry| entry.unwrap().path());
    let roots =
        folders.flat_map(|folder| ["src/lib.rs", "src/main.rs"].map(|file| folder.join(file)));
    let mut roots: Vec<_> = roots.filter(|file| file.exists()).collect();
    roots.sort();
    assert!(roots.contains(&root().join("eval/src/lib.rs")));
    let mut report = String::new();
    for file in roots {
        let folder = file.strip_prefix(root()).unwrap().parent().unwrap().display();
        for circle in circles_in(&file) {
            report += &format!("{folder}: {circle}\n");
        }
    }
    assert!(report.is_empty(), "modules use one another:\n{report}");
}

/// The circles of a crate whose `lib.rs` has this beside `mod a; mod b; mod c;`.
fn circles(lib: &str, [a, b, c]: [&str; 3]) -> Vec<String> {
    let lib = format!("mod a; mod b; mod c; {lib}");
    let folder = Folder::with(&[("lib.rs", &lib), ("a.rs", a), ("b/mod.rs", b), ("c.rs", c)]);
    circles_in(&folder.path().join("lib.rs"))
}

#[test]
fn a_circle_is_found_however_its_use_is_written() {
    let a = "use crate::b::B; pub struct A; pub fn b() {}";
    for (lib, b) in [
        ("", "use crate::a::A;"),
        ("", "use super::{c, a::{self, A as Other}};"),
        ("", "use crate::a::*; fn f(_: Vec<A>) {}"),
        ("", "use crate::a; fn f() { a::A::new() }"),
        ("", "fn f() { use crate::a::A; }"),
        ("", "fn f() { println!(\"{}\", g(super::a::A)) }"),
        ("", "pub use crate::a::A; fn f(_: A) {}"),
        ("pub use a::A as Renamed;", "use crate::Renamed;"),
        ("pub use a::*;", "fn f() -> crate::A {}"),
    ] {
        let b = format!("pub struct B; {b}");
        assert_eq!(circles(lib, [a, &b, ""]), ["a -(B)-> b -(A)-> a"], "{b}");
    }
    let named_as_a_module =
        ["use crate::b::B; pub fn a() {}", "pub struct B; use crate::a;  fn f() { a() }", ""];
    assert_eq!(circles("pub use a::a;", named_as_a_module), ["a -(B)-> b -(a)-> a"]);
    let long = [a, "use crate::c::C; pub struct B;", "use crate::a::A; pub struct C;"];
    assert_eq!(circles("", long), ["a -(B)-> b -(C)-> c -(A)-> a"]);
}

#[test]
fn a_re_export_a_unit_test_and_a_local_variable_are_no_uses() {
    let a = "use crate::b::B; pub struct A; pub fn run() {}";
    for b in [
        "pub use crate::a::A;",
        "#[cfg(test)] mod tests { use crate::a::A; }",
        "use crate::a::*; fn f(run: u8) -> u8 { run }",
    ] {
        assert_eq!(circles("", [a, &format!("pub struct B; {b}"), ""]), [""; 0], "{b}");
    }
}

#[test]
fn only_the_parts_of_one_and_the_same_type_may_use_one_another() {
    let a = "use crate::b::B; pub struct A;";
    let part = "use crate::a::A; pub struct B; impl A {}";
    assert_eq!(circles("", [a, part, ""]), [""; 0]);

    let through_another =
        [a, "use crate::c::C; pub struct B; impl crate::a::A {}", "use crate::a::A; pub struct C;"];
    assert_eq!(circles("", through_another), ["a -(B)-> b -(C)-> c -(A)-> a"]);
    let chained = [a, &format!("{part} use crate::c::C;"), "pub struct C; impl crate::b::B {}"];
    assert_eq!(circles("", chained), ["a -(B)-> b -(A)-> a", "b -(C)-> c -(B)-> b"]);
    let namesakes = [
        "use crate::b::B; pub struct A; struct T; impl T {}",
        "use crate::a::A; pub struct B; struct T; impl T {}",
        "",
    ];
    assert_eq!(circles("", namesakes), ["a -(B)-> b -(A)-> a"]);
}
