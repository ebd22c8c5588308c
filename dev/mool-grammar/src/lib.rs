//! Runs lalrpop on Mool's grammar. The parser that it writes is committed, so that users of the
//! macros need not build lalrpop, and the test here fails when that file is out of date.
#![doc(hidden)]

use std::error::Error;
use std::path::Path;

/// The Rust that lalrpop writes for the grammar in this file.
pub fn generate(grammar: &Path) -> Result<String, Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    std::fs::copy(grammar, folder.path().join("grammar.lalrpop"))?;
    let mut lalrpop = lalrpop::Configuration::new();
    lalrpop.emit_whitespace(false).log_quiet().set_out_dir(folder.path());
    lalrpop.process_dir(folder.path())?;
    Ok(std::fs::read_to_string(folder.path().join("grammar.rs"))?)
}

#[test]
fn the_generated_parser_is_current() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../mool-front/src/syntax");
    let generated = generate(&folder.join("grammar.lalrpop")).unwrap();
    if std::env::var_os("UPDATE_PARSER").is_some() {
        std::fs::write(folder.join("grammar.rs"), &generated).unwrap();
    }
    let committed = std::fs::read_to_string(folder.join("grammar.rs")).unwrap();
    assert!(
        committed.lines().eq(generated.lines()),
        "grammar.rs is stale: run `UPDATE_PARSER=1 cargo test` in dev/mool-grammar"
    );
}
