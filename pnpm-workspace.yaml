packages:
  - packages/*
  - examples
  - examples/playground
  - examples/pronounce
  - tooling

# Optional backends are peers: nothing may install them unasked.
autoInstallPeers: false

# No dependency needs its install script, and some of those scripts download binaries.
ignoreScripts: true
