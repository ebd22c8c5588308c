//! Programs of any size, each growing in one direction.

use std::io::{Result, Write};

pub type Input = fn(&mut dyn Write, usize) -> Result<()>;

/// A class and its client; `#` stands for their number.
const CLASSES: &str = r#"class File# {
    usage lin{File#; Closed} where
        Closed = lin{open; Check}
        Check = lin{eof; <Done + More>}
        More = lin{read; Check}
        Done = lin{close; end};
    int length;
    int position;
    File#(int lines) { length = lines; }
    void open() { position = 0; }
    bool eof() { position == length; }
    int read() {
        position = position + 1;
        position;
    }
    void close() { println("closed"); }
}
class Reader# {
    usage lin{Reader#; Next} where
        Next = lin{next; <Next + Done>}
        Done = *{total};
    File# file;
    int sum;
    Reader#(int lines) {
        file = new File#(lines);
        file.open();
        sum = 0;
    }
    bool next() {
        if (file.eof()) {
            file.close();
            return false;
        }
        add(file.read());
        true;
    }
    void add(int value) { sum = sum + value; }
    string total() { "total " ++ sum; }
}
"#;

pub fn lines_per_class() -> usize {
    CLASSES.lines().count() / 2
}

pub fn classes(out: &mut dyn Write, count: usize) -> Result<()> {
    (0..count.div_ceil(2))
        .try_for_each(|number| out.write_all(CLASSES.replace('#', &number.to_string()).as_bytes()))
}

/// A ring of states, each with a method of its own and one that they share.
pub fn states(out: &mut dyn Write, count: usize) -> Result<()> {
    writeln!(out, "class Ring {{\n    usage lin{{Ring; S0}} where")?;
    for state in 0..count {
        let next = (state + 1) % count;
        writeln!(out, "        S{state} = lin{{step{state}; S{next} + stop; end}}")?;
    }
    writeln!(
        out,
        "    ;\n    int total;\n    Ring() {{ total = 0; }}\n    int stop() {{ total; }}"
    )?;
    for state in 0..count {
        writeln!(out, "    void step{state}() {{ total = total + {state}; }}")?;
    }
    writeln!(out, "}}")
}

/// Fields that are all set, changed and read.
pub fn fields(out: &mut dyn Write, count: usize) -> Result<()> {
    let for_each = |out: &mut dyn Write, line: &str| {
        (0..count).try_for_each(|field| writeln!(out, "{}", line.replace('#', &field.to_string())))
    };
    writeln!(out, "class Wide {{\n    usage lin{{Wide; Open}} where")?;
    writeln!(out, "        Open = lin{{bump; Open + total; end}};")?;
    for_each(out, "    int f#;")?;
    writeln!(out, "    Wide() {{")?;
    for_each(out, "        f# = #;")?;
    writeln!(out, "    }}\n    void bump(int limit) {{")?;
    for_each(out, "        if (f# < limit) f# = f# + 1;")?;
    writeln!(out, "    }}\n    int total() {{\n        int sum = 0;")?;
    for_each(out, "        sum = sum + f#;")?;
    writeln!(out, "        sum;\n    }}\n}}")
}

/// One method with branches and loops, in which every linear local lives to the end.
pub fn statements(out: &mut dyn Write, count: usize) -> Result<()> {
    classes(out, 2)?;
    writeln!(out, "class Long {{\n    int run(int limit) {{\n        int sum = 0;")?;
    for n in 0..count {
        writeln!(out, "        File0 f{n} = new File0({n});\n        f{n}.open();")?;
        writeln!(out, "        while (!f{n}.eof()) sum = sum + f{n}.read();")?;
        writeln!(out, "        int n{n} = sum;\n        if (n{n} > limit) sum = n{n} - limit;")?;
    }
    for n in 0..count {
        writeln!(out, "        f{n}.close();")?;
    }
    writeln!(out, "        sum;\n    }}\n}}")
}

/// States that only the distance to the last one tells apart, and a parameter that declares one,
/// so that subtyping has to tell them apart too.
pub fn chain(out: &mut dyn Write, count: usize) -> Result<()> {
    writeln!(out, "class Chain {{\n    usage S0 where")?;
    for state in 0..count {
        writeln!(out, "        S{state} = lin{{step; S{}}}", state + 1)?;
    }
    writeln!(out, "        S{count} = lin{{stop; end}};")?;
    writeln!(out, "    void step() {{}}\n    void stop() {{}}\n}}")?;
    writeln!(
        out,
        "class User {{\n    Chain[S1] first(Chain[S0] chain) {{ chain.step(); chain; }}\n}}"
    )
}

/// What the inputs below work on.
const CONNECTION: &str = r#"class Connection {
    usage lin{Connection; Open} where
        Open = lin{&sent + &mut send + close; end};
    int count;
    Connection() { count = 0; }
    int sent() { count; }
    void send(int bytes) throws string {
        if (bytes < 0) throw "negative";
        count += bytes;
    }
    void close() {}
}
"#;

/// One method, which has each of `parts` `count` times in a row. `#` stands for the number.
fn long_method(out: &mut dyn Write, count: usize, members: &str, parts: &[&str]) -> Result<()> {
    writeln!(out, "{CONNECTION}class Long {{\n{members}")?;
    writeln!(out, "int run(List<int> sizes) throws string {{\nint sum = 0;")?;
    for part in parts {
        (0..count).try_for_each(|n| writeln!(out, "{}", part.replace('#', &n.to_string())))?;
    }
    writeln!(out, "sum;\n}}\n}}")
}

/// Lists that must be emptied, and that all live at once.
pub fn lists(out: &mut dyn Write, count: usize) -> Result<()> {
    let fill = "List<Connection[Open]> pool# = [];
        if (sum < sizes.size()) pool#.add(new Connection());
        sum += pool#.size();";
    let empty = "while (!pool#.isEmpty()) { Connection last = pool#.pop(); last.close(); }";
    long_method(out, count, "", &[fill, empty])
}

/// Each kind of `for`, with jumps.
pub fn for_loops(out: &mut dyn Write, count: usize) -> Result<()> {
    let loops = "List<Connection[Open]> pool# = [];
        for (int i = 0; i < #; i++) { if (i == sum) continue; pool#.add(new Connection()); }
        for (int size : sizes) { if (size > #) break; sum += size; }
        for (&Connection[Open] each : pool#) sum += each.sent();
        for (Connection each : pool#) each.close();";
    long_method(out, count, "", &[loops])
}

/// Calls that are lent an object, or give it back. All the objects live at once.
pub fn lending(out: &mut dyn Write, count: usize) -> Result<()> {
    let helpers = "int look(&Connection[Open] c) { c.sent(); }
        void add(&mut int sum, &mut Connection[Open] c) { sum += c.sent(); }
        void renew(Connection[Open -> Open] c) { c.close(); c = new Connection(); }";
    let calls = "Connection c# = new Connection();
        if (look(c#) < sizes.size()) renew(c#);
        add(sum, c#);";
    long_method(out, count, helpers, &[calls, "c#.close();"])
}

/// `finally` blocks one after another, each with two ways out. More than 1,000 are past
/// `limits::REPEATED_STATEMENTS`.
pub fn finally_blocks(out: &mut dyn Write, count: usize) -> Result<()> {
    let guarded = "Connection c# = new Connection();
        try {
            for (int size : sizes) c#.send(size);
            for (int i = 0; i < #; i++) c#.send(i);
            if (c#.sent() > sum) sum = c#.sent();
        } finally { c#.close(); }";
    long_method(out, count, "", &[guarded])
}
