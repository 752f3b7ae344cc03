# The checks of Aqua.jl, written out so that the tests need no registry, and what else holds for the package as a whole.
using TOML

const FOLDER = pkgdir(LatSize)
const CHECKOUT = dirname(dirname(FOLDER))
const IS_IN_CHECKOUT = isfile(joinpath(CHECKOUT, "include", "latsize.h"))
const PROJECT = TOML.parsefile(joinpath(FOLDER, "Project.toml"))

"Whether a type, or one of its parameters, is declared by the package. A union must be so in each of its parts."
is_own(type::DataType)::Bool = parentmodule(type) === LatSize || any(is_own, type.parameters)
is_own(type::Union)::Bool = is_own(type.a) && is_own(type.b)
is_own(type::UnionAll)::Bool = is_own(type.body)
is_own(variable::TypeVar)::Bool = is_own(variable.ub)
is_own(_)::Bool = false

"The methods that the package adds to the functions and constructors of `Base`."
function extensions()::Set{Method}
    callables = (getfield(Base, name) for name in names(Base; all = true, imported = true) if isdefined(Base, name) && !Base.isdeprecated(Base, name))
    return Set(method for f in callables if f isa Union{Function,Type} for method in methods(f, LatSize))
end

"Runs code in a new Julia that has this one's packages. It gives what that prints, or fails if it does not end well."
function in_new_julia(code::String, flags::Cmd = ``; environment...)::String
    output = IOBuffer()
    command = `$(Base.julia_cmd()) --startup-file=no --project=$(Base.active_project()) $flags -e $code`
    run(pipeline(addenv(command, (String(name) => value for (name, value) in environment)...); stdout = output, stderr = output))
    return String(take!(output))
end

@testset "no method is ambiguous, or has a parameter that its arguments leave open" begin
    @test isempty(detect_ambiguities(LatSize; recursive = true))
    @test isempty(detect_unbound_args(LatSize; recursive = true))
end

@testset "no method is added for types that are all someone else's" begin
    @test which(show, (IO, LatSize.Sqrt)) in extensions()
    @test !is_own(Tuple{typeof(show),IO,NamedTuple{(:point, :value)}})
    @test isempty(filter(method -> !is_own(method.sig), extensions()))
end

@testset "each public name is defined and has its help" begin
    public = [names(LatSize)..., LatSize.CONSTRUCTORS..., LatSize.QUESTIONS..., LatSize.BATCHES..., LatSize.STATUSES...]
    @test all(name -> isdefined(LatSize, name), public)
    @test isempty(filter(name -> !haskey(Docs.meta(LatSize), Docs.Binding(LatSize, name)), public))
end

@testset "each status of the library is public" begin
    count = length(LatSize.STATUSES)
    @test [getfield(LatSize, name) for name in LatSize.STATUSES] == 0:(count - 1)
    @test LatSize.message_of(count - 1) != LatSize.message_of(count) == LatSize.message_of(-1)
end

@testset "each dependency is used and has a bound" begin
    @test all(name -> isdefined(LatSize, Symbol(name)), keys(PROJECT["deps"]))
    @test issetequal(keys(PROJECT["compat"]), ["julia", keys(PROJECT["deps"])..., keys(PROJECT["extras"])...])
    @test issetequal(keys(PROJECT["extras"]), Iterators.flatten(values(PROJECT["targets"])))
    @test PROJECT["compat"]["julia"] == "1.10"
end

@testset "the package has its README and its licences" begin
    @test isfile(joinpath(FOLDER, "README.md"))
    for name in ("LICENSE-APACHE", "LICENSE-MIT")
        @test isfile(joinpath(FOLDER, name))
        if IS_IN_CHECKOUT
            @test read(joinpath(FOLDER, name)) == read(joinpath(CHECKOUT, name))
        end
    end
end

@testset "a package that depends on this one precompiles, with no task left running" begin
    mktempdir() do folder
        write(joinpath(folder, "Dependent.jl"), "module Dependent; using LatSize; const WIDTHS = cube_size([0 0; 1 0; 2 3]).widths; end")
        code = """
            push!(LOAD_PATH, $(repr(folder)))
            pushfirst!(DEPOT_PATH, $(repr(folder)))
            using Dependent
            print(Dependent.WIDTHS == [2, 2], " ", isdir(joinpath(DEPOT_PATH[1], "compiled")))
            """
        # Precompilation does not end while a task or a timer is open.
        @test endswith(in_new_julia(code), "true true")
    end
end

