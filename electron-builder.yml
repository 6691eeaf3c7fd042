appId: dev.lather.workbench
productName: Lather
artifactName: Lather-${version}-${os}-${arch}.${ext}
icon: electron/hosts/desktop/icon.png
directories:
  output: release
files:
  - dist/**
  - '!dist/library/**'
  - package.json
  - LICENSE
# An ES module worker cannot start from inside the archive.
asarUnpack:
  - dist/node/**
# All packages are bundled into dist, and none is native.
npmRebuild: false
publish: null

electronFuses:
  runAsNode: false
  # This also turns off NODE_EXTRA_CA_CERTS. Authorities are a setting in Lather.
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  # Changing a fuse breaks the signature, without which Apple silicon does not run the app.
  resetAdHocDarwinSignature: true

win:
  target: [nsis, zip]
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true

mac:
  category: public.app-category.developer-tools
  target:
    - { target: dmg, arch: [arm64, x64] }

linux:
  category: Development
  executableName: lather-desktop
  # A deb needs a maintainer and a home page, which whoever publishes it gives: see docs/install.md.
  target: [AppImage, tar.gz]
