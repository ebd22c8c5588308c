//! Callers in which an object, or the reason that it is safe, does not show in any one type or test.

use crate::project::{Lines, Project, RUNTIME, manifest};

#[test]
fn each_marked_line_has_its_finding_and_no_other_has_one() {
    let dependencies = format!("{RUNTIME}\nhelpers.path = \"helpers\"");
    let code = include_str!("disguises/lib.rs");
    let project = Project::with_macros(
        &manifest("disguises", &dependencies),
        &[
            ("src/lib.rs", code),
            ("helpers/Cargo.toml", &manifest("helpers", "")),
            ("helpers/src/lib.rs", include_str!("disguises/helpers.rs")),
        ],
    );
    let unsure = (1..).zip(code.lines()).filter(|(_, line)| line.ends_with("// unsure"));
    let unsure: Lines = unsure.map(|(number, _)| ("src/lib.rs".to_owned(), number)).collect();
    let verdict = project.audit(&[]);
    assert_eq!(
        (verdict.lines("unfinished"), verdict.lines("untracked")),
        (project.marked(&["src/lib.rs"]), unsure),
        "\n{}",
        verdict.rendered()
    );
}