@testset "Nemo may be loaded first, and by a package that depends on both" begin
    mktempdir() do folder
        write(joinpath(folder, "Dependent.jl"), """
            module Dependent
            import AbstractAlgebra, LatSize
            widths() = LatSize.cube_size(AbstractAlgebra.Table(AbstractAlgebra.Whole.([0 0; 1 0; 2 3]))).widths
            precompile(widths, ())
            end
            """)
        code = """
            push!(LOAD_PATH, $(repr(folder)), $(repr(STAND_IN)))
            pushfirst!(DEPOT_PATH, $(repr(folder)))
            import AbstractAlgebra, Dependent
            print(Dependent.widths() == [2, 2])
            """
        @test endswith(in_new_julia(code), "true")
    end
end

@testset "a first call compiles nothing of the package" begin
    code = """
        using LatSize
        cube_size([0 0; 1 0; 2 3])
        LatSize.width(LatSize.from_points([0 0; 1 0; 2 3]))
        LatSize.closest(LatSize.from_cell([4 0; 1001 3]), [2.5, 2])
        LatSize.closest(LatSize.from_cell([4 0; 1001 3]), (2.5, 2.0))
        LatSize.integer_maximum(LatSize.from_constraints([6 11], -Inf, 50), [5, 9])
        own(x) = x + 1
        Base.invokelatest(own, 1)
        """
    compiled = split(in_new_julia(code, `--trace-compile=stderr`), '\n')
    @test any(contains("own"), compiled)
    # Julia keeps no machine code while it measures coverage.
    @test isempty(filter(contains(r"^precompile\(Tuple\{typeof\(LatSize"), compiled)) skip = Base.JLOptions().code_coverage != 0
end

@testset "the package is added by a relative path, or says what to do" begin
    # The Cargo of this test is a shell script that builds nothing.
    IS_IN_CHECKOUT && Sys.isunix() && Sys.which("git") !== nothing && mktempdir() do folder
        package, registry, archive, bin = (mkpath(joinpath(folder, part)) for part in ("origin/bindings/julia", "depot/registries/Empty", "archive/lib", "bin"))
        foreach(part -> cp(joinpath(FOLDER, part), joinpath(package, part)), ("Project.toml", "src"))
        cp(joinpath(FOLDER, "deps", "build.jl"), joinpath(mkpath(joinpath(package, "deps")), "build.jl"))
        git = `git -C $folder/origin -c user.name=test -c user.email=test@example.org -c commit.gpgsign=false`
        foreach(words -> run(`$git $words`), (`init -q -b main`, `add -A`, `commit -qm package`))
        write(joinpath(registry, "Registry.toml"), "name = \"Empty\"\nuuid = \"23338594-aafe-5451-b93e-139f81909107\"\nrepo = \"\"\n[packages]\n")
        file = "liblatsize." * LatSize.Libdl.dlext
        touch(joinpath(archive, file))
        write(joinpath(bin, "cargo"), "#!/bin/sh\nfor target; do :; done\nmkdir -p \"\$target/release\" && touch \"\$target/release/$file\"\n")
        chmod(joinpath(bin, "cargo"), 0o755)
        code = """
            using Pkg
            cd($(repr(folder)))
            pushfirst!(DEPOT_PATH, abspath("depot"))
            function added(path)
                rm("depot/packages"; recursive = true, force = true)
                Pkg.activate("new"; io = devnull)
                Pkg.add(; path, subdir = "bindings/julia", io = devnull)
                return isfile(joinpath(only(readdir("depot/packages/LatSize"; join = true)), "deps", "$file"))
            end
            println("refused: ", try added("origin") catch failure contains(failure.msg, "added by a relative path") end)
            println("absolute: ", added(abspath("origin")))
            println("archive: ", withenv(() -> added("origin"), "LATSIZE_ARCHIVE" => abspath("archive")))
            """
        environment = (JULIA_LOAD_PATH = "@:@stdlib", JULIA_PKG_SERVER = "", JULIA_PKG_PRECOMPILE_AUTO = "0", PATH = "$bin:$(ENV["PATH"])")
        printed = in_new_julia(code; LATSIZE_LIBRARY = nothing, LATSIZE_ARCHIVE = nothing, environment...)
        @test all(case -> contains(printed, "$case: true"), ("refused", "absolute", "archive"))
    end
end

@testset "a missing library is named, with the way out" begin
    @test contains(in_new_julia("using LatSize"; LATSIZE_LIBRARY = "no-such-library"), r"cannot load no-such-library.*LATSIZE_LIBRARY")
    @test contains(LatSize.way_out(false, false), "Pkg.build") && contains(LatSize.way_out(true, true), "Pkg.instantiate")
    @test LatSize.way_out(true, false) == "Name the library in LATSIZE_LIBRARY"
end
