fn main() -> std::process::ExitCode {
    mool2rust::cargo_main()
}
