# shellcheck shell=bash
# Sourced by the commands in scripts/. Each need_* function installs only what is missing, and says so.
# One that this system has no way to install says what to install by hand, and returns 1.

TRUNK_VERSION=0.21.14
LEPTOSFMT_VERSION=0.1.33
WASM=wasm32-unknown-unknown

cd "$(dirname "${BASH_SOURCE[0]}")/../.." || exit
# The tools are kept outside the checkout, so that every clone shares them.
tools=${MDL_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/mdl-calculator}
mkdir -p "$tools/bin"
export PATH="$tools/bin:$PWD/node_modules/.bin:$PATH"

say() { printf '==> %s\n' "$*" >&2; }
die() { say "$*"; exit 1; }
have() { command -v "$1" >/dev/null; }
lacking() { say "Please install $*"; return 1; }

apt_install() {
  have apt-get || lacking "$* with your package manager" || return
  local package missing=() sudo=()
  for package; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  [ "$(id -u)" = 0 ] || sudo=(sudo)
  [ -n "${apt_updated:-}" ] || "${sudo[@]}" apt-get update -qq || die "apt-get could not update its lists"
  apt_updated=yes
  # Debian's relatives lack some of its packages. Ubuntu has no firefox-esr, for one.
  for package in "${missing[@]}"; do
    [[ $(LC_ALL=C apt-cache policy "$package") =~ Candidate:\ [0-9] ]] ||
      lacking "$package, which this system's apt does not have" || return
  done
  say "Installing Debian packages: ${missing[*]}"
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null ||
    die "apt-get could not install ${missing[*]}"
}

# conda_install FOLDER PACKAGE... puts them in $tools/FOLDER, from conda-forge.
conda_install() {
  local conda
  for conda in micromamba mamba conda; do
    have $conda || continue
    say "Installing from conda-forge: ${*:2}"
    rm -rf "${tools:?}/$1"
    $conda create --quiet --yes --prefix "$tools/$1" --override-channels --channel conda-forge "${@:2}" >/dev/null
    return
  done
  return 1
}

# need_command COMMAND PACKAGE. Each command is checked alone, since other systems package them differently.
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
  wasm_flags+=(--sysroot "$sysroot")
}

# These are the flags of .cargo/config.toml, and one that keeps this computer's folders out of panic messages.
read -ra wasm_flags < <(sed -n 's/^rustflags = "\(.*\)"$/\1/p' .cargo/config.toml)
wasm_flags+=("--remap-path-prefix=$HOME=~")

# for_wasm COMMAND... runs a command that compiles to WebAssembly.
# RUSTFLAGS splits a flag at any space in a folder's name, and this variable does not.
for_wasm() {
  local IFS=$'\x1f'
  CARGO_ENCODED_RUSTFLAGS="${wasm_flags[*]}" "$@"
}

need_rust() {
  # Without apt the linker need not be cc, as on Windows, and rustc names the one that it lacks.
  if have apt-get; then need_command cc build-essential; fi
  has_wasm_target && return
  if [ ! -d "$tools/debian-rust" ] && have rustup; then
    say "Installing the $WASM target with rustup"
    rustup target add $WASM && return
    say "rustup has no such target here; using Debian's compiler"
  fi
  use_debian_rust
}

# need_node_packages [--omit=dev]. The build's own packages are not dev ones.
need_node_packages() {
  need_command node nodejs
  need_command npm npm
  cmp -s package-lock.json node_modules/.installed && return
  cmp -s package-lock.json "node_modules/.installed${1:-}" && return
  say "Installing npm packages"
  npm ci --no-audit --no-fund --loglevel=error "$@"
  cp package-lock.json "node_modules/.installed${1:-}"
}

has_version() { "$1" --version 2>/dev/null | grep -qwF "$2"; }

# need_crate COMMAND VERSION CRATE [cargo install options]
need_crate() {
  has_version "$1" "$2" && return
  say "Installing $3 $2 (a few minutes)"
  cargo install --quiet --debug --force --root "$tools" "$3@$2" "${@:4}"
  hash -r
}

# A packaged Trunk installs in seconds, and compiling it takes minutes.
need_trunk() {
  if ! has_version trunk $TRUNK_VERSION && conda_install trunk trunk=$TRUNK_VERSION; then
    ln -sf "$tools/trunk/bin/trunk" "$tools/bin"
    hash -r
  fi
  need_crate trunk $TRUNK_VERSION trunk --locked
}

need_build_tools() {
  need_rust
  need_node_packages --omit=dev
  need_trunk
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
}

need_actionlint() {
  have actionlint && return
  conda_install actionlint actionlint || lacking "actionlint, or micromamba to fetch it" || return
  ln -sf "$tools/actionlint/bin/actionlint" "$tools/bin"
}

# Where a printout's pages break depends on its font, which is Arial or this one of the same widths.
need_printing() {
  need_command pdftotext poppler-utils && need_command fc-list fontconfig || return
  fc-list --quiet "Liberation Sans" || fc-list --quiet Arial || apt_install fonts-liberation
}

# Any part of LibreOffice brings soffice, so look for Calc itself.
need_calc() {
  have soffice && [ -e "$(dirname "$(realpath "$(command -v soffice)")")/scalc" ] && return
  apt_install libreoffice-calc
}

need_chromium() { have chromium-browser || have google-chrome || need_command chromium chromium; }

need_firefox() { have firefox || need_command firefox-esr firefox-esr; }

# This is the oldest Firefox that the page is for.
need_firefox_115() {
  export MDL_FIREFOX_115=$tools/firefox-115/bin
  [ -x "$MDL_FIREFOX_115/geckodriver" ] || conda_install firefox-115 firefox=115.14.0esr geckodriver=0.35 ||
    lacking "micromamba, to fetch Firefox 115" || return
  "$MDL_FIREFOX_115/FirefoxApp/firefox" --version >/dev/null 2>&1 || apt_install libgtk-3-0 libdbus-glib-1-2 libasound2
}

need_webkit() {
  need_command WebKitWebDriver webkit2gtk-driver && need_command Xvfb xvfb
}

need_zip() { need_command zip zip && need_command unzip unzip; }
