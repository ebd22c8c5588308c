//! The open documents, and the programs that they belong to.
//!
//! Each document is the root of a program, unless a larger open program imports it.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};
use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use mool_front::load::Disk;
use mool_front::load::{Files, Loaded, Loader};

use super::capabilities::Capabilities;
use super::document::{Change, Document, Fidelity};
use super::positions::BYTE_ORDER_MARK;
use super::snapshot::{ClientFile, Snapshot, View};
use super::uri;

#[derive(Default)]
pub struct Workspace {
    pub client: Capabilities,
    documents: BTreeMap<String, Document>,
    snapshots: Vec<Snapshot>,
}

impl Workspace {
    /// Opens the document too, if it is not open yet. `fidelity` is that of the changes.
    pub fn change(
        &mut self,
        uri: &str,
        version: Option<i64>,
        changes: Vec<Change>,
        fidelity: Fidelity,
    ) {
        let document = self.documents.entry(uri.to_owned()).or_insert_with(Document::unknown);
        document.version = version;
        for change in changes {
            document.apply(change, fidelity, self.client.columns);
        }
    }

    /// Makes no edit for a document until the client has sent its whole text again.
    pub fn distrust(&mut self, uri: &str) {
        if let Some(document) = self.documents.get_mut(uri) {
            document.fidelity = Fidelity::Approximate;
        }
    }

    pub fn distrust_all(&mut self) {
        for document in self.documents.values_mut() {
            document.fidelity = Fidelity::Approximate;
        }
    }

    pub fn close(&mut self, uri: &str) {
        self.documents.remove(uri);
    }

    pub fn document(&self, uri: &str) -> Option<&Document> {
        self.documents.get(uri)
    }

    /// An open document whose text is known to be the client's. A file that is not open may have
    /// changed since it was read.
    pub fn editable(&self, uri: &str) -> Option<&Document> {
        self.document(uri).filter(|document| document.fidelity == Fidelity::Exact)
    }

    pub fn check(&mut self) {
        self.snapshots.clear();
        let roots = self.documents.keys().filter(|uri| !uri.ends_with(".rs"));
        let mut programs: Vec<_> = roots.map(|root| self.load(root, None)).collect();
        programs.sort_by_key(|(_, files)| Reverse(files.len()));
        for (loaded, files) in programs {
            if self.view(&files[0].uri).is_none() {
                self.snapshots.push(Snapshot::new(loaded, files, self.client.columns));
            }
        }
    }

    /// The program of `view` as it would be if that file held `text`.
    pub fn check_edited(&self, view: View, text: &str) -> Snapshot {
        let (loaded, files) = self.load(view.snapshot.root(), Some((view.uri(), text)));
        Snapshot::new(loaded, files, self.client.columns)
    }

    /// Every file of every program, the largest program first.
    pub fn views(&self) -> impl Iterator<Item = View<'_>> {
        self.snapshots.iter().flat_map(Snapshot::views)
    }

    pub fn view(&self, uri: &str) -> Option<View<'_>> {
        self.views().find(|view| view.uri() == uri)
    }

    /// Also gives each file as the client knows it, the root first.
    fn load(&self, root: &str, edit: Option<(&str, &str)>) -> (Loaded, Vec<ClientFile>) {
        let open = self.documents.iter().map(|(uri, document)| (&**uri, &*document.text));
        let open: BTreeMap<&str, &str> = open.chain(edit).collect();
        let mut buffers = Buffers::default();
        for (&uri, &text) in &open {
            buffers.add(uri, text);
        }
        // Of two URIs for one file, the root's must be the one that is kept.
        buffers.add(root, open[root]);

        let mut loader = Loader::new(&mut buffers);
        if uri::to_path(root).is_none_or(|path| loader.add_file(&path).is_err()) {
            loader.add_bytes(root, open[root].into());
        }
        let loaded = loader.finish();
        let mut uris = vec![root.to_owned(); loaded.sources.iter().count()];
        for (file, path) in &loaded.paths {
            let known = buffers.open.get(path).map(|&(uri, _)| uri.to_owned());
            uris[file.0 as usize] = known.unwrap_or_else(|| uri::from_path(path, root));
        }
        let client_file = |uri: String| {
            let has_mark = open.get(&*uri).is_some_and(|text| text.starts_with(BYTE_ORDER_MARK));
            ClientFile { uri, has_mark }
        };
        (loaded, uris.into_iter().map(client_file).collect())
    }
}

/// The disk, with the open documents laid over it.
#[derive(Default)]
struct Buffers<'a> {
    disk: Disk,
    /// The URI and text at each real path.
    open: HashMap<PathBuf, (&'a str, &'a str)>,
}

impl<'a> Buffers<'a> {
    fn add(&mut self, uri: &'a str, text: &'a str) {
        if let Some(path) = uri::to_path(uri) {
            let real = self.disk.real_path(&path).unwrap_or_else(|_| path_once_saved(&path));
            self.open.insert(real, (uri, text));
        }
    }
}

impl Files for Buffers<'_> {
    fn real_path(&mut self, path: &Path) -> io::Result<PathBuf> {
        self.disk.real_path(path).or_else(|error| {
            Some(path_once_saved(path)).filter(|real| self.open.contains_key(real)).ok_or(error)
        })
    }

    fn read(&mut self, real_path: &Path, at_most: usize) -> io::Result<Vec<u8>> {
        match self.open.get(real_path) {
            Some((_, text)) => Ok(text.bytes().take(at_most).collect()),
            None if real_path.is_file() => self.disk.read(real_path, at_most),
            // Reading a pipe could stop the server for good.
            None => Err(io::Error::other("not an ordinary file")),
        }
    }
}

/// The real path of a file that is not on disk yet.
fn path_once_saved(path: &Path) -> PathBuf {
    let mut real = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir => _ = real.pop(),
            _ => real.push(component),
        }
        real = fs::canonicalize(&real).unwrap_or(real);
    }
    real
}
