//! What no compiler can be made to print. The audit of real callers is tested through the command.

use crate::{Crate, Finding, Kind, audit};

const CLASS: &str = r#"fn __mool_Tx::<impl at a.rs:1:1: 1:9>::new() -> __mool_Tx::Tx<__mool_Tx::tx::Open> {
    let mut _0: __mool_Tx::Tx<__mool_Tx::tx::Open>; // return place in scope 0 at a.rs:1:1: 1:9
    let mut _1: __mool_Tx::tx::Open; // in scope 0 at a.rs:1:1: 1:9
    let mut _2: mool::Guard<__mool_Tx::tx::Open>; // in scope 0 at a.rs:1:1: 1:9

    bb0: {
        _1 = __mool_Tx::tx::Open { guard: move _2 }; // scope 0 at a.rs:1:1: 1:9
        _0 = __mool_Tx::Tx::<__mool_Tx::tx::Open> { state: move _1 }; // scope 0 at a.rs:1:1: 1:9
        return; // scope 0 at a.rs:1:1: 1:9
    }
}
"#;

const CALLER: &str = r#"fn lose(_1: __mool_Tx::Tx<__mool_Tx::tx::Open>) -> () {
    debug t => _1; // in scope 0 at a.rs:3:9: 3:10
    let mut _0: (); // return place in scope 0 at a.rs:3:22: 3:22

    bb0: {
        _0 = const (); // scope 0 at a.rs:3:23: 4:2
        drop(_1) -> [return: bb1, unwind continue]; // scope 0 at a.rs:4:1: 4:2
    }

    bb1: {
        return; // scope 0 at a.rs:4:2: 4:2
    }
}
"#;

fn findings(caller: &str, is_local: bool) -> Vec<Finding> {
    audit(&[Crate { name: "a".to_owned(), mir: format!("{CLASS}\n{caller}"), is_local }])
}

#[test]
fn only_a_local_crate_has_findings() {
    let [finding] = &findings(CALLER, true)[..] else { panic!("one finding was expected") };
    assert_eq!(finding.message, "the `Tx` in `t` is lost in state `Open`");
    assert_eq!((finding.kind, finding.place.start), (Kind::Unfinished, (4, 1)));
    assert_eq!(findings(CALLER, false), []);
}

#[test]
fn a_function_that_cannot_be_read_is_named() {
    for (known, unknown) in [("_0 = const ()", "Novelty(_0)"), ("return: bb1", "return: bb7")] {
        let found = findings(&CALLER.replace(known, unknown), true);
        let found: Vec<_> = found.iter().map(|it| (it.kind, &*it.message)).collect();
        assert_eq!(found, [(Kind::Untracked, "`lose` cannot be read, and was not audited")]);
    }
}

#[test]
fn no_damage_to_the_text_makes_the_audit_panic() {
    let mut reported = 0;
    for (at, _) in CALLER.char_indices() {
        for inserted in ["", "(", "é", "\n", "9"] {
            let damaged = format!("{}{inserted}{}", &CALLER[..at], &CALLER[at + 1..]);
            reported += findings(&damaged, true).len();
        }
    }
    assert!(reported > CALLER.len());
}
