# shellcheck shell=bash
# Sourced by the other scripts. Each `need_*` uses what is present, and installs what is not.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit
export PATH="$PWD/node_modules/.bin:${CARGO_HOME:-$HOME/.cargo}/bin:$PATH"
export CARGO_TARGET_DIR="$PWD/target"

readonly WASM=wasm32-unknown-unknown
readonly TRUNK_VERSION=0.21.14
readonly SPLITTER_VERSION=0.2.4
readonly LEPTOSFMT_VERSION=0.1.33

say() { printf '==> %s\n' "$*" >&2; }
fail() { printf 'error: %s\n' "$*" >&2; exit 1; }
has() { command -v "$1" >/dev/null; }

as_root() {
  if [[ $EUID == 0 ]]; then "$@"; else sudo "$@"; fi
}

apt_install() {
  has apt-get || fail "install $* with your package manager, then run this again"
  say "Installing from apt: $*"
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

# need_command COMMAND [PACKAGE]
need_command() {
  has "$1" || apt_install "${2:-$1}"
}

has_wasm_target() {
  compgen -G "$(rustc "$@" --print target-libdir --target $WASM 2>/dev/null)/libstd-*" >/dev/null
}

need_rust() {
  has rustup || fail "rustup is missing: get it from https://rustup.rs"
  need_command cc build-essential
  has_wasm_target && return
  if ! has_wasm_target +debian; then
    say "Adding the $WASM target with rustup"
    rustup target add $WASM && return
    say "rustup cannot download it; using Debian's compiler instead"
    install_debian_rust
  fi
  # The override lets plain `cargo` and `trunk serve` find the same toolchain in this folder.
  rustup override set debian >&2
  export RUSTUP_TOOLCHAIN=debian
}

# Debian ships a recent compiler and its library source, but no wasm32 standard library.
install_debian_rust() (
  apt_install rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web rust-web-llvm
  # rust-lld is a link to the lld of the compiler's own LLVM, which is only recommended.
  [[ -x /usr/bin/rust-lld ]] || apt_install "$(basename "$(readlink /usr/bin/rust-lld)")"

  say "Building the standard library for $WASM"
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
  cd "$work" || exit
  mkdir src && : >src/lib.rs
  printf '[package]\nname = "seed"\nedition = "2021"\n[profile.release]\npanic = "abort"\n' >Cargo.toml
  # Bitcode lets applications use LTO; the -Z flag hides std's private dependencies from them.
  RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 __CARGO_DEFAULT_LIB_METADATA=wasm-std \
    RUSTFLAGS='-Cembed-bitcode=yes -Zforce-unstable-if-unmarked' CARGO_TARGET_DIR=target \
    /usr/bin/cargo build --quiet --release --target $WASM -Zbuild-std=std,panic_abort
  rm target/$WASM/release/deps/libseed-*
  as_root install -D -m 644 -t /usr/lib/rustlib/$WASM/lib target/$WASM/release/deps/lib*.{rlib,rmeta}
  rustup toolchain link debian /usr
)

# install_tool BINARY CRATE@VERSION PREBUILT_URL [CARGO_FLAG]
install_tool() (
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
  say "Looking for a prebuilt $2"
  if curl -fsL --connect-timeout 10 "$3" | tar -xz -C "$work" 2>/dev/null; then
    binary=$(find "$work" -type f -name "$1")
    "$binary" --version >/dev/null && install "$binary" "${CARGO_HOME:-$HOME/.cargo}/bin/" && return
  fi
  compile_tool "$1" "$2" "${@:4}"
)

# compile_tool BINARY CRATE@VERSION [CARGO_FLAGS]
compile_tool() (
  say "Compiling $2, which takes a few minutes"
  unset CARGO_TARGET_DIR
  # A release build takes twice as long, and these tools are quick enough without.
  CARGO_PROFILE_DEV_DEBUG=0 cargo install --quiet --debug --force --bin "$@"
)

need_trunk() {
  need_rust
  local host bindgen
  host=$(rustc -vV | sed -n 's/^host: //p')
  bindgen=$(sed -n '/^name = "wasm-bindgen"$/{n;s/.*"\(.*\)"/\1/p;}' Cargo.lock)
  has trunk || install_tool trunk "trunk@$TRUNK_VERSION" \
    "https://github.com/trunk-rs/trunk/releases/download/v$TRUNK_VERSION/trunk-$host.tar.gz" --locked
  [[ $(wasm-bindgen --version 2>/dev/null) == "wasm-bindgen $bindgen"* ]] ||
    install_tool wasm-bindgen "wasm-bindgen-cli@$bindgen" \
      "https://github.com/wasm-bindgen/wasm-bindgen/releases/download/$bindgen/wasm-bindgen-$bindgen-${host/linux-gnu/linux-musl}.tar.gz"
}

# The tuned build also splits and shrinks the wasm.
need_wasm_tools() {
  need_trunk
  need_node_modules
  has wasm-split-cli || compile_tool wasm-split-cli "wasm_split_cli_support@$SPLITTER_VERSION" --locked --features build-binary
}

need_leptosfmt() {
  [[ $(leptosfmt --version 2>/dev/null) == "leptosfmt $LEPTOSFMT_VERSION" ]] ||
    compile_tool leptosfmt "leptosfmt@$LEPTOSFMT_VERSION"
}

# wasm-opt comes from npm, as do the browser tests' tools.
need_node_modules() {
  has npm || apt_install nodejs npm
  [[ node_modules/.package-lock.json -nt package-lock.json ]] && return
  say "Installing npm packages"
  npm ci --no-audit --no-fund --loglevel=error
}

need_chromium() {
  [[ $(node -p 'parseInt(process.versions.node)') -ge 20 ]] || fail "the browser tests need Node.js 20 or later: see https://nodejs.org"
  CHROMIUM=${CHROMIUM:-$(command -v chromium chromium-browser google-chrome | head -n 1 || true)}
  if [[ -z $CHROMIUM ]]; then
    apt_install chromium fonts-liberation
    CHROMIUM=$(command -v chromium)
  fi
  export CHROMIUM
}

need_nginx() {
  PATH=$PATH:/usr/sbin
  [[ -f /usr/lib/nginx/modules/ngx_http_brotli_static_module.so ]] || apt_install nginx libnginx-mod-http-brotli-static
}

# Built apart from the proxy, so that no sandbox code is ever compiled into it.
build_sandbox() {
  say "Building the sandbox"
  cargo build --quiet --locked --release --features sandbox --bin invites-sandbox
}

# Makes the folder $scratch. However the script ends, that is removed and every job is stopped.
open_scratch() {
  scratch=$(mktemp -d)
  trap 'jobs -p | xargs kill 2>/dev/null || true; wait; rm -rf "$scratch"' EXIT
  trap 'exit 130' INT
  trap 'exit 143' TERM
}

# run_quietly LOG COMMAND...: shows what the command printed only if it fails. Needs open_scratch.
run_quietly() {
  "${@:2}" >"$scratch/$1.log" 2>&1 || { cat "$scratch/$1.log" >&2; return 1; }
}

# step NUMBER TITLE COMMAND...: names the step, runs it, and says how long it took.
step() {
  local began=$SECONDS
  printf '[%s] %s\n' "$1" "$2" >&2
  "${@:3}"
  printf '      done in %d:%02d\n' $(((SECONDS - began) / 60)) $(((SECONDS - began) % 60)) >&2
}

# start_server COMMAND...: runs it in the background, and sets $url to where it listens.
start_server() {
  local output
  output=$(mktemp -p "$scratch")
  "$@" >"$output" &
  until url=$(sed -n 's/^listening on //p' "$output") && [[ -n $url ]]; do
    kill -0 $! 2>/dev/null || fail "$(basename "$1") did not start"
    sleep 0.05
  done
}
