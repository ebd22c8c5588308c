// Each line with a comment has one error, which starts with that text.
#![no_std]

mool::mool! {
    enum Reply { Line(string) } // [type-mismatch] a string
    extern void log(string text) = "log"; // [type-mismatch] a string
    extern void flush() throws string = "flush"; // [type-mismatch] a string

    class Counter { // [bad-usage] `Counter` has no usage
        int one() { 1; }
    }

    class Gate {
        usage lin{open; Open} where
            Open = *{pass}; // [bad-usage] the shared state `Open`
        void open() {}
        void pass() {}
    }

    class Ping {
        usage lin{end};
        Pong pong; // [type-mismatch] `Ping` can contain itself through `pong`
    }

    class Pong {
        usage lin{end};
        Ping ping; // [type-mismatch] `Pong` can contain itself through `ping`
    }

    class Talker {
        usage lin{name; end + keep; end + compare; end + greet; end + hurry; end};
        Ping outsideTheCycle;
        Talker[end]? finished;
        string motto; // [type-mismatch] a string

        string name() { // [type-mismatch] a string
            "Ana" ++ "!";
        }
        void keep() { string? text = null; } // [type-mismatch] a string
        bool compare() { "a" == "b"; } // [type-mismatch] a string
        void greet() { println("hello " ++ 1); } // [type-mismatch] printing
        void hurry() { spawn {} } // [type-mismatch] a thread
    }
}

pub fn no_further_error() -> Counter {
    Counter::new()
}
