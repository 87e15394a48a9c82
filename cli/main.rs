//! The `fairdraw` binary.

fn main() -> std::process::ExitCode {
    fairdraw_cli::run(std::env::args_os().collect()).into()
}
