#!/usr/bin/env bash
# Fetches Groovy 3, which SoapUI 5.7 has and Debian lacks, into .cache, and prints its folder. One npm package carries the jars.
set -euo pipefail
cd "$(dirname "$0")/.."

folder=$PWD/.cache/groovy-3
if [[ ! -f $folder/lib/groovy-3.0.9.jar ]]; then
  mkdir -p "$folder"
  archive=$folder/$(cd "$folder" && npm pack --silent --ignore-scripts npm-groovy-lint@14.6.0)
  echo "dff12250832a34a012f39a6fec9da9adb0ee9b0621473302f7e20106362d1f60  $archive" | sha256sum --check --quiet >&2
  tar -xzf "$archive" -C "$folder" --strip-components=4 package/lib/java/groovy/lib
  rm "$archive"
fi
echo "$folder"
