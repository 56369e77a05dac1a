name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-24.04, windows-2025, macos-15]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
    env:
      OPENBLAS_NUM_THREADS: "1"
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11" # the only one that bpy 4.5 has a wheel for
      - name: Install the slicer, CalculiX and the libraries of bpy
        if: runner.os == 'Linux'
        run: sudo make bpy-libraries slicer calculix
      - run: python -m pip install --constraint constraints.txt --editable '.[dev]' bpy
      - name: Test the core, then the add-on
        run: |
          # With CI set, a test fails without the slicer or CalculiX, which only Linux has here.
          if [ "$RUNNER_OS" != Linux ]; then unset CI; fi
          python -P -m pytest --numprocesses logical tests/core
          python -P -m pytest --numprocesses logical tests/addon

  lint:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: make lint docs

  zips:
    if: startsWith(github.ref, 'refs/tags/v')
    needs: [test, lint]
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: sudo make bpy-libraries
      - run: make extension
      - uses: actions/upload-artifact@v7
        with:
          name: diffstripes-${{ github.ref_name }}
          path: dist/*.zip
          compression-level: 0
          if-no-files-found: error
