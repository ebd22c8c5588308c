//! Between `file:` URIs and paths.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// How paths are written. It is a value so that each system can test the other's rules.
#[derive(Clone, Copy)]
enum System {
    Unix,
    Windows,
}

const THIS_SYSTEM: System = if cfg!(windows) { System::Windows } else { System::Unix };

pub fn to_path(uri: &str) -> Option<PathBuf> {
    decode(uri, THIS_SYSTEM).map(PathBuf::from)
}

/// Clients differ in what they escape, so the folders that `path` shares with `model`, a URI from
/// the client, are spelt as they are there.
pub fn from_path(path: &Path, model: &str) -> String {
    for shared in std::iter::successors(folder(model), |uri| folder(uri)) {
        if let Some(rest) = to_path(shared).and_then(|start| path.strip_prefix(start).ok()) {
            let names: Vec<_> = rest.iter().map(|name| name.to_string_lossy()).collect();
            return format!("{shared}/{}", utf8_percent_encode(&names.join("/"), ESCAPED));
        }
    }
    encode(&path.to_string_lossy(), THIS_SYSTEM)
}

/// The URI of the folder that holds a file, unless that is the root.
pub fn folder(uri: &str) -> Option<&str> {
    let (folder, _) = uri.rsplit_once('/')?;
    to_path(folder).and(Some(folder))
}

fn decode(uri: &str, system: System) -> Option<String> {
    let (scheme, rest) = uri.split_once(':')?;
    if !scheme.eq_ignore_ascii_case("file") {
        return None;
    }
    let (host, path) = rest.strip_prefix("//").unwrap_or(rest).split_once('/')?;
    let is_local = host.is_empty() || host.eq_ignore_ascii_case("localhost");
    let host = percent_decode_str(host).decode_utf8().ok()?;
    let path = percent_decode_str(path).decode_utf8().ok()?;
    match system {
        System::Unix if is_local => Some(format!("/{path}")),
        System::Unix => None,
        // Some clients write a network path as `file:////server/share`.
        System::Windows if is_local && path.starts_with('/') => {
            Some(format!("/{path}").replace('/', r"\"))
        }
        System::Windows if is_local => Some(path.replace('/', r"\")),
        System::Windows => Some(format!("//{host}/{path}").replace('/', r"\")),
    }
}

fn encode(path: &str, system: System) -> String {
    let host_and_path = match system {
        System::Unix => path.to_owned(),
        System::Windows => {
            let path = path.replace('\\', "/");
            // A real path starts with `\\?\`, or on the network with `\\?\UNC\`.
            if let Some(on_network) = path.strip_prefix("//?/UNC/") {
                on_network.to_owned()
            } else if let Some(on_drive) = path.strip_prefix("//?/") {
                format!("/{on_drive}")
            } else if let Some(on_network) = path.strip_prefix("//") {
                on_network.to_owned()
            } else {
                format!("/{path}")
            }
        }
    };
    format!("file://{}", utf8_percent_encode(&host_and_path, ESCAPED))
}

#[cfg(test)]
mod tests {
    use super::System::{Unix, Windows};
    use super::{decode, encode};

    #[test]
    fn a_windows_path_is_on_a_drive_or_on_the_network() {
        for (path, real_path, uri) in [
            (r"C:\a b\c.mool", r"\\?\C:\a b\c.mool", "file:///C%3A/a%20b/c.mool"),
            (r"\\nas\share\c.mool", r"\\?\UNC\nas\share\c.mool", "file://nas/share/c.mool"),
            (r"\\wsl$\home\c.mool", r"\\?\UNC\wsl$\home\c.mool", "file://wsl%24/home/c.mool"),
        ] {
            assert_eq!([path, real_path].map(|it| encode(it, Windows)), [uri, uri]);
            assert_eq!(decode(uri, Windows).as_deref(), Some(path));
        }
        assert_eq!(decode("file:////nas/share/c", Windows).as_deref(), Some(r"\\nas\share\c"));
    }

    #[test]
    fn one_unix_path_has_many_uris() {
        for uri in ["file:///a$/b", "FILE:///a%24/b", "file:/a$/b", "File://LocalHost/a$/%62"] {
            assert_eq!(decode(uri, Unix).as_deref(), Some("/a$/b"), "{uri}");
        }
        for uri in ["untitled:/a", "file://localhost.example/a", "file:a"] {
            assert_eq!(decode(uri, Unix), None, "{uri}");
        }
    }
}
