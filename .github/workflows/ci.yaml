name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    # As root on Debian, the tests install whatever else they need. The init process reaps what they kill.
    container:
      image: node:20-bookworm
      options: --init
    steps:
      - uses: actions/checkout@v4
      - name: Install a JDK and Maven
        run: apt-get update -qq && apt-get install -qq --no-install-recommends openjdk-17-jdk-headless maven
      - uses: actions/cache@v4
        with:
          # Maven takes its home from the user's account, not from HOME.
          path: |
            /root/.m2/repository
            ~/.cache/gatehouse
          key: ${{ hashFiles('**/pom.xml', '**/package-lock.json', 'system-tests/requirements.txt') }}
      - run: bash .ci/run
