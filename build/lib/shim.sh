# shellcheck shell=bash
# Builds the native shim into artifacts/native/BACKEND, where src/CtsFast/Shim.props finds it. Needs common.sh.

shim_path() {
    echo "${artifacts:?}/native/$1/libctsfast_lapack.so"
}

compile_shim() {
    local vendor=$1 folder=$2
    # A failed configuration stays in CMake's cache, even after the missing library is installed.
    rm -rf "$folder/cmake"
    cmake -S "${root:?}" -B "$folder/cmake" -DBLA_VENDOR="$vendor" -DCMAKE_EXPORT_COMPILE_COMMANDS=ON &&
        cmake --build "$folder/cmake" &&
        mv "$folder/cmake/libctsfast_lapack.so" "$folder/"
}

# build_shim openblas|reference|mkl: brings that shim up to date, installing what it needs where that is allowed.
build_shim() {
    local shim vendor packages=()
    shim=$(shim_path "$1")
    [[ -f $shim && -z $(find "$root/native" "$root/CMakeLists.txt" -cnewer "$shim") ]] && return
    case $1 in
        openblas) vendor=OpenBLAS packages=(libopenblas-pthread-dev) ;;
        reference) vendor=Generic packages=(liblapack-dev libblas-dev) ;;
        mkl) vendor=Intel10_64lp_seq ;;
        *) die "there is no backend '$1'. Use openblas, reference, mkl or managed." ;;
    esac

    local folder=${shim%/*}
    rm -f "$shim"
    mkdir -p "$folder"
    say "building the $1 shim"
    compile_shim "$vendor" "$folder" </dev/null >"$folder/build.log" 2>&1 && return
    packages+=(cmake make gcc libc6-dev)
    install_packages "${packages[@]}" && compile_shim "$vendor" "$folder" </dev/null >"$folder/build.log" 2>&1 && return
    say "cannot build the $1 shim. On Debian it needs ${packages[*]}; see $folder/build.log"
    return 1
}

# choose_backend BACKEND...: prints the first that builds, else "managed". CTSFAST_BUILD_LAPACK insists on one.
choose_backend() {
    local backend
    if [[ -n ${CTSFAST_BUILD_LAPACK:-} ]]; then
        [[ $CTSFAST_BUILD_LAPACK == managed ]] || build_shim "$CTSFAST_BUILD_LAPACK" || return
        echo "$CTSFAST_BUILD_LAPACK"
        return
    fi
    for backend; do
        if build_shim "$backend"; then
            echo "$backend"
            return
        fi
    done
    say "falling back to managed linear algebra, which is slower."
    echo managed
}
