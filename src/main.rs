fn main() -> std::process::ExitCode {
    mool2rust::main()
}
