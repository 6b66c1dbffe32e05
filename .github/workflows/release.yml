# Tests every change, publishes main to Pages, and makes a release of a tag.
name: Test and publish

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    # The scripts install Debian's browsers, which Ubuntu has only as snaps.
    container:
      image: rust:1.95-bookworm
      options: --init --shm-size=2g
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 20
      - uses: mamba-org/setup-micromamba@v3
        with:
          init-shell: none
          micromamba-binary-path: /usr/local/bin/micromamba
      - uses: actions/cache@v6
        with:
          path: /root/.cache/mdl-calculator
          key: tools-${{ hashFiles('scripts/lib/setup.sh', 'Cargo.lock') }}
      # Firefox will not run as root from another user's home, which is what a container is given.
      - run: HOME=/root scripts/test
      - if: github.ref == 'refs/heads/main'
        uses: actions/upload-pages-artifact@v5
        with:
          path: dist
      - if: github.ref_type == 'tag'
        run: scripts/release "$GITHUB_REF_NAME"
      - if: github.ref_type == 'tag'
        uses: actions/upload-artifact@v7
        with:
          name: release-files
          path: target/release-files

  pages:
    if: github.ref == 'refs/heads/main'
    needs: test
    runs-on: ubuntu-latest
    concurrency: pages
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v5

  release:
    if: github.ref_type == 'tag'
    needs: test
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          name: release-files
      - env:
          GH_TOKEN: ${{ github.token }}
        run: >
          gh release create "$GITHUB_REF_NAME" mdl-calculator.html mdl-calculator-site.zip SHA256SUMS
          --repo "$GITHUB_REPOSITORY" --verify-tag --title "MDL Calculator ${GITHUB_REF_NAME#v}"
          --notes "Download mdl-calculator.html and double-click it. If you have an earlier release, read docs/upgrading.md first."
