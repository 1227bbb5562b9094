//! The sandbox; see `src/sandbox/`.

fn main() -> std::process::ExitCode {
    bitbucket_invites::run_sandbox()
}
