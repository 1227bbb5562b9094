//! The proxy; see `src/proxy/`.

fn main() -> std::process::ExitCode {
    bitbucket_invites::run_proxy()
}
