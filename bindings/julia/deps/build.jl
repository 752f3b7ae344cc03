# Puts the library into this folder, from the unpacked archive that LATSIZE_ARCHIVE names, or else by Cargo.
# With neither, the package looks for an installed one.
using LibGit2
using Libdl
using Pkg

const UUID = Base.UUID("85c67864-230e-4b74-8ded-d6288ef05c75")
const FILE = (Sys.iswindows() ? "latsize." : "liblatsize.") * Libdl.dlext
const WAY_OUT = "Add LatSize by a git URL or by `path = abspath(...)`, or set LATSIZE_ARCHIVE or LATSIZE_LIBRARY."

"The commit that a branch, a tag or a hash names in a fresh clone."
function commit_of(clone::GitRepo, revision::String)::LibGit2.GitHash
    is_branch = LibGit2.lookup_branch(clone, "origin/$revision", true) !== nothing
    return LibGit2.revparseid(clone, (is_branch ? "origin/$revision" : revision) * "^{commit}")
end

"""
Clones the repository that the package was added from, since Pkg copies only the package's own folder.

A branch may have moved since the manifest was written. So it takes the newest commit in which that folder is as Pkg has it.
"""
function clone_source(folder::String)::Nothing
    package = Pkg.dependencies()[UUID]
    package.is_tracking_repo || error("The package is not in a checkout, and has no repository. $WAY_OUT")
    # A build runs in a temporary environment, and Pkg takes a relative path to start there.
    is_lost = isabspath(package.git_source) && !isdir(package.git_source)
    is_lost && error("The package was added by a relative path, which a build cannot follow, or its repository has moved. $WAY_OUT")
    LibGit2.with(LibGit2.clone(package.git_source, folder)) do clone
        history = LibGit2.with(LibGit2.GitRevWalker(clone)) do walker
            LibGit2.map((commit, _) -> string(commit), walker; oid = commit_of(clone, package.git_revision), by = LibGit2.Consts.SORT_TOPOLOGICAL)
        end
        place = findfirst(commit -> package_tree(clone, commit) == package.tree_hash, history)
        place === nothing && error("$(package.git_revision) of $(package.git_source) no longer has this package. $WAY_OUT")
        LibGit2.checkout!(clone, history[place])
    end
    return nothing
end

"The hash of the package's folder in a commit, or `nothing` if the commit has none."
function package_tree(clone::GitRepo, commit::String)::Union{Nothing,String}
    try
        return string(LibGit2.revparseid(clone, "$commit:bindings/julia"))
    catch failure
        failure isa LibGit2.GitError && failure.code == LibGit2.Error.ENOTFOUND || rethrow()
        return nothing
    end
end

function build(source::String)::Nothing
    manifest, target = joinpath(source, "Cargo.toml"), joinpath(source, "target")
    run(`cargo build --locked --release --lib --no-default-features --manifest-path $manifest --target-dir $target`)
    cp(joinpath(target, "release", FILE), joinpath(@__DIR__, FILE); force = true)
    return nothing
end

function take(archive::String)::Nothing
    library = joinpath(archive, Sys.iswindows() ? "bin" : "lib", FILE)
    isfile(library) || error("LATSIZE_ARCHIVE is not an unpacked archive for this system: there is no $library")
    cp(realpath(library), joinpath(@__DIR__, FILE); force = true)
    return nothing
end

checkout = dirname(dirname(dirname(@__DIR__)))
if haskey(ENV, "LATSIZE_ARCHIVE")
    take(expanduser(ENV["LATSIZE_ARCHIVE"]))
elseif haskey(ENV, "LATSIZE_LIBRARY") || isnothing(Sys.which("cargo"))
    @info "LatSize builds nothing, and will use LATSIZE_LIBRARY or the system's liblatsize"
elseif isfile(joinpath(checkout, "include", "latsize.h"))
    build(checkout)
else
    mktempdir() do scratch
        clone_source(scratch)
        build(scratch)
    end
end
