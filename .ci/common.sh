# shellcheck shell=bash
# Sourced by every check: moves to the root of the checkout, and gives a scratch folder outside it.
set -euo pipefail

cd "$(dirname "${BASH_SOURCE[0]}")/.."
root=$PWD
tools=${SHICA_CI_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/shica-ci}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export root tools

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

maven() {
  mvn --batch-mode --no-transfer-progress -Dstyle.color=never "$@"
}

# Prints the folder of the installed JDK whose major version is $1, or of the newest above 17 if $1 is "newer".
find_jdk() {
  local home major best='' best_major=17
  for home in "${JAVA_HOME:-}" $(env | sed -n 's/^JAVA_HOME_[0-9A-Z_]*=//p') /usr/lib/jvm/* /opt/java/* \
    /Library/Java/JavaVirtualMachines/*/Contents/Home "$HOME"/.sdkman/candidates/java/*; do
    [[ -x $home/bin/javac && -r $home/release ]] || continue
    major=$(sed -n 's/^JAVA_VERSION="\([0-9]*\).*/\1/p' "$home/release")
    if [[ $1 == "$major" || ($1 == newer && $major -gt $best_major) ]]; then
      best=$home best_major=$major
    fi
  done
  [[ -n $best ]] || fail "no JDK was found for: $1. Install one under /usr/lib/jvm, or name it in JAVA_HOME_<version>."
  echo "$best"
}

# Fails unless the fit in the folder $1 converged on OpenBLAS and the vector kernels.
assert_tuned_fit() {
  jq --exit-status '.converged and (.backend.blas | test("OpenBLAS")) and .backend.vector_bits > 0' "$1/fit.json" \
    >/dev/null || fail "$1/fit.json is not from a converged fit on the tuned path: $(cat "$1/fit.json")"
}
