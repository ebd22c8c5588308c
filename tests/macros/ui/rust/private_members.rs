include!("../file.rs");

fn field(file: File<file::More>, state: file::More) -> i64 {
    let _ = file.state;
    state.left
}

fn method(file: File<file::More>) {
    file.advance();
}

fn through_the_inner_module() {
    __mool_File::file_advance(1);
}

fn main() {}
