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

"How to get a library. A package with artifacts has no build script, so it cannot serve a system that they leave out."
function way_out(has_artifacts::Bool, has_entry::Bool)::String
    has_artifacts && !has_entry && return "Name the library in LATSIZE_LIBRARY"
    command = has_artifacts ? "Pkg.instantiate()" : "Pkg.build(\"LatSize\") with Rust or LATSIZE_ARCHIVE"
    return "Run $command, or name the library in LATSIZE_LIBRARY"
end

function __init__()
    fault = open_library()
    fault === nothing || @warn "LatSize $fault. $(way_out(isfile(ARTIFACTS), ARTIFACT !== nothing)), and start Julia again."
    await_algebra()
    return nothing
end
