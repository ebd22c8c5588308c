//! Runs lalrpop on the grammars. The parsers that it writes are committed, so that users of the
//! macros need not build lalrpop, and the test here fails when one of them is out of date.
#![doc(hidden)]

use std::error::Error;
use std::fs;
use std::path::Path;

/// The rules for usages, which lalrpop cannot include by itself.
const USAGE_RULES: &str = include_str!("../../../mool-usage/src/syntax/rules.lalrpop");

/// The Rust that lalrpop writes for the grammar in this file, with the rules for usages appended.
pub fn generate(grammar: &Path) -> Result<String, Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join("grammar.lalrpop"), fs::read_to_string(grammar)? + USAGE_RULES)?;
    let mut lalrpop = lalrpop::Configuration::new();
    lalrpop.emit_whitespace(false).log_quiet().set_out_dir(folder.path());
    lalrpop.process_dir(folder.path())?;
    Ok(fs::read_to_string(folder.path().join("grammar.rs"))?)
}

#[test]
fn the_generated_parsers_are_current() {
    for package in ["mool-usage", "mool-front"] {
        let folder =
            Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../../{package}/src/syntax"));
        let generated = generate(&folder.join("grammar.lalrpop")).unwrap();
        if std::env::var_os("UPDATE_PARSER").is_some() {
            fs::write(folder.join("grammar.rs"), &generated).unwrap();
        }
        let committed = fs::read_to_string(folder.join("grammar.rs")).unwrap();
        assert!(
            committed.lines().eq(generated.lines()),
            "the parser of {package} is stale: run this test with UPDATE_PARSER=1"
        );
    }
}
