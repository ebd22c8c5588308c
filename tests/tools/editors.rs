//! The files for editors keep up with the language.

use std::collections::BTreeSet;
use std::fs;

use mool_front::syntax::token::Kind;
use serde_json::Value;

use crate::common::repository;

fn json(path: &str) -> Value {
    let text = fs::read_to_string(repository().join("editors/vscode").join(path)).unwrap();
    serde_json::from_str(&text).unwrap()
}

#[test]
fn the_extension_has_a_grammar_with_every_keyword() {
    let contributed = &json("package.json")["contributes"];
    assert!(json(contributed["languages"][0]["configuration"].as_str().unwrap()).is_object());
    let grammar = json(contributed["grammars"][0]["path"].as_str().unwrap());
    assert_eq!(grammar["scopeName"], contributed["grammars"][0]["scopeName"]);

    let grammar = grammar.to_string();
    let alternatives: Vec<&str> = grammar.split(['(', '|', ')']).collect();
    for word in Kind::WORDS.iter().filter_map(|kind| kind.spelling()) {
        assert!(alternatives.contains(&word), "`{word}` is not highlighted");
    }
}

#[test]
fn the_grammar_includes_each_of_its_rules_and_no_other() {
    let grammar = json("syntaxes/mool.tmLanguage.json");
    let text = grammar.to_string();
    let includes = text.split("\"include\":\"#").skip(1).filter_map(|rest| rest.split('"').next());
    let rules = grammar["repository"].as_object().unwrap().keys().map(String::as_str);
    assert_eq!(includes.collect::<BTreeSet<_>>(), rules.collect());
}
