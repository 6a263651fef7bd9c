//! Remakes the generated parts of the manual: `cargo run -p impcore-tests --example docs`.

use impcore_tests::{Folder, root};
use std::{fs, io};

const PROGRAM: &str = "\
(define average (sum count)
  (/ sum count))

(define sign (n)
  (if (< n 0) -1))

(average 10 0)
";

fn main() -> io::Result<()> {
    let (docs, folder) = (root().join("docs"), Folder::with(&[("homework.imp", PROGRAM)]));
    fs::copy(root().join("messages/src/lessons.md"), docs.join("diagnostics.md"))?;

    let errors = folder.run(&["-qq", "--color", "always", "homework.imp"]).stderr;
    let terminal = anstyle_svg::Term::new().palette(anstyle_svg::WIN10_CONSOLE).min_width_px(640);
    fs::write(
        docs.join("errors.svg"),
        terminal.render_svg(&format!("$ impcore -qq homework.imp\n{errors}")),
    )?;

    let tree =
        folder.run(&["derive", "--format", "svg", "--rho", "x=99", "-e", "(begin (set x 3) x)"]);
    fs::write(docs.join("derivation.svg"), tree.success())
}
