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
