# Where the C library is.

const PACKAGE = dirname(@__DIR__)
const LIBRARY_NAME = Sys.iswindows() ? "latsize" : "liblatsize"

# Only the package that `make dist` writes has this file.
const ARTIFACTS = joinpath(PACKAGE, "Artifacts.toml")
isfile(ARTIFACTS) && include_dependency(ARTIFACTS)
const ARTIFACT = isfile(ARTIFACTS) ? Artifacts.artifact_hash("latsize", ARTIFACTS) : nothing

function find_library()::String
    haskey(ENV, "LATSIZE_LIBRARY") && return ENV["LATSIZE_LIBRARY"]
    folder = ARTIFACT === nothing ? joinpath(PACKAGE, "deps") : Artifacts.artifact_path(ARTIFACT)
    own = joinpath(folder, "$LIBRARY_NAME.$(Libdl.dlext)")
    return isfile(own) ? own : LIBRARY_NAME
end

"The version of the library."
version()::VersionNumber = VersionNumber(unsafe_string(latsize_version()))

"Chooses the library. It gives the reason why that cannot serve, or `nothing`."
function open_library()::Union{Nothing,String}
    global library = find_library()
    Libdl.dlopen(library; throw_error = false) === nothing && return "cannot load $library"
    found, needed = version(), VersionNumber(LATSIZE_VERSION_MAJOR, LATSIZE_VERSION_MINOR)
    return found.major == needed.major && found >= needed ? nothing : "needs latsize $needed, and $library is $found"
end

function __init__()
    fault = open_library()
    way_out = ARTIFACT === nothing ? "Pkg.build(\"LatSize\") with Rust or LATSIZE_ARCHIVE" : "Pkg.instantiate()"
    fault === nothing || @warn "LatSize $fault. Run $way_out, or name the library in LATSIZE_LIBRARY, and start Julia again."
    await_algebra()
    return nothing
end
