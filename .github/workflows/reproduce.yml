# NOT RUN ON GITHUB: its commands are tested by .ci/run, but this file is not.
name: reproduce

on: [push, pull_request]

permissions:
  contents: read

jobs:
  reproduce:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 60
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends ca-certificates g++ git make
      - uses: actions/checkout@v4
      - run: make all
      - run: make test
      # After a failed check too: the report then shows the failure first.
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with:
          name: results
          path: results/
