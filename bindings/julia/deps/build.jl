# Puts the library into this folder, from the unpacked archive that LATSIZE_ARCHIVE names, or else by Cargo.
# With neither, the package looks for an installed one.
using Libdl

const PACKAGE = dirname(@__DIR__)
const UUID = Base.UUID("85c67864-230e-4b74-8ded-d6288ef05c75")
const FILE = (Sys.iswindows() ? "latsize." : "liblatsize.") * Libdl.dlext

git(clone::String, arguments::Cmd; input::String = "")::Vector{String} =
    readlines(pipeline(ignorestatus(`git --git-dir=$clone $arguments`); stdin = IOBuffer(input), stderr = devnull))

"Pkg copies only this subfolder, and names it after its tree. Its clone has the rest: the newest commit with that tree."
function unpack_source(into::String)::Bool
    for clones in filter(isdir, joinpath.(DEPOT_PATH, "clones")), clone in readdir(clones; join = true)
        commits = git(clone, `rev-list --all --max-count=20000`)
        trees = git(clone, `cat-file --batch-check`; input = join(commit * ":bindings/julia\n" for commit in commits))
        for (commit, line) in zip(commits, trees)
            name, kind = split(line)
            kind == "tree" && Base.version_slug(UUID, Base.SHA1(String(name))) == basename(PACKAGE) || continue
            run(pipeline(`git --git-dir=$clone archive $commit`, `tar -x -f - -C $into`))
            return true
        end
    end
    return false
end

function build(source::String, target::String)::Nothing
    manifest = joinpath(source, "Cargo.toml")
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

mktempdir() do scratch
    checkout = dirname(dirname(PACKAGE))
    if haskey(ENV, "LATSIZE_ARCHIVE")
        take(expanduser(ENV["LATSIZE_ARCHIVE"]))
    elseif haskey(ENV, "LATSIZE_LIBRARY") || isnothing(Sys.which("cargo"))
        @info "LatSize builds nothing, and will use LATSIZE_LIBRARY or the system's liblatsize"
    elseif isfile(joinpath(checkout, "include", "latsize.h"))
        build(checkout, joinpath(checkout, "target"))
    elseif unpack_source(scratch)
        build(scratch, joinpath(scratch, "target"))
    else
        error("the source of latsize is not among Pkg's clones: install the C library, and set LATSIZE_LIBRARY")
    end
end
