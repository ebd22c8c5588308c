//! Where rustc reads the imported Rust files.
//!
//! It reads each where the user keeps it, so that `mod inner;` and `include_str!` find their files.
//! One that it could not read there, such as a file in UTF-16, is copied to the workshop.

use std::fs;
use std::path::{Path, PathBuf};

use mool_front::load::Loaded;
use mool_front::program::RustModule;
use mool_front::source::FileId;

use crate::failure::{Failure, Outcome};

const BYTE_ORDER_MARK: &str = "\u{FEFF}";

/// A file of the user's that rustc reads.
pub struct RustFile {
    pub file: FileId,
    pub path: PathBuf,
    /// What rustc's errors and the program's panics call it.
    pub reported_name: String,
    /// The length of its byte order mark, which rustc counts in positions and the loaded text lacks.
    pub mark_length: u32,
}

/// One file for each of the program's Rust modules. `here` is the current folder.
pub fn place(loaded: &Loaded, here: &Path, workshop: &Path) -> Outcome<Vec<RustFile>> {
    loaded.rust_modules.iter().map(|module| place_one(module, loaded, here, workshop)).collect()
}

/// The text of a file as rustc takes it, and the length of its byte order mark.
pub fn read(path: &Path) -> Option<(String, u32)> {
    // A pipe cannot be read twice.
    if !path.is_file() {
        return None;
    }
    let whole = fs::read_to_string(path).ok()?;
    Some(match whole.strip_prefix(BYTE_ORDER_MARK) {
        Some(text) => (text.to_owned(), BYTE_ORDER_MARK.len() as u32),
        None => (whole, 0),
    })
}

fn place_one(
    module: &RustModule,
    loaded: &Loaded,
    here: &Path,
    workshop: &Path,
) -> Outcome<RustFile> {
    let source = &loaded.sources[module.file];
    let text = source.text().unwrap_or_default();
    let mut original = here.join(&source.name);
    if original.is_symlink() {
        original = PathBuf::from(&module.absolute_path);
    }
    let (path, mark_length, folder) = match read(&original) {
        Some((on_disk, mark_length)) if on_disk == text && original.to_str().is_some() => {
            (original, mark_length, here)
        }
        _ => {
            // The module's own name could clash with another on a disk that ignores case.
            let copy = workshop.join(format!("import-{}.rs", module.file.0));
            fs::write(&copy, text).map_err(|error| Failure::unwritable(&copy, &error))?;
            (copy, 0, workshop)
        }
    };
    // rustc's flag cannot give a file a name that has `=` in it.
    let reported_name = if source.name.contains('=') {
        path.strip_prefix(folder).unwrap_or(&path).display().to_string()
    } else {
        source.name.clone()
    };
    Ok(RustFile { file: module.file, path, reported_name, mark_length })
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;
    use std::fs;

    use mool_front::load::Disk;
    use mool_front::load::{Encoding, Loader};

    use super::super::rustc::CRATE_ROOT;

    #[test]
    fn copies_have_names_that_differ_on_a_disk_that_ignores_case() {
        let [here, workshop] = [(); 2].map(|()| tempfile::tempdir().unwrap());
        let mut program = String::new();
        for name in ["Mool.rs", "a/net.rs", "b/Net.rs"] {
            let path = here.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, Encoding::Utf16Little.encode("// Rust")).unwrap();
            program += &format!("import {name:?};");
        }
        let mut disk = Disk::at(here.path());
        let mut loader = Loader::new(&mut disk);
        loader.add_bytes("a.mool", program.into());
        super::place(&loader.finish(), here.path(), workshop.path()).unwrap();

        let copies = fs::read_dir(workshop.path()).unwrap();
        let mut names: BTreeSet<_> =
            copies.map(|copy| copy.unwrap().file_name().to_ascii_lowercase()).collect();
        names.insert(CRATE_ROOT.into());
        assert_eq!(names.len(), 4, "{names:?}");
    }
}
