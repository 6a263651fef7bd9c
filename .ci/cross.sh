# shellcheck shell=sh
# Building for another target, for .ci/platforms and web/build. Source it at the top of the repository.
tools=$PWD/target/platforms

install() {
    dpkg -s "$@" >/dev/null 2>&1 && return
    as_root=
    [ "$(id -u)" = 0 ] || as_root=sudo
    $as_root apt-get update -qq
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$@"
}

# Where rustup cannot add a target, Debian's Rust can build the standard library for it.
unpack_debians_rust() {
    install libllvm22 libgit2-1.5
    [ -d "$tools/rust" ] && return
    rm -rf "$tools/download"
    mkdir -p "$tools/download"
    (cd "$tools/download" &&
        apt-get download rustc-web cargo-web libstd-rust-web-dev libstd-rust-web-1.96 rust-web-src &&
        for package in *.deb; do dpkg-deb -x "$package" root; done)
    mv "$tools/download/root" "$tools/rust"
}

# cargo_for TARGET SUBCOMMAND ARGUMENT...
cargo_for() (
    target=$1 subcommand=$2
    shift 2
    set -- "$subcommand" --locked --target "$target" "$@"
    if [ -d "$(rustc --print target-libdir --target "$target")" ] || rustup target add "$target"; then
        exec cargo "$@"
    elif ! command -v apt-get >/dev/null; then
        echo "Rust's standard library for $target is missing, and rustup could not add it" >&2
        exit 1
    fi
    echo "rustup could not add $target, so Debian's Rust will build its standard library" >&2
    unpack_debians_rust
    if [ "$target" = wasm32-unknown-unknown ]; then
        install lld-22
        export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22
    fi
    rust=$tools/rust/usr
    export LD_LIBRARY_PATH="$rust/lib:$rust/lib/x86_64-linux-gnu" RUSTC="$rust/bin/rustc" RUSTC_BOOTSTRAP=1
    exec "$rust/bin/cargo" -Zbuild-std=std,panic_abort,panic_unwind "$@"
)
