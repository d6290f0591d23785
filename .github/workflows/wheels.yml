# Builds and tests the wheels and the sdist, and leaves them as artifacts. pyproject.toml says which, and how.
name: Wheels

on:
  workflow_dispatch:
  push:
    tags: ["v*"]
  pull_request:
    paths:
      - .ci/main_job.py
      - .gitattributes
      - .github/workflows/wheels.yml
      - MANIFEST.in
      - eustime_fst/core/base/**
      - pyproject.toml
      - setup.py

permissions:
  contents: read

jobs:
  wheels:
    name: ${{ matrix.runner }} ${{ matrix.tag }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 120
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04, tag: manylinux_x86_64 }
          - { runner: ubuntu-24.04, tag: musllinux_x86_64 }
          - { runner: ubuntu-24.04-arm, tag: manylinux_aarch64 }
          - { runner: ubuntu-24.04-arm, tag: musllinux_aarch64 }
          - { runner: macos-15, tag: macosx_arm64 }
          - { runner: macos-15-intel, tag: macosx_x86_64 }
          - { runner: windows-2025, tag: win_amd64 }
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: python -m pip install "cibuildwheel~=4.4.0"
      - run: python -m cibuildwheel --output-dir wheelhouse
        env:
          CIBW_BUILD: cp3*-${{ matrix.tag }}
      - uses: actions/upload-artifact@v5
        with:
          name: wheels-${{ matrix.tag }}
          path: wheelhouse/*.whl
          if-no-files-found: error

  sdist:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: python -m pip install build
      - run: python -m build --sdist
      - run: python -m pip install dist/*.tar.gz
      - run: python .ci/main_job.py
      - uses: actions/upload-artifact@v5
        with:
          name: sdist
          path: dist/*.tar.gz
          if-no-files-found: error
