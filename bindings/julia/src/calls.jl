# Statuses as exceptions, and Julia functions as C callbacks.

"""
A failure. `status` is a constant of latsize.h, such as `LatSize.LATSIZE_LIMIT_REACHED`. After a reduction, `basis` is the
best one so far. After a question that reached its limit or was stopped, `progress` is `(; lower, upper, matrix)`.
"""
struct LatSizeError <: Exception
    status::Int32
    message::String
    basis::Union{Nothing,Matrix{Int64}}
    progress::Union{Nothing,NamedTuple}
end

LatSizeError(status::Integer, message::String, basis = nothing) = LatSizeError(status, message, basis, nothing)
Base.showerror(io::IO, failure::LatSizeError) = print(io, "latsize: ", failure.message)
message_of(status::Integer)::String = unsafe_string(latsize_status_message(status))

function check(status::Int32)::Nothing
    status == LATSIZE_OK || throw(LatSizeError(status, message_of(status)))
    return nothing
end

"""
    Unbounded([ray])

A maximiser throws it to say that h⋅x has no greatest value. With a `ray` along which h⋅x grows, the quick basis misses no
row of finite width.
"""
struct Unbounded <: Exception
    ray::Vector{Real}
    Unbounded(ray::Row = Real[]) = new(entries_of(ray))
end

"Holds a function at a fixed address. Keep it alive for as long as the library has its `context`."
mutable struct Relay
    callable::Any
end

context(relay::Relay)::Ptr{Cvoid} = pointer_from_objref(relay)

"Runs `work(callable)` for the library. An exception stops the library, and waits in its task."
function relayed(work::F, address::Ptr{Cvoid})::Cint where {F}
    try
        relay = unsafe_pointer_to_objref(address)::Relay
        return reenable_sigint(() -> work(relay.callable))
    catch exception
        task_local_storage(:latsize_exception, CapturedException(exception, catch_backtrace()))
        return 1
    end
end

"Throws what a callback threw. Its backtrace is shown as the cause."
@noinline function throw_again(captured::CapturedException)::Nothing
    try
        throw(captured)
    catch
        throw(captured.ex)
    end
end

"Calls the library, through which no Ctrl-C may unwind, and throws what a callback threw."
function guarded(work::F)::Int32 where {F}
    status = disable_sigint(work)
    if status == LATSIZE_STOPPED && haskey(task_local_storage(), :latsize_exception)
        throw_again(pop!(task_local_storage(), :latsize_exception))
    end
    return status
end

"Runs `call(error)`, and gives its failure, if it has one."
function failure_of(call::F)::Union{Nothing,LatSizeError} where {F}
    detail = Ref{latsize_error}()
    status = guarded(() -> call(detail))
    return status == LATSIZE_OK ? nothing : LatSizeError(status, message_of(detail))
end

address_of(detail::Base.RefValue{latsize_error})::Ptr{latsize_error} = Base.unsafe_convert(Ptr{latsize_error}, detail)

function message_of(detail::Base.RefValue{latsize_error})::String
    return GC.@preserve detail unsafe_string(Ptr{UInt8}(address_of(detail)) + fieldoffset(latsize_error, 2))
end

function checked(call::F)::Nothing where {F}
    failure = failure_of(call)
    return failure === nothing ? nothing : throw(failure)
end

converted(::Type{Cdouble}, value)::Cdouble = Float64(native(value))

function converted(::Type{latsize_ratio}, given)::latsize_ratio
    value = native(given)
    value isa Union{Integer,Rational} || throw(ArgumentError("the callback gave $value, which is not exact: say exact = false"))
    return latsize_ratio(numerator(value), denominator(value))
end

vector_at(h::Ptr{Int64}, dim::Csize_t)::Vector{Int64} = [unsafe_load(h, i) for i in 1:Int(dim)]

function relay_value(address::Ptr{Cvoid}, h::Ptr{Int64}, dim::Csize_t, out::Ptr{T})::Cint where {T}
    return relayed(address) do callable
        unsafe_store!(out, converted(T, callable(vector_at(h, dim))))
        0
    end
end

function relay_point(address::Ptr{Cvoid}, h::Ptr{Int64}, dim::Csize_t, out::Ptr{T})::Cint where {T}
    return relayed(address) do callable
        point, status = try
            entries_of(callable(vector_at(h, dim))), LATSIZE_OK
        catch thrown
            thrown isa Unbounded || rethrow()
            thrown.ray, LATSIZE_UNBOUNDED
        end
        has_no_ray = status == LATSIZE_UNBOUNDED && isempty(point)
        length(point) == dim || has_no_ray || throw(DimensionMismatch("the maximiser's point must have $dim entries"))
        foreach(((i, x),) -> unsafe_store!(out, converted(T, x), i), enumerate(point))
        status
    end
end

"The callable takes a vector and whether a subgradient is wanted. It gives the norm, and a subgradient or `nothing`."
function relay_real(address::Ptr{Cvoid}, x::Ptr{Cdouble}, ambient::Csize_t, norm::Ptr{Cdouble}, gradient::Ptr{Cdouble})::Cint
    return relayed(address) do callable
        value, slopes = callable(copy(unsafe_wrap(Array, x, Int(ambient))), gradient != C_NULL)
        unsafe_store!(norm, converted(Cdouble, value))
        if slopes !== nothing && gradient != C_NULL
            length(slopes) == ambient || throw(DimensionMismatch("the subgradient must have $ambient entries"))
            copyto!(unsafe_wrap(Array, gradient, Int(ambient)), slopes)
        end
        0
    end
end

real_callback()::Ptr{Cvoid} = @cfunction(relay_real, Cint, (Ptr{Cvoid}, Ptr{Cdouble}, Csize_t, Ptr{Cdouble}, Ptr{Cdouble}))

"The callable takes a result, and returns `false` to stop."
relay_result(address::Ptr{Cvoid}, result::Ptr{Cvoid})::Cint = relayed(callable -> callable(result) === false ? 1 : 0, address)

function value_callback(is_exact::Bool)::Ptr{Cvoid}
    is_exact && return @cfunction(relay_value, Cint, (Ptr{Cvoid}, Ptr{Int64}, Csize_t, Ptr{latsize_ratio}))
    return @cfunction(relay_value, Cint, (Ptr{Cvoid}, Ptr{Int64}, Csize_t, Ptr{Cdouble}))
end

function point_callback(is_exact::Bool)::Ptr{Cvoid}
    is_exact && return @cfunction(relay_point, Cint, (Ptr{Cvoid}, Ptr{Int64}, Csize_t, Ptr{latsize_ratio}))
    return @cfunction(relay_point, Cint, (Ptr{Cvoid}, Ptr{Int64}, Csize_t, Ptr{Cdouble}))
end

result_callback()::Ptr{Cvoid} = @cfunction(relay_result, Cint, (Ptr{Cvoid}, Ptr{Cvoid}))
