# Builds the wheels, the source package and the binaries, and keeps them as artifacts of the run. It publishes nothing.
# Only the Linux builds have ever been run.
name: build

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  platform:
    strategy:
      fail-fast: false
      matrix:
        include:
          # A Linux binary needs a glibc as new as its runner's, so these are old. The wheels need none so new.
          - { name: linux-x86_64, runner: ubuntu-22.04, binary: x86_64-unknown-linux-gnu }
          - { name: linux-aarch64, runner: ubuntu-22.04-arm, binary: aarch64-unknown-linux-gnu }
          - { name: macos-x86_64, runner: macos-15-intel, binary: x86_64-apple-darwin }
          - { name: macos-aarch64, runner: macos-15, binary: aarch64-apple-darwin }
          - { name: windows-x86_64, runner: windows-2025, binary: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"

      - name: Build and try the binary
        env:
          TARGET: ${{ matrix.binary }}
          CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS: -C target-feature=+crt-static
        run: |
          rustup toolchain install stable --profile minimal --target "$TARGET"
          cargo +stable install --locked --path . --target "$TARGET" --root installed --no-track
          installed/bin/chainage roundtrip samples/railway.ifc
          cp LICENSE-* installed/bin
          # An artifact would lose the mode by which the binary can be run.
          mkdir dist
          tar -czf "dist/chainage-${{ matrix.name }}.tar.gz" -C installed/bin .

      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          args: --release --locked --out dist
          manylinux: auto

      - name: Try the wheel
        run: |
          wheel=$(echo dist/*.whl)
          python -m pip install "$wheel[test]"
          cd "$RUNNER_TEMP"
          chainage convert "$GITHUB_WORKSPACE/samples/railway.ifc" railway.json
          python -m pytest "$GITHUB_WORKSPACE/python/tests"

      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: ${{ matrix.name }}
          path: dist

  source:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: PyO3/maturin-action@v1
        with:
          command: sdist
          args: --out dist
      - uses: actions/upload-artifact@v4
        with:
          name: source
          path: dist
