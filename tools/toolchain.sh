# shellcheck shell=bash
# Installs what building and testing foltl needs, and puts it on the PATH. Source it, then call `need_*`.
# Everything that is not a system package goes to one cache folder outside the checkout.
#
#   FOLTL_CACHE                    that folder; ~/.cache/foltl by default
#   FOLTL_WASM=debian              build the wasm with Debian's Rust even where rustup has the target
#   FOLTL_CHROMIUM, FOLTL_FIREFOX  the browsers for the tests, if they are not on the PATH
#   FOLTL_WEBKIT                   the same for WebKitWebDriver

TRUNK_VERSION=0.21.14
WASM_BINDGEN_VERSION=0.2.130 # must equal `wasm-bindgen` in Cargo.lock
Z3_VERSION=5.5.0
RUFF_VERSION=0.17.8
RUST_VERSION=1.95.0 # installed only where there is no Rust
NODE_VERSION=20.20.2 # installed only where there is no Node.js 20.19 or later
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
  local recent='const [major, minor] = process.versions.node.split("."); process.exit(major * 1000 + +minor < 20019 ? 1 : 0)'
  have node && have npm && node -e "$recent" && return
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
  [ "${FOLTL_WASM:-}" != debian ] && have rustup || return 1
  rustup target list --installed | grep -qx "$WASM_TARGET" && return
  [ -d "$FOLTL_CACHE/wasm-sysroot" ] && return 1
  announce "the $WASM_TARGET target with rustup"
  if have timeout; then timeout 120 rustup target add "$WASM_TARGET"; else rustup target add "$WASM_TARGET"; fi
}

with_debian_rust() {
  PATH="$FOLTL_CACHE/debian-rust:$PATH" CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER="$WASM_LINKER" "$@"
}

# Where rustup cannot fetch the target, Debian's compiler builds a standard library for it from source.
build_wasm_sysroot() {
  local sysroot=$1 scratch libraries
  announce "a standard library for $WASM_TARGET, built from source"
  scratch=$(mktemp -d)
  libraries="$scratch/sysroot/lib/rustlib/$WASM_TARGET/lib"
  with_debian_rust cargo init --quiet --lib --vcs none "$scratch/empty"
  RUSTC_BOOTSTRAP=1 CARGO_PROFILE_RELEASE_LTO=true with_debian_rust cargo build --quiet --release \
    --manifest-path "$scratch/empty/Cargo.toml" --target-dir "$scratch/target" \
    --target "$WASM_TARGET" -Zbuild-std=std,panic_abort
  mkdir -p "$libraries" "$(dirname "$sysroot")"
  find "$scratch/target/$WASM_TARGET" -name '*.rlib' ! -name 'libempty*' -exec cp {} "$libraries" \;
  mv "$scratch/sysroot" "$sysroot"
  rm -rf "$scratch"
}

need_wasm() {
  need_rust
  WASM_SYSROOT=
  rustup_has_wasm && return
  dpkg -s rustc-web cargo-web rust-web-src rust-web-clippy >/dev/null 2>&1 ||
    system_packages rustc-web cargo-web rust-web-src rust-web-clippy
  WASM_LINKER=$(find "$(rustc --print sysroot)" -name rust-lld -type f | head -n 1)
  [ -n "$WASM_LINKER" ] || fail "no rust-lld in the Rust toolchain; install Rust with rustup"
  WASM_SYSROOT="$FOLTL_CACHE/wasm-sysroot/$(/usr/bin/rustc --version | cut -d' ' -f2)"
  mkdir -p "$FOLTL_CACHE/debian-rust"
  ln -sf /usr/bin/{cargo,rustc,rustdoc,cargo-clippy,clippy-driver} "$FOLTL_CACHE/debian-rust"
  [ -d "$WASM_SYSROOT" ] || build_wasm_sysroot "$WASM_SYSROOT"
}

# with_wasm COMMAND...: after need_wasm, runs a command with a cargo that can build for the browser.
with_wasm() {
  if [ -z "$WASM_SYSROOT" ]; then
    "$@"
  else
    CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$FOLTL_ROOT/target}/debian" \
      CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="--sysroot $WASM_SYSROOT" with_debian_rust "$@"
  fi
}

need_trunk() {
  need_rust
  cargo_tool trunk trunk "$TRUNK_VERSION" --locked --no-default-features
  cargo_tool wasm-bindgen wasm-bindgen-cli "$WASM_BINDGEN_VERSION" --bin wasm-bindgen
}

