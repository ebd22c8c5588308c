//! Makes `mool-front/src/syntax/grammar.rs` from `grammar.lalrpop`.
//!
//! Every macro user compiles that file, so it is not lalrpop's output as it stands, which is mostly
//! plumbing. It holds lalrpop's tables and the grammar's actions alone, and `parser.rs` runs them.
#![doc(hidden)]

mod extract;

use std::error::Error;
use std::fmt::Write;
use std::path::Path;

use extract::{Automaton, Rule};

/// The text of `grammar.rs` for the grammar in this file.
pub fn generate(grammar: &Path) -> Result<String, Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    std::fs::copy(grammar, folder.path().join("grammar.lalrpop"))?;
    let mut lalrpop = lalrpop::Configuration::new();
    lalrpop.emit_whitespace(false).log_quiet().set_out_dir(folder.path());
    lalrpop.process_dir(folder.path())?;
    let output = std::fs::read_to_string(folder.path().join("grammar.rs"))?;
    let automaton = Automaton::read(&output).ok_or("lalrpop's output has an unknown layout")?;

    let mut out = String::from(HEADER);
    write_tables(&automaton, &mut out)?;
    write_stack(&automaton, &mut out)?;
    write_actions(&automaton.rules, &mut out)?;
    Ok(out)
}

const HEADER: &str = "\
// Generated from grammar.lalrpop by the crate mool-grammar. Do not edit.

use super::ast::*;
use super::token::{Kind, Token};
use super::tree::{Builder, Unboxed, pushed};
use crate::source::Span;
";

fn write_tables(automaton: &Automaton, out: &mut String) -> Result<(), Box<dyn Error>> {
    let Automaton { terminals, actions, goto, rules, .. } = automaton;
    writeln!(out, "\npub const END_COLUMN: usize = {};", terminals.len())?;
    writeln!(out, "\npub fn column(kind: Kind) -> Option<usize> {{\n    Some(match kind {{")?;
    for (column, kind) in terminals.iter().enumerate() {
        writeln!(out, "        {kind} => {column},")?;
    }
    writeln!(out, "        _ => return None,\n    }})\n}}")?;

    // rustc reads one string far more quickly than tens of thousands of numbers.
    writeln!(out, "\n/// A row to a state, and two digits of base 32, from `0` on, to a column.")?;
    writeln!(
        out,
        "/// The number is 0 for an error, 2s + 1 to shift to state s, 2r + 2 for rule r."
    )?;
    writeln!(out, "pub static ACTIONS: &[u8] = b\"\\")?;
    for row in actions {
        for &action in row {
            let code = u16::try_from(if action > 0 { 2 * action - 1 } else { -2 * action })?;
            if code >= 32 * 32 {
                return Err("the automaton has outgrown two digits".into());
            }
            out.extend([code / 32, code % 32].map(|digit| char::from(b'0' + digit as u8)));
        }
        out.push_str("\\\n");
    }
    writeln!(out, "\";")?;

    writeln!(
        out,
        "\n/// Each rule's length, what it makes, and whether it has an action. One more accepts."
    )?;
    writeln!(out, "pub static RULES: [(u8, u8, bool); {}] = [", rules.len())?;
    for line in rules.chunks(5) {
        let entries = line
            .iter()
            .map(|rule| format!(" ({}, {}, {}),", rule.parts.len(), rule.makes, !rule.passes_on()));
        writeln!(out, "   {}", entries.collect::<String>())?;
    }
    writeln!(out, "];\n\npub fn goto(state: u16, nt: u8) -> u16 {{\n{goto}}}")?;
    Ok(())
}

fn write_stack(automaton: &Automaton, out: &mut String) -> std::fmt::Result {
    writeln!(out, "\npub enum Value {{")?;
    for (variant, ty) in automaton.variants.iter().enumerate() {
        writeln!(out, "    V{variant}({ty}),")?;
    }
    writeln!(out, "}}\n\npub struct Values(pub Vec<Value>);\n\nimpl Values {{")?;
    for (variant, ty) in automaton.variants.iter().enumerate() {
        writeln!(out, "    fn v{variant}(&mut self) -> {ty} {{")?;
        writeln!(
            out,
            "        match self.0.pop() {{ Some(Value::V{variant}(v)) => v, _ => bug() }}"
        )?;
        writeln!(out, "    }}")?;
    }
    writeln!(out, "    pub fn push_token(&mut self, token: Token) {{")?;
    writeln!(out, "        self.0.push(Value::V0(token));\n    }}")?;
    writeln!(out, "    pub fn into_items(mut self) -> Vec<Item> {{")?;
    writeln!(out, "        self.v{}()\n    }}\n}}", automaton.result)?;
    writeln!(
        out,
        "\nfn bug() -> ! {{\n    unreachable!(\"the tables fix each rule and each value's type\")\n}}"
    )
}

/// Rules with the same action share an arm, and those that only pass a value on have none.
fn write_actions(rules: &[Rule], out: &mut String) -> std::fmt::Result {
    let mut arms: Vec<(Vec<String>, String)> = Vec::new();
    for (number, rule) in rules.iter().enumerate().filter(|(_, rule)| !rule.passes_on()) {
        let mut body = String::new();
        for (name, variant) in rule.parts.iter().rev() {
            writeln!(body, "            let {name} = values.v{variant}();")?;
        }
        writeln!(body, "            Value::V{}({})", rule.variant, rule.code)?;
        match arms.iter_mut().find(|(_, other)| *other == body) {
            Some((numbers, _)) => numbers.push(number.to_string()),
            None => arms.push((vec![number.to_string()], body)),
        }
    }
    writeln!(out, "\npub fn reduce(rule: usize, values: &mut Values, b: &Builder) {{")?;
    writeln!(out, "    let value = match rule {{")?;
    for (numbers, body) in arms {
        writeln!(out, "        {} => {{\n{body}        }}", numbers.join(" | "))?;
    }
    writeln!(out, "        _ => bug(),\n    }};\n    values.0.push(value);\n}}")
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
        "grammar.rs is stale: run `UPDATE_PARSER=1 cargo test -p mool-grammar`"
    );
}
