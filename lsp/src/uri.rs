//! Documents' addresses, to and from paths.

use gen_lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use std::path::{Path, PathBuf};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~').remove(b':');

/// The file that an address names, if this machine has a path for it.
pub(crate) fn path_of(uri: &Uri) -> Option<PathBuf> {
    local_path(&uri.0, cfg!(windows)).map(PathBuf::from)
}

/// The last part of any address, such as `a.jsy`.
pub(crate) fn file_name(uri: &Uri) -> String {
    let last = without_query(&uri.0).rsplit(['/', ':']).next().unwrap_or_default();
    percent_decode_str(last).decode_utf8_lossy().replace('/', "_")
}

pub(crate) fn uri_of(real_path: &Path) -> Option<Uri> {
    Some(Uri(address(real_path.to_str()?, cfg!(windows))))
}

fn local_path(uri: &str, is_windows: bool) -> Option<String> {
    let (_, rest) =
        uri.split_once(':').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("file"))?;
    let rest = percent_decode_str(rest).decode_utf8().ok()?;
    let (host, path) = match rest.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find('/')?),
        None => ("", &*rest),
    };
    let is_here = host.is_empty() || host.eq_ignore_ascii_case("localhost");
    match (is_here, is_windows) {
        (true, true) if path.get(2..3) == Some(":") => Some(path[1..].into()),
        (true, _) => Some(path.into()),
        (false, true) if host.ends_with(':') => Some(format!("{host}{path}")),
        (false, true) => Some(format!("//{host}{path}")),
        (false, false) => None,
    }
}

fn address(real_path: &str, is_windows: bool) -> String {
    let rest = match (is_windows, real_path.strip_prefix(r"\\?\UNC\")) {
        (true, Some(shared)) => shared.replace('\\', "/"),
        (true, None) => format!("/{}", real_path.trim_start_matches(r"\\?\").replace('\\', "/")),
        (false, _) => real_path.into(),
    };
    format!("file://{}", utf8_percent_encode(&rest, ESCAPED))
}

fn without_query(uri: &str) -> &str {
    uri.split(['?', '#']).next().unwrap_or(uri)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_has_drives_and_shared_folders() {
        for (uri, path) in [
            ("file:///c%3A/a%20b/c.imp", "c:/a b/c.imp"),
            ("file:/C:/c.imp", "C:/c.imp"),
            ("file://C:/c.imp", "C:/c.imp"),
            ("file://localhost/C:/c.imp", "C:/c.imp"),
            ("file://server/share/c.imp", "//server/share/c.imp"),
            ("file:////server/share/c.imp", "//server/share/c.imp"),
        ] {
            assert_eq!(local_path(uri, true).as_deref(), Some(path));
        }
        assert_eq!(address(r"\\?\C:\a b\c.imp", true), "file:///C:/a%20b/c.imp");
        assert_eq!(address(r"\\?\UNC\server\share\c.imp", true), "file://server/share/c.imp");
    }
}
