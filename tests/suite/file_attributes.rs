//! What a file keeps when `fmt` or `--fix` rewrites it, and who may do so.

use impcore_tests::{Folder, Outcome, binary};
use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::CommandExt;
use std::path::Path;

const NOBODY: u32 = 65534;
const RIGHT: &str = "(+ 1 2)\n";
/// Each command, with a text that it makes right.
const REWRITES: [(&[&str], &str); 2] =
    [(&["fmt"], "(+   1 2)\n"), (&["check", "--fix"], "(+ 1 2\n")];

fn is_root(folder: &Folder) -> bool {
    folder.path().metadata().unwrap().uid() == 0
}

fn set_mode(path: &Path, mode: u32) {
    fs::set_permissions(path, Permissions::from_mode(mode)).unwrap();
}

/// Root may write anything, so it runs the command as another user, from a place that they can reach.
fn run_unprivileged(folder: &Folder, command: &[&str], name: &str) -> Outcome {
    if !is_root(folder) {
        return folder.run(&[command, &[name]].concat());
    }
    set_mode(folder.path(), 0o755);
    // A copy made in this process could be open in another test's child, and so too busy to run.
    Outcome::of(folder.command("cp").arg(binary()).arg("copy"), b"").success();
    let mut process = folder.command(folder.path().join("copy"));
    Outcome::of(process.uid(NOBODY).gid(NOBODY).env_remove("TMPDIR").args(command).arg(name), b"")
}

/// Linux's form of an access list that lets one more user read.
fn access_list() -> Vec<u8> {
    let entries: [(u16, u16, u32); 5] =
        [(1, 7, !0), (2, 4, NOBODY - 1), (4, 5, !0), (16, 5, !0), (32, 0, !0)];
    let mut bytes = 2u32.to_le_bytes().to_vec();
    for (tag, rights, user) in entries {
        bytes.extend([&tag.to_le_bytes()[..], &rights.to_le_bytes(), &user.to_le_bytes()].concat());
    }
    bytes
}

#[test]
fn a_file_keeps_its_owner_mode_links_and_attributes() {
    for (command, text) in REWRITES {
        let folder = Folder::with(&[("a.imp", text)]);
        let [file, hard, soft] =
            ["a.imp", "hard.imp", "soft.imp"].map(|name| folder.path().join(name));
        fs::hard_link(&file, &hard).unwrap();
        symlink("a.imp", &soft).unwrap();
        if is_root(&folder) {
            chown(&file, Some(NOBODY), Some(NOBODY)).unwrap();
        }
        set_mode(&file, 0o4750);
        // Not every file system has these.
        let _ = xattr::set(&file, "user.course", b"105");
        let _ = xattr::set(&file, "system.posix_acl_access", &access_list());
        let attributes = || {
            let found = file.metadata().unwrap();
            let extended = ["user.course", "system.posix_acl_access"];
            let extended = extended.map(|name| xattr::get(&file, name).ok().flatten());
            (found.uid(), found.gid(), found.mode(), found.nlink(), extended)
        };
        let before = attributes();
        folder.run(&[command, &["soft.imp"]].concat()).success();
        assert_eq!(attributes(), before);
        assert_eq!(fs::read_to_string(hard).unwrap(), RIGHT);
        assert!(soft.is_symlink());
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 3);
    }
}

#[test]
fn the_right_to_write_is_the_files_and_not_its_folders() {
    for (command, text) in REWRITES {
        let folder = Folder::with(&[("open/closed.imp", text), ("closed/open.imp", text)]);
        let path = |name| folder.path().join(name);
        // Only the group may write, which shuts out the owner and others alike.
        set_mode(&path("open/closed.imp"), 0o464);
        set_mode(&path("open"), 0o777);
        set_mode(&path("closed/open.imp"), 0o666);
        set_mode(&path("closed"), 0o555);
        let refused = run_unprivileged(&folder, command, "open/closed.imp");
        let allowed = run_unprivileged(&folder, command, "closed/open.imp");
        set_mode(&path("closed"), 0o755);

        assert_eq!((refused.status, refused.codes()), (Some(1), vec!["E004"]));
        assert!(refused.stderr.contains("permission denied"), "{refused:?}");
        assert_eq!(fs::read_to_string(path("open/closed.imp")).unwrap(), text);
        allowed.success();
        assert_eq!(fs::read_to_string(path("closed/open.imp")).unwrap(), RIGHT);
    }
}

#[test]
fn a_file_is_whole_after_a_write_that_finds_no_room() {
    let text = "(+  1 2)\n".repeat(1000);
    let folder = Folder::with(&[("a.imp", &text)]);
    let outcome = folder.shell("trap '' XFSZ; ulimit -f 1; impcore fmt a.imp");
    assert_eq!((outcome.status, outcome.codes()), (Some(1), vec!["E004"]));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    // Here the limit kills the process.
    assert_ne!(folder.shell("ulimit -c 0; ulimit -f 1; impcore fmt a.imp").status, Some(0));
    assert_eq!(fs::read_to_string(folder.path().join("a.imp")).unwrap(), text);
}
