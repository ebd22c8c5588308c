// tempfile's `persist` turns a `NamedTempFile<F>` into an `F`, and the protocol goes on.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use tempfile::{NamedTempFile, PersistError};

mool::mool! {
    extern class Staged {
        usage lin{new_in; Draft} where
            Draft = lin{&mut write + &mut flush + persist; Kept + close; end}
            Kept = lin{&mut write + &mut flush + end};

        impl<F> NamedTempFile<F> {
            fn path(&self) -> &Path;
            fn persist<P: AsRef<Path>>(self, new_path: P) -> Result<F, PersistError<F>>;
            fn close(self) -> io::Result<()>;
        }
        impl NamedTempFile<File> {
            fn new_in<P: AsRef<Path>>(dir: P) -> io::Result<Self>;
        }
        impl<F: Write> Write for NamedTempFile<F> {
            fn write(&mut self, data: &[u8]) -> io::Result<usize>;
            fn flush(&mut self) -> io::Result<()>;
        }
        impl<F: Write> Write for F {
            fn write(&mut self, data: &[u8]) -> io::Result<usize>;
            fn flush(&mut self) -> io::Result<()>;
        }
    }
}

fn main() -> io::Result<()> {
    let folder = tempfile::tempdir()?;
    let target = folder.path().join("kept.txt");

    let mut draft: Staged<staged::Draft<File>> = Staged::new_in(&folder)?;
    let scratch = draft.path().to_owned();
    draft.write_all(b"before, ")?;
    let kept: Result<Staged<staged::Kept<File>>, PersistError<File>> = draft.persist(&target);
    kept?.write_all(b"after")?;
    assert!(!scratch.exists());
    assert_eq!(fs::read_to_string(&target)?, "before, after");

    assert!(Staged::new_in(&folder)?.persist(folder.path().join("no/such/folder")).is_err());
    Staged::new_in(&folder)?.close()?;
    assert_eq!(fs::read_dir(&folder)?.count(), 1);
    Ok(())
}
