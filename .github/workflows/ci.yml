name: CI

on:
  push:
  pull_request:

permissions:
  contents: read

jobs:
  # Tests that need ../shared/data are skipped here. .ci/run runs them all, where that folder exists.
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          # The last one is the default.
          java-version: |
            25
            17
          cache: maven
      - run: .ci/format
      - run: .ci/lint
      - run: .ci/test
      - run: .ci/archive
      - run: .ci/embedding

  python:
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with: { distribution: temurin, java-version: 17, cache: maven }
      - uses: actions/setup-python@v5
        with: { python-version: "3.12" }
      - run: pip install ./src/python pytest scikit-learn pandas mne nibabel nilearn
      - run: pytest src/python/tests

  regression:
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    steps:
      # The check builds the revision that stored the baseline, and times both on this machine.
      - uses: actions/checkout@v4
        with: { fetch-depth: 0 }
      - uses: actions/setup-java@v4
        with: { distribution: temurin, java-version: 17, cache: maven }
      - run: jmh/check --short --against "$(git log -1 --format=%h -- perf-reports/baseline.json)"

  api:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
        with: { fetch-depth: 0 }
      - uses: actions/setup-java@v4
        with: { distribution: temurin, java-version: 17, cache: maven }
      - run: .ci/api "$BASE"
        env:
          BASE: ${{ github.event.pull_request.base.sha }}