# python_tool BINARY PACKAGE VERSION
python_tool() {
  local binary=$1 package=$2 version=$3
  local home="$FOLTL_CACHE/$binary-$version"
  if [ ! -x "$home/bin/$binary" ]; then
    python3 -c 'import ensurepip' 2>/dev/null || system_packages python3 python3-venv
    announce "$binary $version"
    python3 -m venv "$home"
    "$home/bin/pip" install --quiet "$package==$version"
  fi
  ln -sf "$home/bin/$binary" "$FOLTL_CACHE/bin/$binary"
}

need_z3() {
  python_tool z3 z3-solver "$Z3_VERSION"
}

# web/node_modules is a link into the cache, to a folder named after the lock file.
need_packages() {
  need_node
  local web="$FOLTL_ROOT/web" home scratch
  home="$FOLTL_CACHE/npm/$(cksum <"$web/package-lock.json" | tr ' ' -)"
  if [ ! -d "$home" ]; then
    announce "the npm packages of web/package-lock.json"
    mkdir -p "$FOLTL_CACHE/npm"
    scratch=$(mktemp -d "$home.XXXXXX")
    cp "$web"/{package.json,package-lock.json,.npmrc} "$scratch"
    (cd "$scratch" && npm ci --include=dev --ignore-scripts --prefer-offline --loglevel=error) || fail "npm ci failed"
    mv "$scratch" "$home"
  fi
  [ "$(readlink "$web/node_modules")" = "$home/node_modules" ] && return
  rm -rf "$web/node_modules"
  ln -s "$home/node_modules" "$web/node_modules"
}

need_xz() {
  have xz || system_packages xz-utils
}

# first_program NAME...: prints the path of the first that exists.
first_program() {
  local name
  for name in "$@"; do command -v "$name" && return; done
  return 1
}

# Exports FOLTL_CHROMIUM and FOLTL_FIREFOX as full paths.
need_browsers() {
  local chromium=("${FOLTL_CHROMIUM:-chromium}" chromium-browser google-chrome)
  local firefox=("${FOLTL_FIREFOX:-firefox-esr}" firefox)
  chromium+=("/Applications/Google Chrome.app/Contents/MacOS/Google Chrome")
  firefox+=("/Applications/Firefox.app/Contents/MacOS/firefox")
  first_program "${chromium[@]}" >/dev/null || system_packages chromium fonts-dejavu-core
  first_program "${firefox[@]}" >/dev/null || system_packages firefox-esr
  FOLTL_CHROMIUM=$(first_program "${chromium[@]}")
  FOLTL_FIREFOX=$(first_program "${firefox[@]}")
  export FOLTL_CHROMIUM FOLTL_FIREFOX
}

# Exports FOLTL_WEBKIT. Safari's engine has a driver only on Linux; elsewhere its tests are skipped.
need_webkit() {
  [ "$(uname)" = Linux ] || return 0
  have Xvfb || system_packages xvfb
  have "${FOLTL_WEBKIT:-WebKitWebDriver}" || system_packages webkit2gtk-driver || system_packages webkitgtk-webdriver
  FOLTL_WEBKIT=$(command -v "${FOLTL_WEBKIT:-WebKitWebDriver}")
  export FOLTL_WEBKIT
}

# What only the tests call: linters, and the programs that read what foltl exports and prints.
need_test_programs() {
  local missing=()
  have shellcheck || missing+=(shellcheck)
  have cvc5 || missing+=(cvc5)
  have dot || missing+=(graphviz)
  have pdftotext || missing+=(poppler-utils)
  have pdflatex && kpsewhich tikz.sty >/dev/null || missing+=(texlive-latex-base texlive-pictures)
  have c++ || missing+=(build-essential)
  [ ${#missing[@]} = 0 ] || system_packages "${missing[@]}"
  python_tool ruff ruff "$RUFF_VERSION"
  cargo fmt --version >/dev/null 2>&1 && cargo clippy --version >/dev/null 2>&1 && return
  announce "rustfmt and clippy with rustup"
  rustup component add rustfmt clippy
}

# Builds in the cache unless CARGO_TARGET_DIR is set, so that a fresh clone need not compile every dependency again.
use_cached_target() {
  [ -z "${CARGO_TARGET_DIR:-}" ] || return 0
  export CARGO_TARGET_DIR="$FOLTL_CACHE/target"
  local owner="$CARGO_TARGET_DIR/checkout"
  mkdir -p "$CARGO_TARGET_DIR"
  # Cargo goes by file times, and would take another checkout's newer build for this one's.
  [ "$(cat "$owner" 2>/dev/null)" = "$FOLTL_ROOT" ] ||
    find "$CARGO_TARGET_DIR" -type d -path '*/.fingerprint/foltl*' -prune -exec rm -rf {} +
  echo "$FOLTL_ROOT" >"$owner"
}
