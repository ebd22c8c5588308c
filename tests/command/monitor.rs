//! The monitor's verdicts on borrowing, `finally`, and linear values in lists and labels.

use crate::common::assert_none;
use crate::common::sandbox::Sandbox;

const CLASSES: &str = "
    class Door {
        usage Shut where Shut = lin{open; Open + remove; end} Open = lin{shut; Shut}
            * = lin{&look + &mut paint};
        void open() {} void shut() {} void remove() {} void look() {} void paint() {}
    }
    class Brief { usage lin{end}; }
    enum Found { Nothing, One(int, Door), Many(List<Door>) }
    enum Note { Blank, Kept(Brief) }";

/// Each is the inside of `class Main`, with the breach that it commits.
fn assert_breaches(breaches: &[(&str, &str)]) {
    assert_none(breaches.iter().filter_map(|(inside, message)| {
        let sandbox =
            Sandbox::with(&[("a.mool", &format!("{CLASSES}\nclass Main {{ {inside} }}"))]);
        let refused = sandbox.call(&["check", "a.mool"]);
        let ran = sandbox.call(&["eval", "a.mool", "--unchecked"]);
        let is_right = (refused.status, ran.status) == (Some(1), Some(101))
            && ran.stderr.starts_with("violation: a.mool:")
            && ran.stderr.contains(message);
        (!is_right).then(|| format!("{inside}\n{refused:?}\n{ran:?}"))
    }));
}

#[test]
fn a_value_that_must_finish_is_not_lost_inside_another() {
    const IN_LIST: &str = "a `Door[Shut]` is lost unfinished inside a `List<Door>`";
    const ALONE: &str = "a `Door[Shut]` is lost unfinished\n";
    assert_breaches(&[
        ("void main() { List<Door> ds = [new Door()]; }", IN_LIST),
        ("void main() { List<Door> ds = [new Door()]; ds = []; }", IN_LIST),
        ("void main() { List<Door> ds = [new Door()]; ds.pop(); }", ALONE),
        ("void main() { List<List<Door>> all = [[], [new Door()]]; }", "a `List<List<Door>>`"),
        ("List<Door> make() { [new Door()]; } void main() { make().size(); }", IN_LIST),
        ("void main() { for (Door d : [new Door(), new Door()]) { d.remove(); break; } }", IN_LIST),
        (
            "void main() { for (Door d : [new Door(), new Door()]) { d.remove(); return; } }",
            IN_LIST,
        ),
        ("void main() { for (Door d : [new Door()]) continue; }", ALONE),
        ("void main() { Found f = Found.Many([new Door()]); }", "inside a `Found`"),
        ("void main() { switch (Found.One(1, new Door())) { case _ -> {} } }", ALONE),
        (
            "void main() { switch (Found.One(1, new Door())) {
                case One(n, _) -> println(n / 0); case Many(ds) -> for (Door d : ds) d.remove();
                case Nothing -> {} } }",
            ALONE,
        ),
        (
            "Door make() throws string { try { return new Door(); } finally { throw \"x\"; } }
             void main() { try { make().remove(); } catch (string e) {} }",
            ALONE,
        ),
        (
            "usage lin{main; end}; List<Door> ds; void main() { ds = [new Door()]; }",
            "enters `end` with a linear `List<Door>`",
        ),
        ("List<Brief> bs; Main() { bs = []; } void main() {}", "with a linear `List<Brief>`"),
        ("void main() { List<Door> ds = [new Door()]; spawn println(ds.size()); }", IN_LIST),
    ]);
}

#[test]
fn a_linear_list_or_label_has_one_owner_and_declared_states() {
    const MOVED: &str = "`a` is used while it is moved";
    assert_breaches(&[
        ("void main() { List<Brief> a = []; List<Brief> b = a; a.size(); }", MOVED),
        ("void main() { Note a = Note.Blank; Note b = a; b = a; }", MOVED),
        ("void main() { List<Brief> a = []; for (Brief b : a) {} a.size(); }", MOVED),
        ("void main() { List<Door[end]> ds = [new Door()]; }", "is copied into a collection"),
        ("void main() { List<Door[Open]> ds = []; ds.add(new Door()); }", "as a `Door[Shut]`"),
        ("void main() { List<int> a = null; a.add(1); }", "`a` is used while it is null"),
        ("void main() { List<int> a = null; for (int n : a) {} }", "`null` is used as a value"),
        ("void main() { List<int> a = [1]; a.add(\"\".toInt()); }", "`null` is given"),
    ]);
}

