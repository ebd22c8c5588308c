//! What a Java programmer writes out of habit gets one diagnostic, whose help has Mool's way.

use crate::common::sandbox::Sandbox;
use crate::common::{assert_none, check_file, rendered};

const HABITS: [(&str, &str); 41] = [
    ("xs.forEach(x -> println(x));", "a `for` loop"),
    ("xs.sort((a, b) -> a - b);", "a `for` loop"),
    ("i = () -> 1;", "a `for` loop"),
    ("println(s->length());", "write `.`"),
    ("s = s.get(0);", "`s.substring(i, i + 1)`"),
    ("join();", "share an object"),
    ("xs = List.of(1, 2);", "`[1, 2]`"),
    ("xs = Arrays.asList(1, 2);", "`[1, 2]`"),
    ("m = Map.of(s, 1);", "`new Map<K, V>()`"),
    ("Collections.sort(xs);", "`xs.sort()`"),
    ("i = Integer.parseInt(s);", "`s.toInt()`"),
    ("i = Integer.MAX_VALUE;", "9223372036854775807"),
    ("i = Math.max(i, 2);", "`if (a > b)"),
    ("i = Math.abs(i);", "n = -n"),
    ("s = String.valueOf(i);", "`\"\" ++ value`"),
    ("s = String.format(\"%d\", i);", "`++`"),
    ("s = String.join(\",\", xs);", "`xs.join("),
    ("System.exit(1);", "return from `main`"),
    ("Set seen;", "`Map<T, bool>`"),
    ("StringBuilder b = new StringBuilder();", "`s = s ++ …`"),
    ("Scanner input;", "`readLine()`"),
    ("throw new IllegalStateException(s);", "`throw \"why\";`"),
    ("i = args.length;", "`args()`"),
    ("--i;", "`i--`"),
    ("--i; println(i);", "`i--`"),
    ("s = s.substring(1);", "s.length())`"),
    ("xs.add(0, 1);", "`insert`"),
    ("xs.addAll(xs);", "xs.add(x)"),
    ("xs.removeFirst();", "`xs.remove(0)`"),
    ("xs.equals(xs);", "`for` loop"),
    ("m.putIfAbsent(s, 1);", "containsKey"),
    ("m.entrySet();", "`keys()`"),
    ("m.keySet();", "`keys`"),
    ("m.getOrDefault(s, 0);", "`getOr`"),
    ("s.equals(s);", "`==`"),
    ("s.charAt(0);", "`s.substring(i, i + 1)`"),
    ("i = xs.length;", "`size()`"),
    ("i = s.size();", "`length`"),
    ("s += s;", "`s = s ++ …`"),
    ("Conn c = new Conn(); take(c); c.close();", "`&mut T x`"),
    ("Conn c = new Conn(); take(c); take(c);", "`C[A -> B] x`"),
];

fn program(body: &str) -> String {
    format!(
        "class Conn {{ usage lin{{close; end}}; void close() {{}} }}
         class A {{ void take(Conn c) {{ c.close(); }}
             void run(&mut List<int> xs, &mut Map<string, int> m, string s, int i) {{ {body} }} }}"
    )
}

#[test]
fn each_habit_is_told_how_mool_says_it() {
    let sandbox = Sandbox::with(&[]);
    assert_none(HABITS.into_iter().filter_map(|(body, wanted)| {
        sandbox.write("a.mool", program(body));
        let checked = check_file(&sandbox.path("a.mool"));
        let is_helped = matches!(&checked.loaded.diagnostics[..],
            [only] if only.help.as_ref().is_some_and(|help| help.contains(wanted)));
        (!is_helped).then(|| format!("{body}\nwanted {wanted}\n{}", rendered(&checked)))
    }));
}

#[test]
fn a_program_may_use_the_names_of_the_java_library() {
    let text =
        program("Conn Math = new Conn(); Math.close(); List l = List.of;") + "enum List { of }";
    let checked = check_file(&Sandbox::with(&[("a.mool", &text)]).path("a.mool"));
    assert!(checked.loaded.diagnostics.is_empty(), "{}", rendered(&checked));
}
