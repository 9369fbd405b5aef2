# Free Pages needs a public repository, as do Binder and Colab.
# In the repository's settings, choose Pages > Source > GitHub Actions.
name: Publish

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: pages

jobs:
  build:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
          cache: pip
      - run: .ci/install-system-packages
      - run: make site
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _build/site
      - uses: actions/upload-artifact@v6
        with:
          name: edition
          path: _build/edition

  # The Colab and JupyterHub buttons open the branch that this job keeps.
  edition:
    needs: build
    runs-on: ubuntu-24.04
    timeout-minutes: 10
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v6
      - uses: actions/download-artifact@v7
        with:
          name: edition
          path: _build/edition
      - run: .github/push-edition _build/edition

  deploy:
    needs: build
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
