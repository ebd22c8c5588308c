//! Follows one `import`, of a Mool file or of a Rust file.

use std::ffi::OsStr;
use std::io;
use std::path::{Component, Path, PathBuf};

use mool_usage::names::is_rust_keyword;

use super::{Folder, Loader, decode, reason};
use crate::diagnostic::{Code, Diagnostic};
use crate::program::RustModule;
use crate::source::FileId;
use crate::syntax::ast::Text;

type Found = Result<FileId, Box<Diagnostic>>;

impl Loader<'_> {
    pub(super) fn import(&mut self, folder: &Folder, path: &Text) {
        let suffix = Path::new(&*path.value).extension().and_then(OsStr::to_str);
        let found = match suffix {
            Some("mool") => self.import_mool(folder, path),
            Some("rs") => self.import_rust(folder, path),
            _ => Err(bad_import(path, "only `.mool` and `.rs` files can be imported")),
        };
        match found {
            Ok(file) => self.loaded.imports.push((path.span, file)),
            Err(error) => {
                self.loaded.diagnostics.push(*error);
                if suffix != Some("rs") {
                    self.add_missing_tree(path.span);
                }
            }
        }
    }

    fn import_mool(&mut self, folder: &Folder, path: &Text) -> Found {
        self.locate(folder, path)
            .and_then(|(shown, real)| self.add_mool_file(&shown, real))
            .map_err(|error| unreadable(folder, path, &error))
    }

    fn import_rust(&mut self, folder: &Folder, path: &Text) -> Found {
        let name = Path::new(&*path.value).file_stem().and_then(OsStr::to_str).unwrap_or_default();
        if let Some(objection) = objection_to_module_name(name) {
            let error = bad_import(path, &format!("`{name}` cannot name a Rust module"));
            return Err(Box::new(error.note(objection).help("rename the file")));
        }
        let (shown, real) =
            self.locate(folder, path).map_err(|error| unreadable(folder, path, &error))?;
        let absolute_path = real.display().to_string();
        if let Some(first) = self.loaded.rust_modules.iter().find(|module| module.name == name) {
            if first.absolute_path == absolute_path {
                return Ok(first.file);
            }
            let message = format!("two imported files would both be the Rust module `{name}`");
            let error = Diagnostic::new(Code::DuplicateName, path.span, message)
                .related(first.import, "the first is imported here")
                .help("rename one of the files");
            return Err(Box::new(error));
        }
        let bytes = self.read(&real).map_err(|error| unreadable(folder, path, &error))?;
        let (file, _) = self.add_source(shown.display().to_string(), bytes, decode::decode_rust);
        self.loaded.paths.push((file, real));
        let name = name.to_owned();
        self.loaded.rust_modules.push(RustModule { name, file, absolute_path, import: path.span });
        Ok(file)
    }

    /// The path to show and the real one. The search starts from where the importing file really
    /// is, so a program does not depend on the path by which one of its files was first named.
    fn locate(&mut self, folder: &Folder, path: &Text) -> io::Result<(PathBuf, PathBuf)> {
        let real = self.files.real_path(&folder.real.join(&*path.value))?;
        let shown = tidy(&folder.shown.join(&*path.value));
        let leads_there = self.files.real_path(&shown).is_ok_and(|found| found == real);
        Ok((if leads_there { shown } else { real.clone() }, real))
    }
}

fn objection_to_module_name(name: &str) -> Option<&'static str> {
    let is_identifier = name.starts_with(|first: char| !first.is_ascii_digit())
        && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
    match name {
        _ if !is_identifier => {
            Some("the name may hold ASCII letters, digits and `_`, and may not start with a digit")
        }
        _ if is_rust_keyword(name) => Some("it is a Rust keyword"),
        "mool" => Some("that is the name of Mool's runtime"),
        "std" => Some("it would hide Rust's standard library"),
        _ => None,
    }
}

/// Takes out each `.`, and each `..` with the folder before it.
fn tidy(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if tidy.file_name().is_some() => {
                tidy.pop();
            }
            _ => tidy.push(component),
        }
    }
    tidy
}

fn unreadable(folder: &Folder, path: &Text, error: &io::Error) -> Box<Diagnostic> {
    let shown = tidy(&folder.shown.join(&*path.value));
    bad_import(path, &format!("cannot read `{}`: {}", shown.display(), reason(error)))
}

fn bad_import(path: &Text, message: &str) -> Box<Diagnostic> {
    Box::new(Diagnostic::new(Code::BadImport, path.span, message))
}
