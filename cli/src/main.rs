//! The `impcore` command.

fn main() -> std::process::ExitCode {
    impcore::main()
}
