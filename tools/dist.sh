#!/bin/bash
# Builds release archives into dist/ for each of $PLATFORMS: of everything, with a .deb for
# Linux, or of the one plugin named. Run it through `make dist`.
set -euo pipefail
umask 022
cd "$(dirname "$0")/.."
dist=${DIST:-$PWD/dist}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Each program is the one source of its own version.
if [ $# -gt 0 ]; then
  name=srgm-plugin-$1 packages=./plugins/$1/cmd/srgm-plugin-$1
  version=$(go run "$packages" | awk 'NR == 1 { print $2 }')
else
  name=srgm packages=./...
  version=$(go run ./host/cmd/srgm --version | awk '{ print $2 }')
fi

# notices prints the licences of the modules that are linked in.
notices() {
  go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' "$packages" | sort -u |
    while read -r module dir; do
      printf '\n==== %s\n\n' "$module"
      find "$dir" -maxdepth 1 -type f \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' \) -exec cat {} +
    done
  if [ "$name" = srgm ]; then
    printf '\n==== Chart.js\n\n'
    cat host/internal/show/report/third_party/chartjs/LICENSE.md
  fi
}

# deb DIR ARCH packs the programs in one private directory, where the host finds its plugins.
deb() {
  local root=$work/deb-$2
  mkdir -p "$root"/{DEBIAN,usr/bin,usr/lib/srgm,usr/share/doc/srgm}
  cp "$1"/srgm* "$root/usr/lib/srgm"
  cp -r "$1"/{README.md,CONTRIBUTING.md,NOTICES.txt,docs,examples,sdk} "$root/usr/share/doc/srgm"
  ln -s ../lib/srgm/srgm "$root/usr/bin/srgm"
  cat >"$root/DEBIAN/control" <<CONTROL
Package: srgm
Version: $version
Architecture: $2
Maintainer: The srgm project
Section: devel
Priority: optional
Description: software reliability growth from a failure log
 Says whether reliability is growing, how many failures come next and how much
 more testing a target needs.
CONTROL
  dpkg-deb --root-owner-group -Zgzip --build "$root" "$dist/srgm_${version}_$2.deb" >/dev/null
}

mkdir -p "$dist"
for platform in $PLATFORMS; do
  os=${platform%/*} arch=${platform#*/}
  folder=${name}_${version}_${os}_$arch
  echo "$folder"
  mkdir "$work/$folder"
  # A test sets TRIM=false, to share the build cache of the other tests.
  GOOS=$os GOARCH=$arch go build -trimpath="${TRIM:-true}" -ldflags='-s -w' -o "$work/$folder/" "$packages"
  GOOS=$os GOARCH=$arch notices >"$work/$folder/NOTICES.txt"
  if [ "$name" != srgm ]; then
    mkdir "$work/${os}_$arch"
    mv "$work/$folder" "$work/${os}_$arch/$name"
    go run ./host/cmd/srgm plugin pack "$work/${os}_$arch/$name" --version "$version" --dir "$dist" --no-sandbox
    continue
  fi
  mkdir -p "$work/$folder"/{examples,sdk/proto/srgmv1}
  cp sdk/proto/srgmv1/plugin.proto "$work/$folder/sdk/proto/srgmv1"
  cp -r README.md CONTRIBUTING.md docs "$work/$folder"
  cp -r examples/{*.csv,configs,studies} "$work/$folder/examples"
  if [ "$os" = windows ]; then
    (cd "$work" && python3 -m zipfile -c "$dist/$folder.zip" "$folder")
  else
    tar -C "$work" -czf "$dist/$folder.tar.gz" "$folder"
  fi
  if [ "$os" = linux ]; then
    deb "$work/$folder" "$arch"
  fi
done
if [ "$name" = srgm ]; then
  (cd "$dist" && sha256sum srgm* >SHA256SUMS)
fi