#[test]
fn a_borrowed_place_is_not_moved_advanced_or_changed_beyond_its_lending() {
    let lent = [
        ("&mut Door d", "Door e = d; e.remove();", "`d` is moved while it is borrowed as `&mut`"),
        ("&mut Door d", "d.open(); d.shut();", "`d` is advanced by `open` while"),
        ("&mut Door d", "spawn d.remove();", "`d` is moved while"),
        ("&mut Door d", "cycle(d);", "`d` is moved while"),
        ("&Door d", "d.paint();", "`d` is changed by `paint` while it is borrowed as `&`"),
        ("&Door d", "paint(d);", "`d` is lent as `&mut` while"),
    ];
    for (param, body, message) in lent {
        let inside = format!(
            "void cycle(Door[Shut -> Shut] d) {{}} void paint(&mut Door d) {{ d.paint(); }}
             void f({param}) {{ {body} }} void main() {{ Door d = new Door(); f(d); d.remove(); }}"
        );
        assert_breaches(&[(&inside, message)]);
    }
    let offered = [
        ("&mut", "helper();", "`d` is advanced by `open` while it is borrowed as `&mut`"),
        ("&mut", "for (Brief b : bs) {}", "`bs` is moved while"),
        ("&mut", "spawn n = 1;", "`n` is assigned by a thread while"),
        ("&", "n++;", "`n` is assigned while it is borrowed as `&`"),
        ("&", "bs.add(new Brief());", "`bs` is changed while"),
        ("&", "for (&mut Brief b : bs) {}", "`bs` is lent as `&mut` while"),
    ];
    for (offer, body, message) in offered {
        let inside = format!(
            "void main() {{ Room r = new Room(); r.f(); r.leave(); }} }}
             class Room {{ usage lin{{{offer} f + leave; end}}; Door d; List<Brief> bs; int n;
                 Room() {{ d = new Door(); bs = []; n = 0; }} void leave() {{ d.remove(); }}
                 void helper() {{ d.open(); d.shut(); }} void f() {{ {body} }}"
        );
        assert_breaches(&[(&inside, message)]);
    }
}

#[test]
fn an_object_is_lent_and_comes_back_in_its_declared_state() {
    assert_breaches(&[
        (
            "void f(&Door[Open] d) {} void main() { Door d = new Door(); f(d); d.remove(); }",
            "`d` is lent as a `Door[Shut]`, where the state `Open` is declared",
        ),
        (
            "void f(Door[Shut -> Open] d) {} void main() { Door d = new Door(); f(d); }",
            "`d` comes back as a `Door[Shut]`, where the state `Open` is declared",
        ),
        (
            "void f(Door[Shut -> Open throws Shut] d) throws string { d.open(); throw \"x\"; }
             void main() throws string { Door d = new Door(); f(d); }",
            "`d` comes back as a `Door[Open]`",
        ),
        (
            "void f(Door[Shut -> Shut] d) { Door e = d; e.remove(); }
             void main() { Door d = new Door(); f(d); d.remove(); }",
            "`d` is used while it is moved",
        ),
        (
            "void f(Door[Shut -> Shut] d) throws string { throw \"x\"; }
             void main() throws string { Door d = new Door(); f(d); d.remove(); }",
            "a `Door[Shut]` is lost unfinished",
        ),
        (
            "void f(Door[Shut -> end] d) throws string { d.remove(); throw \"x\"; }
             void main() { Door d = new Door(); try { f(d); } catch (string e) { Door c = d; } }",
            "`d` is used while it is moved",
        ),
        ("void f(&mut int n) { n = null; } void main() { int n = 1; f(n); }", "while it is null"),
        ("void main() { List<int> a = [1]; for (&mut int n : a) n = null; }", "while it is null"),
    ]);
}

#[test]
fn a_place_is_not_used_or_lent_again_while_it_is_lent() {
    const LENT: &str = "`a` is used while it is lent";
    let uses = [
        "a.size();",
        "a = [];",
        "g(a);",
        "List<int> b = a;",
        "if (a == null) {}",
        "spawn println(a.size());",
    ];
    for body in uses {
        let with = |main: &str| {
            format!(
                "usage lin{{main; end}}; List<int> a; void g(&mut List<int> b) {{}}
                 void f(&mut List<int> lent) {{ {body} }} void main() {{ a = [1]; {main} }}"
            )
        };
        let in_loop = format!("for (&mut int n : a) {{ {body} }}");
        assert_breaches(&[(&with("f(a);"), LENT), (&with(&in_loop), LENT)]);
    }
    assert_breaches(&[(
        "int n; Main() { n = 0; } void f(&mut int m) {} void main() { f(n); }",
        "the shared field `n` is lent",
    )]);
}

#[test]
fn a_place_is_only_looked_at_until_its_last_loan_as_shared_ends() {
    let uses = [
        ("bs.reverse();", "`bs` is changed while it is borrowed as `&`"),
        ("bs = [];", "`bs` is assigned while it is borrowed as `&`"),
        ("List<Brief> taken = bs;", "`bs` is moved while it is borrowed as `&`"),
        ("for (&mut Brief b : bs) {}", "`bs` is lent as `&mut` while it is borrowed as `&`"),
    ];
    for (misuse, message) in uses {
        let body = format!("for (&Brief second : bs) bs.size(); {misuse}");
        let with = |main: &str| {
            format!(
                "usage lin{{main; end}}; List<Brief> bs; void f(&List<Brief> lent) {{ {body} }}
                 void main() {{ bs = [new Brief()]; {main} }}"
            )
        };
        let in_loop = format!("for (&Brief first : bs) {{ {body} }}");
        assert_breaches(&[(&with("f(bs);"), message), (&with(&in_loop), message)]);
    }
    assert_breaches(&[(
        "usage lin{main; end}; Door d; void f(&Door lent) { d.look(); d.open(); }
         void main() { d = new Door(); f(d); }",
        "`d` is advanced by `open` while it is borrowed as `&`",
    )]);
}
