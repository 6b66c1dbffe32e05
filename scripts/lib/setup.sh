# shellcheck shell=bash
# Sourced by the commands in scripts/. Each need_* function installs only what is missing, and says so.

TRUNK_VERSION=0.21.14
LEPTOSFMT_VERSION=0.1.33
WASM=wasm32-unknown-unknown

cd "$(dirname "${BASH_SOURCE[0]}")/../.." || exit
# Outside the checkout, so that every clone shares it.
tools=${MDL_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/mdl-calculator}
mkdir -p "$tools/bin"
export PATH="$tools/bin:$PWD/node_modules/.bin:$PATH"

say() { printf '==> %s\n' "$*" >&2; }
die() { say "$*"; exit 1; }
have() { command -v "$1" >/dev/null; }

apt_install() {
  have apt-get || die "Please install these with your package manager, then run this again: $*"
  local package missing=() sudo=()
  for package; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  say "Installing Debian packages: ${missing[*]}"
  [ "$(id -u)" = 0 ] || sudo=(sudo)
  "${sudo[@]}" apt-get update -qq
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# need_command COMMAND PACKAGE. One each: a machine may have one thing without what comes beside it here.
need_command() { have "$1" || apt_install "$2"; }

has_wasm_target() {
  have rustc && compgen -G "$(rustc --print sysroot)/lib/rustlib/$WASM/lib/libstd-*.rlib" >/dev/null
}

# Debian ships a current compiler with its source, but no wasm32 library for it. So build that.
use_debian_rust() {
  apt_install rustc-web cargo-web rust-web-src rust-web-llvm rust-web-clippy rustfmt-web
  mkdir -p "$tools/debian-rust"
  dpkg -L rustc-web cargo-web rust-web-clippy rustfmt-web | grep -E '/bin/(rust|cargo|clippy)[a-z-]*$' |
    xargs ln -sf -t "$tools/debian-rust"
  # Cargo runs another toolchain's clippy from its own folder first, unless PATH gives that folder a place.
  export PATH="$tools/debian-rust:$PATH:${CARGO_HOME:-$HOME/.cargo}/bin"
  hash -r
  # rust-lld is a dangling link without the lld of the compiler's own LLVM.
  apt_install "lld-$(rustc -vV | sed -n 's/^LLVM version: \([0-9]*\).*/\1/p')"

  local sysroot lib
  sysroot="$tools/sysroot-$(rustc -vV | cksum | cut -d' ' -f1)"
  lib="$sysroot/lib/rustlib/$WASM/lib"
  if [ ! -e "$sysroot/complete" ]; then
    say "Building the $WASM standard library (about a minute)"
    rm -rf "$tools/library"
    cp -rL "$(rustc --print sysroot)/lib/rustlib/src/rust/library" "$tools/library"
    (cd "$tools/library" && RUSTC_BOOTSTRAP=1 CARGO_TARGET_DIR=target \
      RUSTFLAGS="-Zforce-unstable-if-unmarked -Cembed-bitcode=yes -Cpanic=abort" \
      cargo build --quiet --release --target $WASM -p sysroot --features compiler-builtins-mem)
    mkdir -p "$lib"
    cp "$tools/library/target/$WASM"/release/deps/*.{rlib,rmeta} "$lib"
    rm -rf "$tools/library"
    touch "$sysroot/complete"
  fi
  CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS+=" --sysroot $sysroot"
}

need_rust() {
  need_command cc build-essential
  # RUSTFLAGS would override the target's own flags. Leptos's erased views make a smaller module,
  # and the remapping keeps this machine's folders out of panic messages. Left to itself, LLVM
  # inlines into huge functions with huge stack frames, which compress a twentieth worse.
  unset RUSTFLAGS
  export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="--cfg erase_components --remap-path-prefix=$HOME=~"
  CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS+=" -Cllvm-args=-inline-max-stacksize=8"
  # The data follow the stack, and an address under 1 MB is a byte shorter.
  CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS+=" -Clink-arg=-zstack-size=655360"
  has_wasm_target && return
  if [ ! -d "$tools/debian-rust" ] && have rustup; then
    say "Installing the $WASM target with rustup"
    rustup target add $WASM && return
    say "rustup has no such target here; using Debian's compiler"
  fi
  use_debian_rust
}

need_node_packages() {
  need_command node nodejs
  need_command npm npm
  cmp -s package-lock.json node_modules/.installed && return
  say "Installing npm packages"
  npm ci --no-audit --no-fund --loglevel=error
  cp package-lock.json node_modules/.installed
}

# need_crate COMMAND VERSION CRATE [cargo install options]
need_crate() {
  "$1" --version 2>/dev/null | grep -qwF "$2" && return
  say "Installing $3 $2 (a few minutes)"
  cargo install --quiet --debug --force --root "$tools" "$3@$2" "${@:4}"
  hash -r
}

need_build_tools() {
  need_rust
  need_node_packages
  need_crate trunk $TRUNK_VERSION trunk --locked
  # The command must match the library in Cargo.lock exactly.
  need_crate wasm-bindgen "$(sed -n '/^name = "wasm-bindgen"$/{n;s/[^0-9.]//gp;}' Cargo.lock)" \
    wasm-bindgen-cli --bin wasm-bindgen
  cargo fetch --locked --quiet
}

# need_rust_component COMMAND COMPONENT. Debian's compiler came with both of ours.
need_rust_component() {
  cargo "$1" --version >/dev/null 2>&1 && return
  have rustup || die "Please install $2 for your Rust compiler, then run this again"
  say "Installing $2 with rustup"
  rustup component add "$2"
}

need_linters() {
  need_rust_component fmt rustfmt
  need_rust_component clippy clippy
  need_crate leptosfmt $LEPTOSFMT_VERSION leptosfmt
  need_command shellcheck shellcheck
}

# Where a printout's pages break depends on its font, which is Arial or this one of the same widths.
need_print_font() {
  need_command fc-list fontconfig
  fc-list --quiet "Liberation Sans" || fc-list --quiet Arial || apt_install fonts-liberation
}

# Any part of LibreOffice brings soffice, so look for Calc itself.
need_calc() {
  have soffice && [ -e "$(dirname "$(realpath "$(command -v soffice)")")/scalc" ] && return
  apt_install libreoffice-calc
}

need_test_tools() {
  need_linters
  need_print_font
  need_calc
  need_command chromium chromium
  need_command firefox-esr firefox-esr
  need_command WebKitWebDriver webkit2gtk-driver
  need_command xvfb-run xvfb
  need_command xauth xauth
  need_command pdftotext poppler-utils
  need_command pkill procps
}
