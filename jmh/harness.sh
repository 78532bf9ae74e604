# shellcheck shell=bash
# Sourced by the other scripts. `harness CLASS ARGUMENT...` builds if a source is newer, and runs a main class
# with the launcher's JVM settings.
set -euo pipefail

root=$(CDPATH='' cd -P "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
target=$root/jmh/target

is_current() {
  [[ -f $target/built && -z $(
    cd "$root" && find pom.xml {src/engine,src/formats,jmh}/{pom.xml,main} -newer "$target/built" -print -quit
  ) ]]
}

build() {
  echo "Building the benchmarks." >&2
  rm -rf "${target:?}/lib" "$target/built"
  mkdir -p "$target"
  touch "$target/started"
  if ! (cd "$root" && mvn -B -q -Dquick -pl jmh -am package) >"$target/build.log" 2>&1 </dev/null; then
    tail -n 30 "$target/build.log" >&2
    exit 2
  fi
  mv "$target/started" "$target/built"
}

harness() {
  is_current || build
  local java=${JAVA_HOME:+$JAVA_HOME/bin/}java config=$root/native-config major name value
  major=$("$java" -version 2>&1 | sed -n 's/.* version "\([0-9]*\).*/\1/p')
  while ((major > 17)) && [[ ! -f $config/jdk-$major.options ]]; do major=$((major - 1)); done
  while IFS='=' read -r name value; do
    [[ -z $name || $name == '#'* ]] || export "$name=$value"
  done <"$config/environment"
  set -f
  # shellcheck disable=SC2086 # SHICA_OPTS holds several flags
  exec "$java" "@$config/jvm.options" "@$config/jdk-$major.options" --add-modules=jdk.incubator.vector ${SHICA_OPTS:-} \
    -Dshica.root="$root" -Dfile.encoding=UTF-8 -Djmh.ignoreLock=true -Djmh.blackhole.autoDetect=false \
    -cp "$target/classes:$target/lib/*" "$@"
}
