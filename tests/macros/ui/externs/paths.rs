mool::mool! {
    extern type Missing = "std::io::Eror";
    extern int id() = "std::process::pid";
}

fn main() {}
