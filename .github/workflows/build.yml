# Tests and prebuilds on each platform, then packs one tarball with every prebuild.
name: build

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:

permissions:
  contents: read

jobs:
  linux:
    name: linux-${{ matrix.machine.arch }} ${{ matrix.system.libc }}
    runs-on: ${{ matrix.machine.runner }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        machine:
          - { arch: x64, runner: ubuntu-24.04 }
          - { arch: arm64, runner: ubuntu-24.04-arm }
        system:
          - libc: glibc
            image: node:20-bookworm
            install: apt-get update && apt-get install -y libedit2 libreadline8
          - libc: musl
            image: node:20-alpine
            install: apk add bash coreutils g++ git libedit make ncurses-terminfo python3 readline
    steps:
      - uses: actions/checkout@v4
      # Not `container:`, because actions cannot run inside Alpine on arm64.
      - name: Test and prebuild
        run: >-
          docker run --rm --init --volume "$PWD:/src" --workdir /src ${{ matrix.system.image }}
          sh -c '${{ matrix.system.install }} && npm test && npm run build:prebuild'
      - uses: actions/upload-artifact@v4
        with:
          name: prebuild-linux-${{ matrix.machine.arch }}-${{ matrix.system.libc }}
          path: prebuilds

  # Each distribution's own GNU readline and libedit.
  distributions:
    name: ${{ matrix.image }}
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        include:
          - image: ubuntu:20.04
            install: >-
              apt-get update && DEBIAN_FRONTEND=noninteractive
              apt-get install -y g++ git libedit2 libreadline8 make python3
          - image: rockylinux:8
            install: dnf install -y gcc-c++ git libedit make procps-ng python3.11 readline
          - image: alpine:latest
            install: >-
              apk add bash coreutils g++ git libedit make ncurses-terminfo nodejs nodejs-dev npm
              python3 readline
          - image: archlinux:latest
            install: pacman -Syu --noconfirm gcc git libedit make python readline
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      # The runner's Node needs glibc, so Alpine's own comes first in the path.
      - name: Test
        run: >-
          docker run --rm --init --volume "$PWD:/src" --workdir /src
          --volume "$(dirname "$(dirname "$(command -v node)")"):/opt/node:ro" ${{ matrix.image }}
          sh -c '${{ matrix.install }} && PATH="$PATH:/opt/node/bin" npm test'

  macos:
    name: darwin-${{ matrix.arch }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        include:
          - { arch: x64, runner: macos-15-intel }
          - { arch: arm64, runner: macos-15 }
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: brew install bash readline
      - name: Test on Homebrew's GNU readline and Apple's libedit
        run: npm test
      - run: npm run build:prebuild
      - uses: actions/upload-artifact@v4
        with:
          name: prebuild-darwin-${{ matrix.arch }}
          path: prebuilds

  checks:
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    container:
      image: node:20-bookworm
      options: --init
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$PWD"
      - run: bash .ci/run

  pack:
    needs: [linux, distributions, macos, checks]
    runs-on: ubuntu-24.04
    # Packing builds linux-x64 again, so it needs the same C library as the prebuild job.
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          pattern: prebuild-*
          path: prebuilds
          merge-multiple: true
      - run: npm pack
      - uses: actions/upload-artifact@v4
        with:
          name: package
          path: '*.tgz'
