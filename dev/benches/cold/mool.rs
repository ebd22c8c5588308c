mool::mool! {
    class Door {
        usage lin{Door; Shut} where
            Shut = lin{open; Open + remove; end}
            Open = lin{shut; Shut};

        int uses;

        Door() { uses = 0; }
        void open() { uses = uses + 1; }
        void shut() {}
        int remove() { uses; }
    }
}

pub fn main() {
    println!("{}", Door::new().open().shut().remove());
}
