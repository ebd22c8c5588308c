use std::io;
use std::path::{Path, PathBuf};

use super::*;

/// Files in `/`, where `/endless.mool` never ends.
struct Memory<'a>(&'a [(&'a str, &'a [u8])]);

impl Files for Memory<'_> {
    fn real_path(&mut self, path: &Path) -> io::Result<PathBuf> {
        let mut real = PathBuf::from("/");
        for part in path {
            if part == ".." { _ = real.pop() } else { real.push(part) }
        }
        Ok(real.components().collect())
    }

    fn read(&mut self, real_path: &Path, at_most: usize) -> io::Result<Vec<u8>> {
        if real_path == Path::new("/endless.mool") {
            return Ok(vec![b' '; at_most]);
        }
        let file = self.0.iter().find(|(name, _)| Path::new("/").join(name) == real_path);
        file.map(|(_, bytes)| bytes.to_vec()).ok_or(io::ErrorKind::NotFound.into())
    }
}

/// Loads the first of `files`.
fn load(files: &[(&str, &[u8])]) -> Loaded {
    let mut memory = Memory(files);
    let mut loader = Loader::new(&mut memory);
    loader.add_file(Path::new(files[0].0)).unwrap();
    loader.finish()
}

fn names(loaded: &Loaded) -> Vec<&str> {
    loaded.sources.iter().map(|(_, file)| &*file.name).collect()
}

fn errors(loaded: &Loaded) -> Vec<String> {
    let show = |error: &Diagnostic| {
        format!("{} {}", loaded.sources.location(error.span), error.code.name())
    };
    loaded.diagnostics.iter().map(show).collect()
}

fn any_name_may_be_missing(loaded: &Loaded) -> bool {
    let mut items = loaded.files.iter().flat_map(|file| &file.items);
    items.any(|item| matches!(item, ast::Item::Broken(names, _) if names.is_empty()))
}

#[test]
fn a_file_is_loaded_once_however_it_is_named() {
    let loaded = load(&[
        ("a.mool", br#"import "lib/b.mool"; import "./lib/../lib/b.mool"; import "lib/n.rs";"#),
        (
            "lib/b.mool",
            br#"import "../a.mool"; import "b.mool"; import "../c.mool"; import "n.rs";"#,
        ),
        ("c.mool", b""),
        ("lib/n.rs", b""),
    ]);
    assert_eq!(errors(&loaded), [""; 0]);
    assert_eq!(names(&loaded), ["a.mool", "lib/b.mool", "lib/n.rs", "c.mool"]);
    assert_eq!((loaded.files.len(), loaded.rust_modules.len(), loaded.paths.len()), (3, 1, 4));
}

#[test]
fn a_failed_import_may_have_declared_anything_unless_it_is_rust() {
    for (path, silences) in [("gone.mool", true), ("notes.txt", true), ("", true), ("x.rs", false)]
    {
        let loaded = load(&[("a.mool", format!("\nimport {path:?};").as_bytes())]);
        assert_eq!(errors(&loaded), ["a.mool:2 bad-import"]);
        assert_eq!(any_name_may_be_missing(&loaded), silences, "{path}");
    }
}

#[test]
fn a_rust_file_must_name_a_module() {
    for name in ["my-net.rs", "2d.rs", "a.b.rs", "é.rs", "_.rs", "mod.rs", "gen.rs", "mool.rs"] {
        let loaded = load(&[("a.mool", format!("import {name:?};").as_bytes()), (name, b"")]);
        assert_eq!(errors(&loaded), ["a.mool:1 bad-import"], "{name}");
    }
}

#[test]
fn two_rust_files_cannot_share_a_name() {
    let root = b"import \"net.rs\";\nimport \"old/net.rs\";";
    let loaded = load(&[("a.mool", root), ("net.rs", b""), ("old/net.rs", b"")]);
    assert_eq!(errors(&loaded), ["a.mool:2 duplicate-name"]);
}

#[test]
fn an_endless_file_is_one_limit_error() {
    let root = br#"import "endless.mool"; import "b.mool";"#;
    let loaded = load(&[("a.mool", root), ("b.mool", b"class B {}")]);
    assert_eq!(errors(&loaded), ["endless.mool:1 limit"]);
    assert!(any_name_may_be_missing(&loaded));
}

#[test]
fn marked_encodings_round_trip() {
    use Encoding::*;
    for encoding in [Utf8, Utf8WithMark, Utf16Little, Utf16Big] {
        let decoded = decode(encoding.encode("é\r\n𝄞"));
        assert_eq!((&*decoded.text, decoded.encoding, decoded.lossy), ("é\r\n𝄞", encoding, false));
    }
}

#[test]
fn legacy_bytes_pass_only_inside_comments() {
    let verdict = |bytes: &[u8]| {
        let decoded = decode(bytes.to_vec());
        assert!(decoded.lossy);
        decoded.error(FileId(0)).map(|error| error.span.start)
    };
    assert_eq!(verdict(b"// \xE9\n/* \"\xE9\n\xFF*/ \"\\\"\" /// \xE9"), None);
    assert_eq!(verdict(b"\"// \xE9\""), Some(4));
    assert_eq!(verdict(b"\"\\\"// \xE9\""), Some(6));
    assert_eq!(verdict(b"//\r\xE9"), Some(3));
    assert_eq!(verdict(b"/**/\xE9"), Some(4));
    assert_eq!(verdict(b"\"\\\xE9"), Some(2));
}

#[test]
fn other_encodings_are_named() {
    for (bytes, name) in [
        (&b"c\0l\0a\0"[..], "UTF-16 without"),
        (b"\0c\0l\0a", "UTF-16 without"),
        (b"\xFF\xFE\0\0c\0\0\0", "UTF-32"),
        (b"\xFF\xFEc\0\x00\xD8", "not valid UTF-16"),
        (b"\xFF\xFEc\0l", "not valid UTF-16"),
        (b"class Caf\xE9 {}", "Windows-1252"),
    ] {
        let loaded = load(&[("a.mool", bytes)]);
        assert_eq!(errors(&loaded), ["a.mool:1 syntax"]);
        assert!(loaded.diagnostics[0].message.contains(name), "{name}");
    }
}
