name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    # Debian 12, for its Coq 8.16 and MathComp 1.15.
    container: python:3.11-bookworm
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      # With micromamba, .ci/run also builds and tests exact SCIP.
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - run: micromamba --version
      - run: bash .ci/run

  coq-on-debian-13:
    runs-on: ubuntu-latest
    # The same proofs, on Coq 8.20 and MathComp 2.3.
    container: debian:trixie
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - run: apt-get update -qq
      - run: apt-get install -qq -y --no-install-recommends ca-certificates coq libcoq-mathcomp-algebra make python3-venv
      - run: python3 -m venv .venv && .venv/bin/pip install -q -e . pytest hypothesis
      - run: coqc --version && .venv/bin/pytest tests/certificates/coq
