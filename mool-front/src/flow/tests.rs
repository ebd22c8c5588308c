//! The layers of the checker. Its rules are tested through whole programs, in the root package.

use std::fs;
use std::path::Path;

/// The modules of each row of the table of layers, from the lowest.
fn layers() -> Vec<Vec<&'static str>> {
    let rows = include_str!("mod.rs").lines().filter_map(|line| line.strip_prefix("//! | `"));
    rows.map(|row| row.split("` |").next().unwrap().split("`, `").collect()).collect()
}

/// The text of a module, with that of the modules inside it.
fn text_of(path: &Path) -> String {
    if path.is_dir() {
        return path.read_dir().unwrap().map(|entry| text_of(&entry.unwrap().path())).collect();
    }
    fs::read_to_string(path).unwrap()
}

#[test]
fn each_module_imports_only_from_lower_layers() {
    let layers = layers();
    let layer_of = |module: &str| layers.iter().position(|layer| layer.contains(&module));
    for entry in Path::new(env!("CARGO_MANIFEST_DIR")).join("src/flow").read_dir().unwrap() {
        let path = entry.unwrap().path();
        let module = path.file_stem().unwrap().to_str().unwrap();
        if module == "mod" || module == "tests" {
            continue;
        }
        let layer = layer_of(module).unwrap_or_else(|| panic!("`{module}` is in no layer"));
        let prefix = if path.is_dir() { "use crate::flow::" } else { "\nuse super::" };
        for import in text_of(&path).split(prefix).skip(1) {
            let imported = import.split([':', ';']).next().unwrap();
            let is_lower = layer_of(imported).is_some_and(|other| other < layer);
            assert!(is_lower, "`{module}` imports `{imported}`");
        }
    }
}
