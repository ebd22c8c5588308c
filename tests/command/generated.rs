//! The generated Rust reads as reviewed.

use mool_codegen::print::{self, Form};

use crate::common::sandbox::Sandbox;
use crate::common::{check_file, repository};

/// Between them they have each form that a state, a call and a join can take.
const REVIEWED: [&str; 8] = [
    "paper/t09_modular_file",
    "extensions/real_file",
    "mixed/either_linear_or_shared",
    "mixed/helpers_per_side",
    "mixed/retry_with_errors",
    "mixed/search_tree",
    "mixed/subtype_chain",
    "mixed/workers",
];

fn rust_of(name: &str) -> String {
    let checked = check_file(&repository().join(format!("tests/cases/{name}.mool")));
    let text = print::print(&checked, Form::Included).unwrap().text;
    text.replace(repository().to_str().unwrap(), "")
}

#[test]
fn the_rust_reads_as_reviewed() {
    for name in REVIEWED {
        insta::with_settings!({prepend_module_to_snapshot => false, omit_expression => true}, {
            insta::assert_snapshot!(format!("rust-{}", name.replace('/', "-")), rust_of(name));
        });
    }
}

#[test]
fn a_state_keeps_only_what_a_later_call_can_read() {
    let program = "class Buffer {
        usage lin{Buffer; Open} where
            Open = lin{show; Stale + close; Done}
            Stale = lin{reset; Open}
            Done = lin{leave; end};
        string text; int closes; int unread;
        Buffer() { text = \"a\"; unread = 1; }
        void show() { println(text); }
        void reset() { text = \"b\"; }
        void close() { closes = 1; }
        int leave() { closes; }
    }";
    let rust = Sandbox::with(&[]).call_with_input(&["build", "-"], program).stdout;
    let fields_of = |state: &str| -> Vec<&str> {
        let body = rust
            .split(&format!("pub struct {state} {{"))
            .nth(1)
            .unwrap()
            .split('}')
            .next()
            .unwrap();
        body.split("pub(super) ").skip(1).map(|field| field.split(':').next().unwrap()).collect()
    };
    assert_eq!(
        ["Open", "Stale", "Done"].map(fields_of),
        [&["guard", "text"][..], &["guard"], &["guard", "closes"]]
    );
}

#[test]
fn the_protocol_table_names_a_state_once_if_a_failure_leads_there_too() {
    let code = rust_of("mixed/smtp_client");
    assert!(code.contains("| `Ready` | `quit` | `end`, also on failure |"), "{code}");
}
