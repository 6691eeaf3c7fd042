#!/usr/bin/env bash
# Installs, on Debian 12, the real servers that the interop tests start, a browser, a virtual display and Wine.
# None of them is a system service.
set -euo pipefail
cd "$(dirname "$0")/.."

mapfile -t packages <test/stacks/packages.txt
packages+=(chromium libgtk-3-0 xvfb xauth curl python3-zeep time wine wine64)
if [[ $(dpkg-query -W -f '${db:Status-Status}\n' "${packages[@]}" 2>&1 | sort -u) == installed ]]; then exit 0; fi

export DEBIAN_FRONTEND=noninteractive
apt-get update -qq
apt-get install -qq -y --no-install-recommends "${packages[@]}" >/dev/null
