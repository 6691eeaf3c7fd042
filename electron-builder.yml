appId: dev.lather.workbench
productName: Lather
directories:
  output: release
files:
  - dist/**
  - package.json
# An ES module worker cannot start from inside the archive.
asarUnpack:
  - dist/node/**
