//! Rules on collections, labels, loops, lending and `finally` that no case depends on. Each program
//! breaks one, and its twin does not.

use mool_front::diagnostic::Code;
use mool_front::limits::REPEATED_STATEMENTS;

use crate::rules::assert_each_holds;

const CLASSES: &str = "enum Way { In, Out }
enum Two { Both(int, int) }
class File {
    usage Open where Open = lin{&size + &mut write + shut; Done + close; end} Done = lin{close; end};
    int size() { 0; } void write() {} void shut() {} void close() {}
}
class Pen { usage lin{draw; end + end}; void draw() {} }
enum Slot { Full(File), Free }
";

/// In a program, `«wrong|right»` stands for the mistake and its repair.
const RULES: &[(&str, Code, &str)] = &[
    // Marks
    (
        "two classes do not name one module",
        Code::DuplicateName,
        "#[mool(module = a)] class A {} #[mool(module = «a|b»)] class B {}",
    ),
    ("a raw `cfg` is one too", Code::Syntax, "#[«r#cfg(unix)|must_use»] class A {}"),
    // Collections
    (
        "a built-in takes arguments of its types",
        Code::TypeMismatch,
        "class A { void go(List<int> xs) { xs.contains(«\"a\"|1»); } }",
    ),
    (
        "`set` drops no linear element",
        Code::TypeMismatch,
        "class A { void go(&mut List<Pen> ps) { ps.«set|insert»(0, new Pen()); } }",
    ),
    (
        "`clear` drops no linear element",
        Code::TypeMismatch,
        "class A { void go(&mut List<File> fs) { fs.«clear|reverse»(); } }",
    ),
    (
        "`contains` needs `==`",
        Code::TypeMismatch,
        "class A { void go(«List<Two> xs, Two x|List<Way> xs, Way x») { xs.contains(x); } }",
    ),
    (
        "`sort` needs ints or strings",
        Code::TypeMismatch,
        "class A { void go(&mut List<«bool|int»> xs) { xs.sort(); } }",
    ),
    (
        "`join` needs `++`",
        Code::TypeMismatch,
        "class A { void go(List<«Two|Way»> xs) { xs.join(\"\"); } }",
    ),
    (
        "an element is never `null`",
        Code::TypeMismatch,
        "class A { void go(List<int«?|»> xs) {} }",
    ),
    (
        "the labels of a key carry nothing",
        Code::TypeMismatch,
        "class A { void go(Map<«Two|Way», int> m) {} }",
    ),
    (
        "a key is no object",
        Code::TypeMismatch,
        "class A { void go(Map<«A|int», int> m) {} }",
    ),
    (
        "the values of a map are copied",
        Code::TypeMismatch,
        "class A { void go(Map<int, «Pen|A»> m) {} }",
    ),
    (
        "an empty literal needs a type",
        Code::TypeMismatch,
        "class A { void go() { println([«|1»].size()); } }",
    ),
    (
        "an object gives a literal no type",
        Code::TypeMismatch,
        "class A { void go() { println([«this|1»].size()); } }",
    ),
    (
        "an element of a literal is in the declared state",
        Code::WrongState,
        "class A { void go() {
            File g = new File(); «g.shut();|» List<File> fs = [g]; for (File f : fs) f.close(); } }",
    ),
    (
        "an added element is in the declared state",
        Code::WrongState,
        "class A { void go(&mut List<File> fs) { File f = new File(); «f.shut();|» fs.add(f); } }",
    ),
    (
        "`add` fills a list",
        Code::Unfinished,
        "class A { void go() {
            List<File> fs = []; fs.add(new File()); «|for (File f : fs) f.close();» } }",
    ),
    (
        "`insert` fills a list",
        Code::Unfinished,
        "class A { void go() {
            List<File> fs = []; fs.insert(0, new File()); «|for (File f : fs) f.close();» } }",
    ),
    (
        "lending as `&mut` fills a list",
        Code::Unfinished,
        "class A { void m(&«mut |»List<File> fs) {}
            void go() { List<File> fs = []; m(fs); } }",
    ),
    (
        "a change to a copied parameter is read",
        Code::UnusedValue,
        "class A { void go(«|&mut »List<int> xs) { xs.add(1); } }",
    ),
    (
        "a change to a loop's copy is read",
        Code::UnusedValue,
        "class A { void go(&mut List<List<int>> rows) {
            for («|&mut »List<int> row : rows) row.add(1); } }",
    ),
    (
        "a collection in a shared field has a value",
        Code::NoValue,
        "class A { List<int> xs; A() { «|xs = [];» } void go() { xs.add(1); } }",
    ),
    (
        "`<` takes ints or strings",
        Code::TypeMismatch,
        "class A { void go(«bool|string» a) { println(a < a); } }",
    ),
    // Labels
    (
        "a label carries no extern type in a list",
        Code::TypeMismatch,
        "extern type X = \"X\"; enum E { L(List<«X|int»>) }",
    ),
    (
        "an enum is not in a list in itself",
        Code::TypeMismatch,
        "enum E { L(List<«E|Way»>) }",
    ),
    (
        "an enum with a linear value is linear",
        Code::Unfinished,
        "class A { void go(Slot s) {
            «|switch (s) { case Full(f) -> f.close(); case Free -> {} }» } }",
    ),
    (
        "an enum must finish if one of its values must",
        Code::Unfinished,
        "enum E { P(Pen), F(«File|Pen») } class A { void go(E e) {} }",
    ),
    (
        "a label is given all its values",
        Code::TypeMismatch,
        "class A { void go() { Two t = Two.Both(1«|, 2»); } }",
    ),
    (
        "a label's value is in the declared state",
        Code::WrongState,
        "class A { void go() {
            File f = new File(); «f.shut();|» Slot s = Slot.Full(f);
            switch (s) { case Full(g) -> g.close(); case Free -> {} } } }",
    ),
    (
        "a pattern names all the values",
        Code::TypeMismatch,
        "class A { void go(Two t) { switch (t) { case Both(a«|, _») -> println(a); } } }",
    ),
    (
        "`_` loses nothing, even in a case that never ends",
        Code::Unfinished,
        "enum E { L(File, int) }
            class A { void go(E e) { switch (e) { case L(«_|f», n) -> while (true) println(n); } } }",
    ),
    (
        "an error is not linear",
        Code::TypeMismatch,
        "class A { void go() throws «Slot|Two» {} }",
    ),
    (
        "a shared object keeps no linear list",
        Code::Unfinished,
        "class A { usage lin{fill; *{go}}; List<«Pen|int»> xs; void fill() { xs = []; } void go() {} }",
    ),
    // Loops
    (
        "`for` takes a list",
        Code::TypeMismatch,
        "class A { void go() { for (int x : «1|[1]») println(x); } }",
    ),
    (
        "a loop's variable has the elements' type",
        Code::TypeMismatch,
        "class A { void go(List<int> xs) { for («bool|int» x : xs) println(x); } }",
    ),
    (
        "a loop's variable takes only its declared state",
        Code::WrongState,
        "class A { void go(List<File[Done]> fs) { for (File[«Open|Done»] f : fs) f.close(); } }",
    ),
    (
        "`for` lends no copied element as `&`",
        Code::TypeMismatch,
        "class A { void go(List<int> xs) { for («&|»int x : xs) println(x); } }",
    ),
    (
        "`for` lends the elements of a place",
        Code::TypeMismatch,
        "class A { void go(&mut List<int> xs) { for (&mut int x : «[1]|xs») x++; } }",
    ),
    (
        "`for` lends an element in its very state",
        Code::WrongState,
        "class D { usage S where S = lin{m; end} T = lin{m; end}; void m() {} }
            class A { void go(&List<D[S]> ds) { for (&D[«T|S»] d : ds) {} } }",
    ),
    (
        "a loop does not mention the list that it lends",
        Code::Borrowed,
        "class A { void go(&mut List<int> xs) { for (&mut int x : xs) x = «xs.size()|1»; } }",
    ),
    (
        "nor does a self call in the loop",
        Code::Borrowed,
        "class A { usage lin{go; end}; List<int> xs; int count() { «xs.size()|1»; }
            void go() { xs = [1]; for (&mut int x : xs) x = count(); } }",
    ),
    (
        "a list whose elements are lent as `&` is not changed",
        Code::Borrowed,
        "class A { void go(&mut List<File> fs) { for (&File f : fs) fs.«reverse|size»(); } }",
    ),
    (
        "nor assigned",
        Code::Borrowed,
        "class A { void go(List<Pen> ps) { for (&Pen p : ps) «|{}» ps = []; } }",
    ),
    (
        "nor moved",
        Code::Borrowed,
        "class A { List<Pen> go(List<Pen> ps) { for (&Pen p : ps) «return ps|break»; ps; } }",
    ),
    (
        "nor taken by a thread",
        Code::Borrowed,
        "class A { void go(List<Pen> ps) { for (&Pen p : ps) «spawn|» ps.size(); } }",
    ),
    (
        "nor lent as `&mut`",
        Code::Borrowed,
        "class A { void go(List<Pen> ps) { for (&Pen a : ps) for (&«mut |»Pen b : ps) {} } }",
    ),
    (
        "a list whose elements are lent as `&mut` is not lent as `&`",
        Code::Borrowed,
        "class A { void go(List<Pen> ps) { for (&«mut |»Pen a : ps) for (&Pen b : ps) {} } }",
    ),
    (
        "a self call only looks at a list whose elements are lent as `&`, at any depth",
        Code::Borrowed,
        "class A { usage lin{go; end}; List<Pen> ps; void a() { b(); } void b() { ps.«reverse|size»(); }
            void go() { ps = []; for (&Pen p : ps) a(); } }",
    ),
    (
        "`for` lends no more than it was lent",
        Code::Borrowed,
        "class A { void go(&List<File> fs) { for (&«mut |»File f : fs) f.size(); } }",
    ),
    (
        "a list may have no element to return",
        Code::TypeMismatch,
        "class A { int go(List<int> xs) { for (int x : xs) return x; «|0;» } }",
    ),
    (
        "a loop's update is checked",
        Code::UnavailableMethod,
        "class A { void go(bool b) {
            File f = new File(); for (; b; f.«shut|write»()) {} f.close(); } }",
    ),
    // Parameters
    (
        "what is lent takes no `?`",
        Code::TypeMismatch,
        "class A { void go(&mut int«?|» n) {} }",
    ),
    (
        "`&` lends nothing that is copied",
        Code::TypeMismatch,
        "class A { void go(&«|mut »int n) {} }",
    ),
    (
        "a state after a failure needs `throws`",
        Code::BadUsage,
        "class A { void go(File[Open -> Open throws Open] f) «|throws string» {} }",
    ),
    (
        "what is lent is a place",
        Code::TypeMismatch,
        "class A { void m(&mut int n) {}
            void go(int n) { m(«1|n»); } }",
    ),
    (
        "the receiver is not lent too",
        Code::Borrowed,
        "class D { usage S where S = lin{&mut m + end}; void m(&D other) {} }
            class A { void go(D a, D b) { a.m(«a|b»); } }",
    ),
    (
        "a receiver that is lent as `&` too gets no `&mut` call",
        Code::Borrowed,
        "class D { usage S where S = lin{&«mut |»m + end}; void m(&D other) {} }
            class A { void go(D a) { a.m(a); } }",
    ),
    (
        "nor a step",
        Code::Borrowed,
        "class D { usage S where S = lin{«m; S|&m» + end}; void m(&D other) {} }
            class A { void go(D a) { a.m(a); } }",
    ),
    (
        "what is lent as `&mut` is not lent as `&` too",
        Code::Borrowed,
        "class A { void m(&«mut |»File a, &File b) {} void go(&mut File f) { m(f, f); } }",
    ),
    (
        "nor the other way round",
        Code::Borrowed,
        "class A { void m(&File a, &File b, &«mut |»File c) {} void go(&mut File f) { m(f, f, f); } }",
    ),
    (
        "what is lent as `&` does not go to a `->` too",
        Code::Borrowed,
        "class A { void m(&File a, «File[Open -> Open]|&File» b) {}
            void go(File f) { m(f, f); f.close(); } }",
    ),
    (
        "nor does it move",
        Code::NoValue,
        "class A { void m(&Pen a, «|&»Pen b) {} void go(Pen p) { m(p, p); } }",
    ),
    (
        "a self call does not change a field that it is lent as `&`",
        Code::Borrowed,
        "class A { usage lin{go; end}; File f; void m(&File g) { f.«write|size»(); }
            void go() { f = new File(); m(f); f.close(); } }",
    ),
    (
        "nor move it",
        Code::Borrowed,
        "class A { usage lin{go; end}; Pen p; void m(&Pen q) { «Pen r = p|bool b = p == null»; }
            void go() { p = new Pen(); m(p); } }",
    ),
    (
        "what is lent has a value",
        Code::NoValue,
        "class A { void m(&mut int n) {}
            void go() { int n«| = 1»; m(n); } }",
    ),
    (
        "a shared field is not lent",
        Code::Borrowed,
        "class A { int n; A() { n = 0; } void go(B b, int k) { b.m(«n|k»); } }
            class B { void m(&mut int n) {} }",
    ),
    (
        "what is lent as `&` is not lent on as `&mut`",
        Code::Borrowed,
        "class A { void m(&mut File f) {}
            void go(&«|mut »File f) { m(f); } }",
    ),
    (
        "what is lent as `&` gets no `&mut` call",
        Code::Borrowed,
        "class A { void go(&«|mut »File f) { f.write(); } }",
    ),
    (
        "a list that is lent as `&` is not changed",
        Code::Borrowed,
        "class A { void go(&«|mut »List<File> fs) { fs.reverse(); } }",
    ),
    (
        "what is lent is assigned only its declared state",
        Code::WrongState,
        "class D { usage S where S = lin{m; T + end} T = lin{n; end + end}; void m() {} void n() {} }
            class A { void go(&mut D d) { D e = new D(); «e.m();|» d = e; } }",
    ),
    (
        "what is lent stays in its declared state when it is assigned a subtype",
        Code::UnavailableMethod,
        "class D { usage S where S = lin{&m + &n + end} T = lin{&m + end}; void m() {} void n() {} }
            class A { void go(&mut D[T] d) { d = new D(); d.«n|m»(); } }",
    ),
    (
        "what is lent is not overwritten unfinished",
        Code::Unfinished,
        "class A { void go(&mut File f) { «f = new File()|f.write()»; } }",
    ),
    (
        "what is borrowed does not go to a `->`",
        Code::Borrowed,
        "class B { usage S where S = *{n}; void n() {} }
            class A { void m(B[S -> S] b) {}
            void go(«&mut |»B b) { m(b); } }",
    ),
    (
        "what comes back goes in in its declared state",
        Code::WrongState,
        "class A { void m(File[Open -> Open] f) {}
            void go() { File f = new File(); «f.shut();|» m(f); f.close(); } }",
    ),
    (
        "what comes back is still there",
        Code::NoValue,
        "class A { void go(File[Open -> Open] f) { File g = f; «g.close();|f = g;» } }",
    ),
    (
        "what comes back from a failure is in the promised state",
        Code::WrongState,
        "class A { void go(File[Open -> Open throws Open] f) throws string { «f.shut();|» throw \"x\"; } }",
    ),
    (
        "the caller has it in that state",
        Code::UnavailableMethod,
        "class A { void m(File[Open -> end throws Done] f) throws string { throw \"x\"; }
            void go(File f) {
            try { m(f); } catch (string e) { «f.write();|» f.close(); } } }",
    ),
    (
        "a subtype is a way into the state that comes back",
        Code::NoValue,
        "class A { usage S where S = lin{fill; Full + skip; Bare}
            Full = lin{show; end} Bare = lin{show; end};
            int m; int n; void fill() { m = 1; n = 2; } void skip() {}
            void show() { if (m != null) println(n); } }
            «class B { void take(A[S -> Full] a) { a.skip(); } }|»",
    ),
    (
        "Rust is passed nothing in `end`",
        Code::TypeMismatch,
        "extern class E = \"E\" { usage lin{E; Open} where Open = lin{m; end}; E(); void m(); }
            extern void f(E[«end|Open»] e) = \"f\";",
    ),
    (
        "Rust is lent no list of its objects as `&`",
        Code::TypeMismatch,
        "extern class E = \"E\" { usage lin{E; Open} where Open = lin{m; end}; E(); void m(); }
            extern void f(«&|»List<E> es) = \"f\";",
    ),
    (
        "Rust is passed nothing that is behind a lock",
        Code::TypeMismatch,
        "extern class E = \"E\" { E(); «sync |»void m(); } extern void f(E e) = \"f\";",
    ),
    (
        "Rust is passed no list of shared objects",
        Code::TypeMismatch,
        "extern class E = \"E\" { E(); void m(); }
            extern void f(«List<E>|E» e) = \"f\";",
    ),
    (
        "Rust is lent no shared object as `&mut`",
        Code::TypeMismatch,
        "extern class E = \"E\" { E(); void m(); }
            extern void f(«&mut |»E e) = \"f\";",
    ),
    // Offers that borrow
    (
        "a shared state has none",
        Code::BadUsage,
        "class A { usage S where S = «un|lin»{&m}; void m() {} }",
    ),
    (
        "`*` is defined once",
        Code::BadUsage,
        "class A { usage S where S = lin{end} * = lin{&m} «* = lin{&n}|»; void m() {} void n() {} }",
    ),
    (
        "`*` is a `lin{…}`",
        Code::BadUsage,
        "class A { usage S where S = lin{n; end} * = «end|lin{&m}»; void m() {} void n() {} }",
    ),
    (
        "`*` names a method once",
        Code::BadUsage,
        "class A { usage S where S = lin{n; end} * = lin{&m« + &mut m|»}; void m() {} void n() {} }",
    ),
    (
        "no state repeats an offer of `*`",
        Code::BadUsage,
        "class A { usage S where S = lin{«&m + |»n; end} * = lin{&m}; void m() {} void n() {} }",
    ),
    (
        "`*` adds nothing to a shared state",
        Code::UnavailableMethod,
        "class D { usage lin{n; T} where T = un{o; T} * = lin{&m}; void m() {} void n() {} void o() {} }
            class A { void go(D d) { «d.n(); d.m();|d.m(); d.n();» } }",
    ),
    (
        "what a self call assigns is a way into the state",
        Code::NoValue,
        "class A { usage lin{A; S} where S = lin{&mut m + &show + end}; int? n;
            A() { n = 1; } void forget() { n = «null|2»; }
            void m() { forget(); n = 1; } void show() { println(n + 1); } }",
    ),
    // Threads
    (
        "a thread that lends elements as `&mut` assigns the list",
        Code::NoValue,
        "class A { void go(List<int> xs) {
            spawn for («&mut |»int x : xs) println(x); println(xs.size()); } }",
    ),
    (
        "a thread that lends a place as `&mut` assigns it",
        Code::NoValue,
        "class B { void m(«&mut |»int n) {} }
            class A { void go(B b, int n) { spawn b.m(n); println(n); } }",
    ),
    (
        "a thread assigns nothing that is borrowed",
        Code::Borrowed,
        "class A { void go(&mut int n) { spawn «n = 1|println(n)»; } }",
    ),
    (
        "a thread takes nothing that is borrowed",
        Code::Borrowed,
        "class A { void go(«&mut |»Pen p) { spawn p.draw(); } }",
    ),
    (
        "a thread finishes a list",
        Code::Unfinished,
        "class A { void go(List<File> fs) {
            spawn { «fs.size();|for (File f : fs) f.close();» } } }",
    ),
    // `finally`
    (
        "`break` does not leave it",
        Code::BadJump,
        "class A { void go(bool b) { while (b) try { «|break;» } finally { «break;|» } } }",
    ),
    (
        "a failure in it loses no result",
        Code::Unfinished,
        "class A { «Slot|Way» go(bool b) throws string {
            try { return «Slot.Free|Way.In»; } finally { if (b) throw \"x\"; } } }",
    ),
    (
        "a jump runs each one that it leaves",
        Code::UnavailableMethod,
        "class A { void go(File f) {
            try { try { «f.shut();|» return; } finally {} } finally { f.write(); f.close(); } } }",
    ),
    (
        "a failure runs it on the way to an outer `catch`",
        Code::UnavailableMethod,
        "class A { void go() {
            File f = new File();
            try { try { throw \"x\"; } finally { f.«shut|write»(); } }
            catch (string e) { f.write(); f.close(); } } }",
    ),
];

#[test]
fn each_rule_refuses_its_mistake_and_accepts_the_repair() {
    assert_each_holds(CLASSES, RULES);
}

#[test]
fn a_long_finally_block_is_not_repeated() {
    let long = "println(1);".repeat(REPEATED_STATEMENTS);
    let program = format!(
        "class A {{ void go(bool b) {{ try {{ «if (b) return;|» }} finally {{ {long} }} }} }}"
    );
    assert_each_holds("", &[("a second way out repeats the block", Code::Limit, &program)]);
}
