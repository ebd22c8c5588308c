use mool_usage::source::SourceFile;

use super::*;

/// A diagnostic at the first `@` of `text`.
fn shown(name: &str, text: &str, finish: impl FnOnce(Diagnostic) -> Diagnostic) -> String {
    let mut sources = Sources::default();
    let file = sources.add(SourceFile::from_text(name.to_owned(), text.to_owned()));
    let start = text.find('@').unwrap_or(0) as u32;
    let error = Diagnostic::new(Code::Syntax, Span { file, start, end: start + 1 }, "wrong");
    render(&sources, &finish(error.label("here")), Style::Plain)
}

#[test]
fn every_line_end_looks_the_same() {
    let with = |end: &str| {
        let first_line = Span { start: 0, end: 3, ..Span::default() };
        shown("a", &["one", "two", "x @ y", ""].join(end), |error| error.related(first_line, "so"))
    };
    assert!(with("\n").contains("a:3:3") && with("\n").contains("2 | two\n3 | x @ y\n"));
    assert_eq!(with("\r"), with("\n"));
    assert_eq!(with("\r\n"), with("\n"));
}

#[test]
fn a_long_line_is_clipped_and_keeps_its_column() {
    let side = "é".repeat(500_000);
    let kept = "é".repeat(15);
    let text = shown("a", &format!("\n{side}@{side}"), |error| error);
    let caret = format!("{}^ here", " ".repeat(16));
    assert_eq!(
        text,
        format!("error[syntax]: wrong\n --> a:2:500001\n  |\n2 | …{kept}@{kept}…\n  | {caret}")
    );
}

#[test]
fn control_characters_do_not_reach_the_terminal() {
    let wild = "\u{1B}[2J\u{9B}\u{202E}\u{7}";
    let text = shown(wild, &format!("{wild}@"), |error| {
        let span = error.span;
        Diagnostic { message: wild.into(), ..error }
            .label(wild)
            .note(wild)
            .help(wild)
            .fix(span, wild)
    });
    assert!(!text.chars().any(|letter| letter != '\n' && disturbs_terminal(letter)), "{text:?}");
}

#[test]
fn an_empty_file_is_named() {
    assert_eq!(
        shown("a", "", |error| error.help("try")),
        "error[syntax]: wrong\n--> a:1:1\n = help: try"
    );
}

#[test]
fn any_two_spans_render_at_their_line() {
    let text = "a\r\n\té\u{200D}\r\r中 e\u{301}\n";
    let ends = || 0..=text.len() as u32 + 1;
    let mut sources = Sources::default();
    let file = sources.add(SourceFile::from_text("f".to_owned(), text.to_owned()));
    let spans = || ends().flat_map(|start| ends().map(move |end| Span { file, start, end }));
    for (span, other) in spans().zip(spans().step_by(7).cycle()) {
        let error = Diagnostic::new(Code::Syntax, span, "wrong").related(other, "so");
        let shown = render(&sources, &error.help("try").fix(other, "x"), Style::Plain);
        assert!(shown.contains(&format!("--> {}:", sources.location(span))), "{span:?}\n{shown}");
    }
}
