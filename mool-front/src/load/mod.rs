//! Gathers a program: its roots, and all that they import. Files come through [`Files`].

mod decode;
mod disk;
mod imports;
#[cfg(test)]
mod tests;

use std::io;
use std::path::{Path, PathBuf};

pub use decode::{Decoded, Encoding, decode};
pub use disk::Disk;

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::ordered::OrderedMap;
use crate::program::RustModule;
use crate::source::{FileId, SourceFile, Sources, Span};
use crate::syntax::{self, ast};

/// Where files come from. An implementation decides what a relative path starts from.
pub trait Files {
    /// The one absolute path that stands for every path to this file.
    fn real_path(&mut self, path: &Path) -> io::Result<PathBuf>;

    /// The first `at_most` bytes of the file that has this real path.
    fn read(&mut self, real_path: &Path, at_most: usize) -> io::Result<Vec<u8>>;
}

#[derive(Debug, Default)]
pub struct Loaded {
    pub sources: Sources,
    pub files: Vec<ast::File>,
    pub rust_modules: Vec<RustModule>,
    pub diagnostics: Vec<Diagnostic>,
    /// The real path of each file that was read, Rust files included.
    pub paths: Vec<(FileId, PathBuf)>,
    /// The string of each import that was found, with the file that it names.
    pub imports: Vec<(Span, FileId)>,
}

impl Loaded {
    /// Whether some source has no path, as standard input has none.
    pub fn reads_unnamed_text(&self) -> bool {
        self.sources.iter().count() > self.paths.len()
    }
}

/// Takes the roots of a program one by one, then [follows their imports](Self::finish).
pub struct Loader<'a> {
    files: &'a mut dyn Files,
    loaded: Loaded,
    mool_files: OrderedMap<PathBuf, FileId>,
    /// The folder that imports start from, for each of `loaded.files`.
    folders: Vec<Folder>,
    /// What is left of [`limits::PROGRAM_BYTES`], until the program is past it.
    room: Option<usize>,
}

#[derive(Clone, Default)]
struct Folder {
    /// As the user would write it.
    shown: PathBuf,
    real: PathBuf,
}

impl<'a> Loader<'a> {
    pub fn new(files: &'a mut dyn Files) -> Self {
        Self {
            files,
            loaded: Loaded::default(),
            mool_files: OrderedMap::default(),
            folders: Vec::new(),
            room: Some(limits::PROGRAM_BYTES),
        }
    }

    /// Adds a file, unless the program has it already.
    pub fn add_file(&mut self, path: &Path) -> io::Result<FileId> {
        let real = self.files.real_path(path)?;
        self.add_mool_file(path, real)
    }

    /// Adds text that is in no folder, such as standard input. More than
    /// [`limits::PROGRAM_BYTES`] of it is the error `limit`.
    pub fn add_bytes(&mut self, name: &str, bytes: Vec<u8>) -> FileId {
        self.add_mool_text(name.to_owned(), bytes, Folder::default())
    }

    /// Adds a macro's input, as for `mool!`. Its imports are given to [`Files`] as written.
    pub fn add_macro_input(&mut self, source: SourceFile) -> FileId {
        let file = self.loaded.sources.add(source);
        let input = self.loaded.sources[file].tokens().unwrap_or_default();
        let tree = syntax::parse_macro(file, input, &mut self.loaded.diagnostics);
        self.add_tree(tree, Folder::default());
        file
    }

    pub fn finish(mut self) -> Loaded {
        let mut next = 0;
        while let Some(file) = self.loaded.files.get(next) {
            let paths = file.items.iter().filter_map(|item| match item {
                ast::Item::Import(import) => Some(import.path.clone()),
                _ => None,
            });
            let folder = self.folders[next].clone();
            for path in paths.collect::<Vec<_>>() {
                self.import(&folder, &path);
            }
            next += 1;
        }
        self.loaded
    }

    fn add_mool_file(&mut self, shown: &Path, real: PathBuf) -> io::Result<FileId> {
        if let Some(&file) = self.mool_files.get(&real) {
            return Ok(file);
        }
        let bytes = self.read(&real)?;
        let parent = |path: &Path| path.parent().map(Path::to_owned).unwrap_or_default();
        let folder = Folder { shown: parent(shown), real: parent(&real) };
        let file = self.add_mool_text(shown.display().to_string(), bytes, folder);
        self.mool_files.insert(real.clone(), file);
        self.loaded.paths.push((file, real));
        Ok(file)
    }

    fn add_mool_text(&mut self, name: String, bytes: Vec<u8>, folder: Folder) -> FileId {
        let (file, readable) = self.add_source(name, bytes, decode);
        match self.loaded.sources[file].text().filter(|_| readable) {
            Some(text) => {
                let tree = syntax::parse_text(file, text, &mut self.loaded.diagnostics);
                self.add_tree(tree, folder);
            }
            None => self.add_missing_tree(Span { file, start: 0, end: 0 }),
        }
        file
    }

    /// Reads one byte more than there is room for, so that a file which does not fit shows it.
    fn read(&mut self, real: &Path) -> io::Result<Vec<u8>> {
        self.files.read(real, self.room.unwrap_or(0) + 1)
    }

    /// Decodes and records a file, and says whether its text is fit to parse. If not, the reason has
    /// been reported.
    fn add_source(
        &mut self,
        name: String,
        bytes: Vec<u8>,
        decode: fn(Vec<u8>) -> Decoded,
    ) -> (FileId, bool) {
        let had_room = self.room.is_some();
        self.room = self.room.and_then(|room| room.checked_sub(bytes.len()));
        if self.room.is_none() {
            let file = self.loaded.sources.add(SourceFile::from_text(name, String::new()));
            if had_room {
                self.loaded.diagnostics.push(too_large(file));
            }
            return (file, false);
        }
        let decoded = decode(bytes);
        let error = decoded.error(self.loaded.sources.next_id());
        let file = self.loaded.sources.add(SourceFile::from_text(name, decoded.text));
        let Some(error) = error else { return (file, true) };
        self.loaded.diagnostics.push(error);
        (file, false)
    }

    fn add_tree(&mut self, tree: ast::File, folder: Folder) {
        self.loaded.files.push(tree);
        self.folders.push(folder);
    }

    /// Stands for a file that could have declared any name.
    fn add_missing_tree(&mut self, span: Span) {
        let items = vec![ast::Item::Broken(Vec::new(), span)];
        self.add_tree(ast::File { items }, Folder::default());
    }
}

/// An I/O error as a phrase, such as "no such file or directory".
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    let mut letters = text.split(" (os error").next().unwrap_or_default().chars();
    match letters.next() {
        Some(first) => first.to_lowercase().chain(letters).collect(),
        None => String::new(),
    }
}

pub fn too_large(file: FileId) -> Diagnostic {
    let message = format!("the program is larger than {} MiB", limits::PROGRAM_BYTES >> 20);
    Diagnostic::new(Code::Limit, Span { file, start: 0, end: 0 }, message)
        .note("the limit counts all the files of a program, and this one takes it past")
}
