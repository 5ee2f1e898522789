name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - name: Install OpenLDAP on Linux
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo DEBIAN_FRONTEND=noninteractive apt-get install -y slapd ldap-utils libkrb5-dev xvfb
          # Ubuntu's AppArmor profile keeps slapd out of the tests' temporary folders.
          if sudo aa-status | grep -q slapd; then sudo apparmor_parser -R /etc/apparmor.d/usr.sbin.slapd; fi
      - name: Install OpenLDAP on macOS
        if: runner.os == 'macOS'
        run: |
          brew install openldap
          echo "$(brew --prefix openldap)/bin" >> "$GITHUB_PATH"
      - run: npm ci
      - run: npm run kerberos
      - name: Download Electron, and the Chromium that Playwright's fixtures start
        run: node node_modules/electron/install.js && npx playwright install --only-shell chromium
      # Windows has no OpenLDAP: there, only the specs on files and the sample directory run.
      - name: Run the specs in Electron
        run: ${{ runner.os == 'Linux' && 'xvfb-run -s "-screen 0 1600x1000x24"' || '' }} npm run test:e2e -- --project electron
        env:
          LKUP_REQUIRE_ELECTRON: "1"
      - run: npm run package
      - uses: actions/upload-artifact@v4
        with:
          name: lkup-${{ runner.os }}
          if-no-files-found: error
          path: |
            release/*.AppImage
            release/*.deb
            release/*.dmg
            release/*.exe

  draft:
    if: github.ref_type == 'tag'
    needs: package
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --draft --repo "$GITHUB_REPOSITORY" --generate-notes ./*
        env:
          GH_TOKEN: ${{ github.token }}
