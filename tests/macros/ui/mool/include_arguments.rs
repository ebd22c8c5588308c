mool::include_mool!();
mool::include_mool!(src / file.mool);
mool::include_mool!("a.mool", "b.mool");
mool::include_mool!("nowhere.mool");

fn main() {}
