#!/bin/sh
# Usage: install-packages.sh GROUP...
# Installs the Debian packages of packages.txt that the groups lack. With NO_INSTALL=1, or without apt, it names them
# and fails.
set -eu
here=$(dirname "$0")

found() {
  case $1 in
    command) command -v "$2" >/dev/null ;;
    coq) coqtop -q -batch -load-vernac-object "$2" >/dev/null 2>&1 ||
      rocq repl -q -batch -require "$2" >/dev/null 2>&1 ;;
    katex) [ -e "${KATEX_DIR:-/usr/share/javascript/katex}/$2" ] ;;
    tex) kpsewhich "$2" >/dev/null 2>&1 ;;
    python) "$here/python.sh" "$2" -c '' 2>/dev/null ;;
    header) printf '#if !__has_include(<%s>)\n#error\n#endif\n' "$2" |
      ${CXX:-c++} ${CXXFLAGS:-} -x c++ -E - >/dev/null 2>&1 ;;
    libc++) printf '#include <%s>\nint main() {}\n' "$2" | clang++ -stdlib=libc++ -x c++ -o /dev/null - 2>/dev/null ;;
  esac
}

missing_from() {
  while read -r group package _ probe alternatives; do
    case " $* " in *" $group "*) ;; *) continue ;; esac
    for alternative in $alternatives; do
      if found "$probe" "$alternative"; then continue 2; fi
    done
    printf ' %s' "$package"
  done <"$here/packages.txt"
}

formulas() {
  while read -r _ package formula _; do
    case "$missing " in *" $package "*) [ "$formula" = - ] || printf ' %s' "$formula" ;; esac
  done <"$here/packages.txt"
}

stop() {
  echo "$1" >&2
  exit 2
}

found command "$(echo "${CXX:-c++}" | cut -d' ' -f1)" || stop "No C++ compiler found: install g++, or set CXX."
missing=$(missing_from "$@")
[ -n "$missing" ] || exit 0
[ "${NO_INSTALL:-0}" = 0 ] || stop "Missing Debian packages (NO_INSTALL is set, so none is installed):$missing"
found command apt-get || stop "There is no apt-get here. With Homebrew (not tried on a Mac): brew install$(formulas)
Random123 is only headers, Jinja2, markdown-it-py and mdit-py-plugins come from pip, and KaTeX from npm (set KATEX_DIR).
Missing packages, by their Debian names:$missing"
sudo=
if [ "$(id -u)" != 0 ]; then
  found command sudo || stop "Missing Debian packages (there is no sudo here; install them as root):$missing"
  sudo=sudo
fi
echo "Installing Debian packages:$missing"
$sudo apt-get update -qq || echo "Some package lists could not be updated; trying those at hand." >&2
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -o DPkg::Lock::Timeout=600 -y -qq \
  --no-remove --no-install-recommends $missing </dev/null
missing=$(missing_from "$@")
[ -z "$missing" ] || stop "Installed, but still not found:$missing"
