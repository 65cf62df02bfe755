# shellcheck shell=bash
# What every script shares: paths, messages, system packages, the SDK and the build lock. Expects $root.

artifacts=${root:?}/artifacts
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_CLI_UI_LANGUAGE=en TESTINGPLATFORM_TELEMETRY_OPTOUT=1
export DOTNET_GENERATE_ASPNET_CERTIFICATE=false MSBUILDTERMINALLOGGER=off

say() {
    printf 'ctsfast build: %s\n' "$*" >&2
}

die() {
    say "$*"
    exit 1
}

have() {
    command -v "$1" >/dev/null
}

# quietly COMMAND...: runs it away from stdin and stdout, and shows its output on stderr only when it fails.
quietly() {
    local log status=0
    log=$(mktemp)
    "$@" </dev/null >"$log" 2>&1 || status=$?
    ((status == 0)) || cat "$log" >&2
    rm -f "$log"
    return "$status"
}

# locked COMMAND...: one build at a time in a checkout. The lock is closed for the command, or the compiler server,
# which outlives it, would hold it.
locked() {
    { mkdir -p "$artifacts" && touch "$artifacts/.lock"; } 2>/dev/null ||
        die "cannot write to $artifacts. Build in a copy of the checkout that you own."
    (
        if have flock; then flock 9; fi
        "$@" 9>&-
    ) 9>"$artifacts/.lock"
}

# install_packages NAME...: installs Debian packages. Fails, without asking for a password, where that is not allowed.
install_packages() {
    local as_root=()
    [[ -z ${CTSFAST_NO_INSTALL:-} ]] && have apt-get || return 1
    if ((EUID != 0)); then
        have sudo && sudo -n true 2>/dev/null || return 1
        as_root=(sudo -n)
    fi
    local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -y -o DPkg::Lock::Timeout=300)
    say "installing $*"
    "${apt[@]}" install --no-install-recommends "$@" </dev/null >/dev/null 2>&1 && return
    quietly "${apt[@]}" update
    quietly "${apt[@]}" install --no-install-recommends "$@"
}

# require_commands NAME...: each must be a command, and the Debian package that provides it.
require_commands() {
    local name missing=()
    for name; do
        have "$name" || missing+=("$name")
    done
    ((${#missing[@]} == 0)) || install_packages "${missing[@]}" || die "install ${missing[*]}, then run this again."
}

has_sdk() {
    "$1" --list-sdks 2>/dev/null | grep '^10\.' >/dev/null
}

# Puts a .NET 10 SDK on the PATH.
require_dotnet() {
    local folder
    if [[ ! -w ${DOTNET_CLI_HOME:-${HOME:-}} ]]; then
        mkdir -p "$artifacts/home" 2>/dev/null && export HOME=$artifacts/home DOTNET_CLI_HOME=$artifacts/home
    fi
    has_sdk dotnet && return
    for folder in "${DOTNET_ROOT:-}" "${HOME:-}/.dotnet" /usr/share/dotnet /usr/lib/dotnet /usr/local/share/dotnet; do
        if [[ -n $folder ]] && has_sdk "$folder/dotnet"; then
            export DOTNET_ROOT=$folder PATH=$folder:$PATH
            return
        fi
    done
    { install_packages dotnet-sdk-10.0 && has_sdk dotnet; } ||
        die "install the .NET 10 SDK (https://dotnet.microsoft.com/download), then run this again."
}

# The runtime identifier of this machine, such as linux-x64.
runtime_identifier() {
    local system=linux processor
    [[ $OSTYPE == linux-musl* ]] && system=linux-musl
    [[ $OSTYPE == darwin* ]] && system=osx
    case $(uname -m) in
        x86_64) processor=x64 ;;
        aarch64) processor=arm64 ;;
        *) processor=$(uname -m) ;;
    esac
    echo "$system-$processor"
}

# build_project PROJECT [ARGUMENT...]: a Release build into artifacts/bin.
build_project() {
    say "building ${1##*/}"
    locked quietly dotnet build "$@" -c Release -v quiet || die "${1##*/} does not build."
}
