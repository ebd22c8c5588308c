//! A program with all of its files.

use std::fmt::{self, Display};
use std::sync::Arc;

use crate::change::near_misses;
use crate::dice::Dice;
use crate::externs::{NATIVE_FILE, REVEAL, WITNESS_FILE, WITNESS_SOURCE};
use crate::files::{self, File};
use crate::marks::VISIBILITIES;
use crate::tokens::statements;
use crate::versions::{self, Version};

/// A program that may have externs and imports.
#[derive(Clone)]
pub struct Project {
    text: String,
    /// Present if the program has externs.
    native: Option<Arc<Native>>,
}

/// The Rust behind the externs.
struct Native {
    source: String,
    /// The [`declarations`] that it was written for.
    declarations: Vec<String>,
}

impl Project {
    /// The project that `seed` stands for. It is legal, and has a `Main`.
    pub fn new(seed: u64) -> Self {
        let mut dice = Dice::new(seed);
        dice.uses.externs = dice.chance(60);
        dice.uses.imports = dice.chance(40);
        if dice.uses.externs {
            // Sharing and failure take the most code around an extern, so they come up more often.
            dice.uses.shared |= dice.chance(45);
            dice.uses.errors |= dice.chance(25);
        }
        let (text, native_source) = crate::write(&mut dice);
        let native = native_source.map(|source| {
            let declarations = declarations(&text).into_iter().map(str::to_owned).collect();
            Arc::new(Native { source, declarations })
        });
        Self { text, native }
    }

    /// All the Mool files and their twins in one text, for [`Shrinking`](crate::Shrinking).
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The project with the same Rust, and a changed [text](Self::text).
    pub fn with_text(&self, text: String) -> Self {
        Self { text, native: self.native.clone() }
    }

    /// Each is one small change away from this project, and may be legal or not.
    pub fn near_misses(&self, seed: u64) -> impl Iterator<Item = Self> {
        near_misses(&self.text, seed).map(|text| self.with_text(text))
    }

    /// The Mool files, [`ROOT`](crate::ROOT) first, and then the Rust files.
    pub fn files(&self) -> Vec<File> {
        let mut files = files::split(&Version::Real.of(&self.text));
        if let Some(native) = &self.native {
            for (path, text) in [(NATIVE_FILE, &*native.source), (WITNESS_FILE, WITNESS_SOURCE)] {
                files.push(File { path: path.to_owned(), text: text.to_owned() });
            }
        }
        files
    }

    /// If the project has externs: the files of a program without any, which does the same.
    /// After a change to the text, the twin may have an error of name or type of its own.
    pub fn twin_files(&self) -> Option<Vec<File>> {
        self.native.as_ref()?;
        Some(files::split(&Version::Twin.of(&self.text)))
    }

    /// False if a change has touched a declaration that the Rust relies on.
    pub fn matches_its_rust(&self) -> bool {
        let Some(native) = &self.native else { return true };
        let is_unchanged = |now: &str| native.declarations.iter().any(|before| before == now);
        declarations(&self.text).into_iter().all(is_unchanged)
    }
}

/// The externs, the enums, and the states of extern classes that are written inline in types.
fn declarations(text: &str) -> Vec<&str> {
    let items = statements(text).into_iter().map(|bytes| &text[bytes]);
    let is_declaration = |item: &&str| {
        let unmarked = VISIBILITIES.iter().find_map(|it| item.strip_prefix(it)).unwrap_or(item);
        item.trim_start_matches(versions::is_opening).starts_with("extern ")
            || unmarked.starts_with("enum ")
    };
    let inline_states = text.split('[').skip(1).filter_map(|rest| Some(rest.split_once(']')?.0));
    // Only the states of an extern class differ between the versions.
    let of_externs = inline_states.filter(|state| state.contains(&format!("⟪{REVEAL}")));
    items.filter(is_declaration).chain(of_externs).collect()
}

/// Every file but the witness, which is always the same.
impl Display for Project {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for File { path, text } in self.files() {
            if path != WITNESS_FILE {
                write!(out, "// ---- {path}\n{text}")?;
            }
        }
        Ok(())
    }
}
