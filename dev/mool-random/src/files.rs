//! Spreads a program over files that import each other.
//!
//! The files stay in one text, each under a heading, so that one change or cut can reach any of
//! them. In that text an import's path starts from the root's folder, wherever the import stands.

use crate::dice::Dice;
use crate::externs::{NATIVE_FILE, WITNESS_FILE};
use crate::versions::real;

/// The file that a program starts from.
pub const ROOT: &str = "random.mool";
const PATHS: [&str; 4] = [ROOT, "lib/first.mool", "second.mool", "lib/third.mool"];
const HEADING: &str = "// file ";
const IMPORT: &str = "import \"";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct File {
    pub path: String,
    pub text: String,
}

/// Puts each item in some file, and returns the text of them all.
pub fn spread(items: Vec<String>, dice: &mut Dice) -> String {
    let count = if dice.uses.imports { dice.between(2, PATHS.len()) } else { 1 };
    let mut files = vec![Vec::new(); count];
    for item in items {
        files[dice.below(count)].push(item);
    }
    let mut imports = Vec::new();
    for (file, path) in PATHS[..count].iter().enumerate().skip(1) {
        // The first import makes the file reachable. The second may close a cycle, or repeat one.
        imports.push((dice.below(file), import(dice, path)));
        if dice.chance(60) {
            let any = dice.one_of(&PATHS[..count]);
            imports.push((file, import(dice, any)));
        }
    }
    if dice.uses.externs {
        for path in [NATIVE_FILE, WITNESS_FILE] {
            for _ in 0..dice.weighted(&[(4, 1), (1, 2)]) {
                imports.push((dice.below(count), real(&import(dice, path))));
            }
        }
    }
    for (file, import) in imports {
        let position = if dice.chance(80) { 0 } else { files[file].len() };
        files[file].insert(position, import);
    }
    let texts = files.iter().zip(PATHS).map(|(items, path)| match path {
        ROOT => items.join("\n\n"),
        _ => format!("{HEADING}{path}\n{}", items.join("\n\n")),
    });
    texts.collect::<Vec<_>>().join("\n")
}

fn import(dice: &mut Dice, path: &str) -> String {
    let detour = dice.weighted(&[(6, ""), (1, "./"), (usize::from(dice.uses.imports), "lib/../")]);
    format!("{IMPORT}{detour}{path}\";")
}

/// The files of one [version](crate::versions) of a text, the root first.
pub fn split(text: &str) -> Vec<File> {
    let headings = text.lines().filter_map(|line| line.strip_prefix(HEADING));
    let present: Vec<&str> = headings.chain([ROOT, NATIVE_FILE, WITNESS_FILE]).collect();
    let mut files = Vec::new();
    let mut file = File { path: ROOT.to_owned(), text: String::new() };
    for line in text.lines() {
        if let Some(path) = line.strip_prefix(HEADING) {
            let next = File { path: path.to_owned(), text: String::new() };
            files.push(std::mem::replace(&mut file, next));
            continue;
        }
        match line.strip_prefix(IMPORT) {
            // Shrinking has cut the heading, which has merged that file into the one before it.
            Some(rest) if !present.iter().any(|path| rest.contains(path)) => {}
            Some(rest) if file.path.contains('/') => file.text.extend([IMPORT, "../", rest]),
            _ => file.text.push_str(line),
        }
        file.text.push('\n');
    }
    files.push(file);
    files
}
