name: test
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read
concurrency:
  group: test-${{ github.ref }}
  cancel-in-progress: true
jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - uses: actions/cache@v4
        with:
          path: ~/.cache/foltl
          key: test-${{ hashFiles('Cargo.lock', 'web/package-lock.json', 'tools/toolchain.sh') }}
          restore-keys: test-
      - run: tools/test
