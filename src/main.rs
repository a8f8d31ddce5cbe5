fn main() -> std::process::ExitCode {
    tarec::command_line()
}
