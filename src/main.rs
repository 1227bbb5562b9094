//! The panel's wasm file.

fn main() {
    bitbucket_invites::mount_panel();
}
