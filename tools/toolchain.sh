# shellcheck shell=bash
# Installs what building and testing foltl needs, and puts it on the PATH. Source it, then call `need_*`.
# Everything that is not a system package goes to one cache folder outside the checkout.

TRUNK_VERSION=0.21.14
WASM_BINDGEN_VERSION=0.2.130 # must equal `wasm-bindgen` in Cargo.lock
Z3_VERSION=5.5.0
RUST_VERSION=1.95.0 # installed only where there is no Rust
NODE_VERSION=20.20.2 # installed only where there is no Node.js 20 or later
WASM_TARGET=wasm32-unknown-unknown

FOLTL_ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
FOLTL_CACHE=${FOLTL_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/foltl}
export FOLTL_ROOT FOLTL_CACHE
export PATH="$FOLTL_CACHE/bin:$FOLTL_CACHE/node/bin:$PATH:$HOME/.cargo/bin"
mkdir -p "$FOLTL_CACHE/bin"

announce() { printf 'foltl: installing %s\n' "$*" >&2; }
fail() { printf 'foltl: %s\n' "$*" >&2; exit 1; }
have() { command -v "$1" >/dev/null 2>&1; }

system_packages() {
  have apt-get || fail "please install these packages, then run this again: $*"
  announce "the system packages $*"
  local as_root=()
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

need_rust() {
  have cc || system_packages build-essential
  have cargo && return
  have curl || system_packages curl ca-certificates
  announce "Rust $RUST_VERSION with rustup"
  curl --proto '=https' -sSf https://sh.rustup.rs | sh -s -- -y --no-modify-path --default-toolchain "$RUST_VERSION"
}

need_node() {
  have node && have npm && [ "$(node -p 'parseInt(process.versions.node)')" -ge 20 ] && return
  have curl || system_packages curl ca-certificates
  announce "Node.js $NODE_VERSION"
  local platform
  platform=$(uname -sm | tr 'A-Z ' 'a-z-' | sed 's/x86_64/x64/; s/aarch64/arm64/')
  mkdir -p "$FOLTL_CACHE/node"
  curl -sSf "https://nodejs.org/dist/v$NODE_VERSION/node-v$NODE_VERSION-$platform.tar.gz" |
    tar -xz --strip-components=1 -C "$FOLTL_CACHE/node"
  hash -r
}

# cargo_tool BINARY CRATE VERSION [FLAGS]. Debug builds: these tools compile for minutes and run for seconds.
cargo_tool() {
  local binary=$1 crate=$2 version=$3
  shift 3
  have "$binary" && "$binary" --version | grep -qF " $version" && return
  announce "$crate $version (a few minutes, once)"
  CARGO_PROFILE_DEV_DEBUG=0 CARGO_TARGET_DIR="$FOLTL_CACHE/tool-build" \
    cargo install --quiet --debug --force --root "$FOLTL_CACHE" --version "$version" "$@" "$crate"
  rm -rf "$FOLTL_CACHE/tool-build"
  hash -r
}

rustup_has_wasm() {
  have rustup || return 1
  rustup target list --installed | grep -qx "$WASM_TARGET" && return
  [ -d "$FOLTL_CACHE/wasm-sysroot" ] && return 1
  announce "the $WASM_TARGET target with rustup"
  if have timeout; then timeout 120 rustup target add "$WASM_TARGET"; else rustup target add "$WASM_TARGET"; fi
}

# Where rustup cannot fetch the target, Debian's compiler builds a standard library for it from source.
build_wasm_sysroot() {
  local sysroot=$1 scratch
  announce "a standard library for $WASM_TARGET, built from source"
  scratch=$(mktemp -d)
  (
    cd "$scratch" || exit
    export PATH="/usr/bin:$PATH" CARGO_TARGET_DIR="$scratch/target"
    cargo init --quiet --lib --vcs none --name empty
    RUSTC_BOOTSTRAP=1 CARGO_PROFILE_RELEASE_LTO=true \
      cargo build --quiet --release --target "$WASM_TARGET" -Zbuild-std=std,panic_abort
  )
  mkdir -p "$scratch/sysroot/lib/rustlib/$WASM_TARGET/lib" "$(dirname "$sysroot")"
  find "$scratch/target/$WASM_TARGET" -name '*.rlib' ! -name 'libempty*' \
    -exec cp {} "$scratch/sysroot/lib/rustlib/$WASM_TARGET/lib" \;
  mv "$scratch/sysroot" "$sysroot"
  rm -rf "$scratch"
}

# Defines `with_wasm COMMAND...`, which runs a command with a cargo that can build for the browser.
need_wasm() {
  need_rust
  if rustup_has_wasm; then
    with_wasm() { "$@"; }
    return
  fi
  dpkg -s rustc-web cargo-web rust-web-src rust-web-clippy >/dev/null 2>&1 ||
    system_packages rustc-web cargo-web rust-web-src rust-web-clippy
  WASM_LINKER=$(find "$(rustc --print sysroot)" -name rust-lld -type f | head -n 1)
  [ -n "$WASM_LINKER" ] || fail "no rust-lld in the Rust toolchain; install Rust with rustup"
  WASM_SYSROOT="$FOLTL_CACHE/wasm-sysroot/$(/usr/bin/rustc --version | cut -d' ' -f2)"
  [ -d "$WASM_SYSROOT" ] || build_wasm_sysroot "$WASM_SYSROOT"
  mkdir -p "$FOLTL_CACHE/debian-rust"
  ln -sf /usr/bin/{cargo,rustc,rustdoc,cargo-clippy,clippy-driver} "$FOLTL_CACHE/debian-rust"
  with_wasm() {
    PATH="$FOLTL_CACHE/debian-rust:$PATH" \
      CARGO_TARGET_DIR="$FOLTL_CACHE/target-wasm" \
      CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER="$WASM_LINKER" \
      CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="--sysroot $WASM_SYSROOT" \
      "$@"
  }
}

need_trunk() {
  need_rust
  cargo_tool trunk trunk "$TRUNK_VERSION" --locked --no-default-features
  cargo_tool wasm-bindgen wasm-bindgen-cli "$WASM_BINDGEN_VERSION" --bin wasm-bindgen
}

need_z3() {
  local home="$FOLTL_CACHE/z3-$Z3_VERSION"
  if [ ! -x "$home/bin/z3" ]; then
    python3 -c 'import ensurepip' 2>/dev/null || system_packages python3 python3-venv
    announce "z3 $Z3_VERSION"
    python3 -m venv "$home"
    "$home/bin/pip" install --quiet "z3-solver==$Z3_VERSION"
  fi
  ln -sf "$home/bin/z3" "$FOLTL_CACHE/bin/z3"
}

need_browsers() {
  have "${FOLTL_CHROMIUM:-chromium}" || system_packages chromium fonts-dejavu-core
  have "${FOLTL_FIREFOX:-firefox-esr}" || system_packages firefox-esr
}
