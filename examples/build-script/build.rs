fn main() {
    mool_build::compile("src/order.mool");
}
