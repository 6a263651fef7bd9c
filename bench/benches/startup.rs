//! A one-line program, from start to end, against Lua 5.4.

use impcore_bench::{Contender, race};
use impcore_tests::{Folder, binary};

fn main() {
    let folder = Folder::default();
    // Whole paths, so that neither pays for a search.
    let lua = folder.shell("command -v lua5.4").success();
    let contenders = [
        Contender::new(&[binary().to_str().unwrap(), "-e", "(val x 1)"], "1\n"),
        Contender::new(&[lua.trim(), "-e", "x=1"], ""),
    ];
    let [impcore, lua] = race(&contenders, 1001, &folder);
    println!(
        "Start-up: {:.2} times Lua 5.4 ({:.2} ms against {:.2} ms)",
        impcore / lua,
        impcore * 1e3,
        lua * 1e3
    );
}
