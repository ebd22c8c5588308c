//! Files as people save them.

use serde_json::{Value, json};

use crate::check::records;
use crate::common::sandbox::Sandbox;

const CLEAN: &str = "// Olá\nclass Café {}\n\nclass B {\n    Café c;\n    Missing m;\n}\n";

/// The code, line and message of each diagnostic.
fn verdict(bytes: &[u8]) -> Vec<Value> {
    let ending =
        Sandbox::with(&[]).call_with_input(&["check", "--message-format=json", "-"], bytes);
    records(&ending).iter().map(|it| json!([it["code"], it["line"], it["message"]])).collect()
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_usual_form_gives_the_result_of_a_clean_file() {
    let marked = format!("\u{FEFF}{CLEAN}");
    let forms = [
        ("a byte order mark", marked.clone().into()),
        ("UTF-16LE", utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("CRLF", CLEAN.replace('\n', "\r\n").into()),
        ("CR", CLEAN.replace('\n', "\r").into()),
        ("no final line end", CLEAN.trim_end().into()),
        ("no-break spaces", CLEAN.replace(' ', "\u{A0}").into()),
        ("a decomposed accent", CLEAN.replacen('é', "e\u{301}", 1).into()),
        ("a legacy byte in a comment", [b"// Ol\xE1", &CLEAN.as_bytes()[7..]].concat()),
    ];
    let clean = verdict(CLEAN.as_bytes());
    assert_eq!((clean.len(), &clean[0][1]), (1, &json!(6)));
    for (form, bytes) in forms {
        assert_eq!(verdict(&bytes), clean, "{form}");
    }
}

#[test]
fn other_text_gets_one_error_that_names_the_cause() {
    let forms: [(Vec<u8>, &str); 4] = [
        (b"class Caf\xE9 {}".into(), "Windows-1252"),
        (utf16(CLEAN, u16::to_le_bytes), "UTF-16"),
        (CLEAN.chars().flat_map(|letter| u32::from(letter).to_le_bytes()).collect(), "UTF-32"),
        ("class A { void m() { println(“hi”); } }".into(), "curly"),
    ];
    for (bytes, cause) in forms {
        let [error] = &verdict(&bytes)[..] else { panic!("{cause}: {:?}", verdict(&bytes)) };
        assert!(error[0] == "syntax" && error[2].as_str().unwrap().contains(cause), "{error}");
    }
}
