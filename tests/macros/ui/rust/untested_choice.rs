include!("../file.rs");

fn main() {
    File::new(3).open().eof().close();
    if File::new(3).open().eof() {}
}
