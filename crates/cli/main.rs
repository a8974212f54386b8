//! The `specsc` command.

fn main() -> std::process::ExitCode {
    specsc::command_line(std::env::args_os()).into()
}
