# Makes the start-up cache in the folder $cache, or else finds or makes one in the user's cache
# folder and sets $cache to that. The launcher reads this only while $cache does not exist.

if ! mkdir -p "$home/cache" 2>/dev/null || [ ! -w "$home/cache" ]; then
  # A cache fits the jars at one place, as they were when it was made.
  identity=$(ls -i "$jar" | cat - "$jar" | cksum)
  cache=${XDG_CACHE_HOME:-${HOME:-}/.cache}/quiver/${identity%% *}-$java_version
  [ -z "${XDG_CACHE_HOME:-}${HOME:-}" ] || mkdir -p "${cache%/*}" 2>/dev/null || true
fi

train() {
  step=$1
  shift
  "$java_home/bin/java" $flags "@$home/libexec/jit.flags" "$@" "-Dquiver.training=$step" -jar "$jar" \
    "$cache/data" </dev/null >>"$cache/log" 2>&1
}

if mkdir "$cache" 2>/dev/null; then
  [ ! -t 2 ] || echo "quiver: making the start-up cache, once..." >&2
  trap 'rm -rf "$cache"; exit 130' INT TERM HUP
  if mkdir "$cache/data" && train write &&
    train read "@$home/libexec/training.flags" "-XX:AOTCacheOutput=$cache/draft" && [ -f "$cache/draft" ]; then
    mv "$cache/draft" "$cache/quiver.aot"
  fi
  rm -rf "$cache/data"
  trap - INT TERM HUP
fi
