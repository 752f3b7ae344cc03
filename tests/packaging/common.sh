# What the tests of the packaging share. They source it after packaging/common.sh, and then stand in an empty folder.
# macOS has bash 3.2, where `set -e` ignores a false `[[ ]]`. So the scripts that run there follow each with `|| fail`.
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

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
