//! Between `file:` URIs and paths.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

pub fn to_path(uri: &str) -> Option<PathBuf> {
    let rest = uri.strip_prefix("file:")?;
    let path = rest.strip_prefix("//localhost").or(rest.strip_prefix("//")).unwrap_or(rest);
    let path = percent_decode_str(path.strip_prefix('/')?).decode_utf8().ok()?;
    Some(if cfg!(windows) { PathBuf::from(&*path) } else { Path::new("/").join(&*path) })
}

pub fn from_path(path: &Path) -> String {
    let mut path = path.to_string_lossy();
    if cfg!(windows) {
        path = format!("/{}", path.trim_start_matches(r"\\?\").replace('\\', "/")).into();
    }
    format!("file://{}", utf8_percent_encode(&path, ESCAPED))
}
