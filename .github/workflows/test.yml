name: Test

on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: "17 4 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  everything:
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
          cache: pip
      - run: bash .ci/run

  newer-python:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        python: ["3.12", "3.13", "3.14"]
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
          cache: pip
      - run: make test

  # The README's commands for a system without make, in a folder with an awkward name.
  other-systems:
    strategy:
      fail-fast: false
      matrix:
        include:
          - {os: windows-latest, scripts: .venv/Scripts}
          - {os: macos-latest, scripts: .venv/bin}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        working-directory: mon café
    steps:
      - uses: actions/checkout@v6
        with:
          path: mon café
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: python book/_tools/install.py
      - run: ${{ matrix.scripts }}/jupyter-book build --warningiserror .
      - run: ${{ matrix.scripts }}/python book/_tools/student_notebooks.py
      - run: ${{ matrix.scripts }}/pytest --doctest-modules --nbval

  # Each week, learn whether a new release of a library has broken the book.
  unpinned:
    if: github.event_name == 'schedule' || github.event_name == 'workflow_dispatch'
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.14"
      - run: |
          python -m venv .venv
          .venv/bin/pip install -e ".[dev]"
          touch .venv/.installed
      - run: make book test
