mool::mool! {
    import "nowhere.mool";
}

fn main() {}
