# This workflow has been checked with actionlint, and has never run. In the repository's settings, Pages must be set to GitHub Actions.
# Pages cannot send the headers that threads need, so the playground has one thread there.
name: Playground

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read
  pages: write
  id-token: write

concurrency: pages

jobs:
  deploy:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm run setup
      - run: npm --prefix examples/playground run build
      - uses: actions/upload-pages-artifact@v3
        with:
          path: examples/playground/dist
      - id: deployment
        uses: actions/deploy-pages@v4
