//! Tells the wasm linker what to keep. With `bundled`, builds the panel for the proxy to embed.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var("TARGET").is_ok_and(|target| target.starts_with("wasm")) {
        if cfg!(feature = "split") {
            // The splitter follows the relocations.
            println!("cargo::rustc-link-arg-bins=--emit-relocs");
        } else if env::var("PROFILE").is_ok_and(|profile| profile == "release") {
            // Function names are a fifth of the download. Cargo's own `strip` would also take the
            // one section that wasm-bindgen reads.
            println!("cargo::rustc-link-arg-bins=--strip-all");
            println!("cargo::rustc-link-arg-bins=--keep-section=target_features");
        }
    }
    #[cfg(feature = "bundled")]
    if let Err(message) = bundle::panel() {
        println!("cargo::error={message}");
    }
}

#[cfg(feature = "bundled")]
mod bundle {
    use std::error::Error;
    use std::io::Write;
    use std::path::{Path, PathBuf};
    use std::process::Command;
    use std::{env, fs};

    type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

    const WASM: &str = "wasm32-unknown-unknown";
    /// Names a `dist/` that is built already.
    const PREBUILT: &str = "INVITES_BUNDLE_FROM";

    pub fn panel() -> Result {
        println!("cargo::rerun-if-env-changed={PREBUILT}");
        let out = PathBuf::from(env::var("OUT_DIR")?);
        let panel = out.join("panel");
        let _ = fs::remove_dir_all(&panel);
        fs::create_dir_all(&panel)?;
        if let Ok(dist) = env::var(PREBUILT) {
            println!("cargo::rerun-if-changed={dist}");
            for file in
                fs::read_dir(&dist).map_err(|error| format!("{PREBUILT}: {dist}: {error}"))?
            {
                let file = file?;
                fs::copy(file.path(), panel.join(file.file_name()))?;
            }
            return Ok(());
        }
        for input in [".cargo", "src", "static", "style", "index.html", "Trunk.toml"] {
            println!("cargo::rerun-if-changed={input}");
        }
        check_prerequisites()?;
        build(&panel, &out.join("target"))?;
        compress(&panel)
    }

    fn check_prerequisites() -> Result {
        let libraries =
            output(&env::var("RUSTC")?, &["--print", "target-libdir", "--target", WASM]);
        if !Path::new(libraries.trim()).is_dir() {
            Err(format!("the {WASM} target is missing: run `rustup target add {WASM}`"))?;
        }
        if output("trunk", &["--version"]).is_empty() {
            Err("Trunk is missing: run `cargo install --locked trunk@0.21.14`")?;
        }
        let lock = fs::read_to_string("Cargo.lock")?;
        let mut after_name =
            lock.lines().skip_while(|line| *line != "name = \"wasm-bindgen\"").skip(1);
        let version = after_name.next().and_then(|line| line.split('"').nth(1)).unwrap_or_default();
        if output("wasm-bindgen", &["--version"]).split_whitespace().nth(1) != Some(version) {
            Err(format!(
                "wasm-bindgen {version} is missing: run `cargo install wasm-bindgen-cli@{version}`"
            ))?;
        }
        Ok(())
    }

    fn build(panel: &Path, target: &Path) -> Result {
        let mut fetch = Command::new(env::var("CARGO")?);
        let mut trunk = Command::new("trunk");
        fetch.arg("fetch");
        trunk.args(["build", "--release", "--offline", "--dist"]).arg(panel);
        for mut command in [fetch, trunk] {
            // These describe the outer, native build.
            for name in [
                "CARGO_ENCODED_RUSTFLAGS",
                "RUSTFLAGS",
                "RUSTC_WORKSPACE_WRAPPER",
                "CARGO_BUILD_TARGET",
                "NO_COLOR",
            ] {
                command.env_remove(name);
            }
            let done = command
                .envs([("CARGO_TARGET_DIR", target), ("CARGO_BUILD_BUILD_DIR", target)])
                .output()?;
            if !done.status.success() {
                std::io::stderr().write_all(&[done.stdout, done.stderr].concat())?;
                panic!("{} failed to build the panel", command.get_program().display());
            }
        }
        Ok(())
    }

    fn compress(panel: &Path) -> Result {
        for file in fs::read_dir(panel)?.collect::<std::io::Result<Vec<_>>>()? {
            let (path, bytes) = (file.path(), fs::read(file.path())?);
            let beside = |ending| fs::File::create(path.with_added_extension(ending));
            brotli::BrotliCompress(&mut &*bytes, &mut beside("br")?, &Default::default())?;
            let mut gzip =
                flate2::write::GzEncoder::new(beside("gz")?, flate2::Compression::best());
            gzip.write_all(&bytes)?;
            gzip.finish()?;
        }
        Ok(())
    }

    /// What a command prints; empty if it cannot be run.
    fn output(program: &str, arguments: &[&str]) -> String {
        let output = Command::new(program).args(arguments).output();
        output
            .map(|output| String::from_utf8_lossy(&output.stdout).into_owned())
            .unwrap_or_default()
    }
}
