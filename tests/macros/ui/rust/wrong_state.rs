include!("../file.rs");

fn main() {
    File::new(3).open().read_line();
}
