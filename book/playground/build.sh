#!/usr/bin/env bash
# Builds the book with its playground, into book/book.
# It needs Node 20, Python 3, mdbook and `rustup target add wasm32-unknown-unknown`.
set -euo pipefail
cd "$(dirname "$0")"
site=../src/playground

cargo build --locked --release --target wasm32-unknown-unknown --target-dir target -p engine
cargo run --locked --target-dir target -p bind -- target/wasm32-unknown-unknown/release/engine.wasm target/bindings
npm ci --no-audit --no-fund
npm run --silent bundle
cp target/bindings/engine_bg.wasm "$site"
python3 ../../.ci/notices.py engine/Cargo.toml --npm . >"$site/NOTICES.txt"
mdbook build ..
