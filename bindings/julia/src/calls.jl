# Statuses as exceptions, and Julia functions as C callbacks.

"A failure. `status` is a `LATSIZE_` constant. After a reduction, `basis` is the best one so far."
struct LatSizeError <: Exception
    status::Int32
    message::String
    basis::Union{Nothing,Matrix{Int64}}
end

Base.showerror(io::IO, failure::LatSizeError) = print(io, "latsize: ", failure.message)

"Holds a function at a fixed address. Keep it alive for as long as the library has its `context`."
mutable struct Relay
    const callable::Any
end

context(relay::Relay)::Ptr{Cvoid} = pointer_from_objref(relay)

"Runs `work(callable)` for the library. An exception stops the library, and waits in its task."
function relayed(work, address::Ptr{Cvoid})::Cint
    try
        relay = unsafe_pointer_to_objref(address)::Relay
        return reenable_sigint(() -> work(relay.callable))
    catch exception
        task_local_storage(:latsize_exception, exception)
        return 1
    end
end

"Calls the library, through which no Ctrl-C may unwind, and throws what a callback threw."
function guarded(work)::Int32
    status = disable_sigint(work)
    storage = task_local_storage()
    haskey(storage, :latsize_exception) && throw(pop!(storage, :latsize_exception))
    return status
end

"Calls a function whose last argument is a `latsize_error`."
function checked(f, arguments...; allowed::Integer = LATSIZE_OK)::Nothing
    detail = Ref{latsize_error}()
    status = guarded(() -> f(arguments..., detail))
    status in (LATSIZE_OK, allowed) && return nothing
    bytes = collect(detail[].message)
    throw(LatSizeError(status, String(bytes[1:(findfirst(iszero, bytes) - 1)]), nothing))
end

vector_at(h::Ptr{Int64}, dim::Csize_t)::Vector{Int64} = [unsafe_load(h, i) for i in 1:Int(dim)]

function relay_double(address::Ptr{Cvoid}, h::Ptr{Int64}, dim::Csize_t, out::Ptr{Cdouble})::Cint
    return relayed(address) do callable
        unsafe_store!(out, Float64(callable(vector_at(h, dim))))
        0
    end
end

function relay_exact(address::Ptr{Cvoid}, h::Ptr{Int64}, dim::Csize_t, out::Ptr{latsize_ratio})::Cint
    return relayed(address) do callable
        value = callable(vector_at(h, dim))
        value isa Exact || throw(ArgumentError("the norm gave $value, which is not exact: say exact = false"))
        unsafe_store!(out, latsize_ratio(numerator(value), denominator(value)))
        0
    end
end

double_callback()::Ptr{Cvoid} = @cfunction(relay_double, Cint, (Ptr{Cvoid}, Ptr{Int64}, Csize_t, Ptr{Cdouble}))
exact_callback()::Ptr{Cvoid} = @cfunction(relay_exact, Cint, (Ptr{Cvoid}, Ptr{Int64}, Csize_t, Ptr{latsize_ratio}))
