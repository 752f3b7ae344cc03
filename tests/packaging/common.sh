# What the tests of the packaging share. They source it after packaging/common.sh, and then stand in an empty folder.
# macOS has bash 3.2, where `set -e` ignores a false `[[ ]]`. So the scripts that run there follow each with `|| fail`.
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# A test of a way to install needs no speed from the library, so that may build without optimisation.
build_quickly() {
    export CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16
    export CARGO_PROFILE_DEV_DEBUG=false CARGO_INCREMENTAL=0
}

# Takes each folder with cargo or rustc off the path.
forget_rust() {
    local folder kept= IFS=:
    for folder in $PATH; do
        [[ -x $folder/cargo || -x $folder/rustc ]] || kept=$kept:$folder
    done
    PATH=${kept#:}
    hash -r
    ! command -v cargo || fail 'cargo is still on the path'
}
