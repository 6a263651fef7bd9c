//! Gives a file new contents, and leaves all else about it as it is.
//!
//! It is written in place. A new file renamed over it would have another owner, and none of its hard links,
//! extended attributes or access lists. That would also take only the right to write to the folder.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::Path;
use tempfile::NamedTempFile;

/// After an error the file is as it was, or else the error says where its text is.
pub(crate) fn overwrite(path: &Path, new: &[u8]) -> io::Result<()> {
    let real = path.canonicalize()?;
    let before = real.metadata()?;
    if !before.is_file() || before.permissions().readonly() {
        return Err(io::Error::other("it is read-only, or no ordinary file"));
    }
    let mut file = File::options().read(true).write(true).open(&real)?;
    let mut old = vec![];
    file.read_to_end(&mut old)?;
    let spare = spare_copy(&real, new)?;
    let outcome = write_or_restore(&old, new, spare, |bytes| fill(&mut file, bytes));
    // Writing clears the set-user-ID bit. Only the owner can put it back.
    if file.metadata().is_ok_and(|after| after.permissions() != before.permissions()) {
        let _ = file.set_permissions(before.permissions());
    }
    outcome
}

/// It outlives a crash in the midst of the writing. A full disk or a limit on size is met here first.
fn spare_copy(original: &Path, bytes: &[u8]) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    builder.prefix("impcore-").suffix(".saved");
    let folder = original.parent().unwrap_or(original);
    let mut spare = builder.tempfile_in(folder).or_else(|_| builder.tempfile())?;
    spare.as_file_mut().write_all(bytes)?;
    spare.as_file().sync_all()?;
    Ok(spare)
}

fn write_or_restore(
    old: &[u8],
    new: &[u8],
    mut spare: NamedTempFile,
    mut write: impl FnMut(&[u8]) -> io::Result<()>,
) -> io::Result<()> {
    let Err(error) = write(new) else { return Ok(()) };
    if write(old).is_ok() {
        return Err(error);
    }
    spare.disable_cleanup(true);
    let place = spare.path().display();
    Err(io::Error::other(format!("it may be damaged, but its whole text is in `{place}`")))
}

/// The file is cut only at the end, so that it keeps the room that its old contents need.
fn fill(file: &mut File, bytes: &[u8]) -> io::Result<()> {
    file.rewind()?;
    file.write_all(bytes)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}

#[cfg(test)]
mod tests {
    use super::*;
    use impcore_messages::input::cannot_write;

    /// Writes to a disk that stops half-way so many times. Gives the message, the contents and the spare copies.
    fn write_failing(
        mut failures: usize,
    ) -> (String, Vec<u8>, Vec<std::path::PathBuf>, tempfile::TempDir) {
        let folder = tempfile::tempdir().unwrap();
        let spare = spare_copy(&folder.path().join("a.imp"), b"new text").unwrap();
        let mut contents = b"old".to_vec();
        let outcome = write_or_restore(b"old", b"new text", spare, |bytes| {
            if failures == 0 {
                contents = bytes.into();
                return Ok(());
            }
            failures -= 1;
            contents = bytes[..bytes.len() / 2].into();
            Err(io::Error::other("the disk is full"))
        });
        let message = cannot_write("a.imp", &outcome.unwrap_err()).message;
        let left = folder.path().read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
        (message, contents, left, folder)
    }

    #[test]
    fn a_write_that_fails_part_way_is_undone() {
        let (message, contents, spares, _folder) = write_failing(1);
        assert_eq!(message, "cannot write to a.imp: the disk is full");
        assert_eq!(contents, b"old");
        assert!(spares.is_empty());
    }

    #[test]
    fn if_it_cannot_be_undone_the_spare_copy_is_kept_and_named() {
        let (message, _, spares, _folder) = write_failing(2);
        assert_eq!(std::fs::read(&spares[0]).unwrap(), b"new text");
        assert!(message.contains(spares[0].to_str().unwrap()), "{message}");
    }
}
