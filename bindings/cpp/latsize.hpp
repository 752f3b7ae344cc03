// latsize for C++17. latsize.h describes each body and question in full.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// A matrix goes in as a range of ranges, such as std::vector<std::array<int, 3>>, or as anything with
// rows(), cols() and (i, j), such as an Eigen matrix. Its entries are integers, floats, doubles, Ratio
// or text. A failure is an Error, or std::bad_alloc. An exception from a callback stops the computation
// and is thrown again.
#ifndef LATSIZE_HPP
#define LATSIZE_HPP

#include <array>
#include <cstdint>
#include <exception>
#include <iterator>
#include <latsize.h>
#include <memory>
#include <optional>
#include <ostream>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace latsize {

using Ratio = latsize_ratio;
using Vector = std::vector<std::int64_t>;
using Matrix = std::vector<Vector>;

class Error : public std::runtime_error {
  public:
    Error(latsize_status cause, const std::string &message, std::int64_t bad_row = -1)
        : std::runtime_error(message), status(cause), row(bad_row) {}
    latsize_status status;
    /// The input row at fault, from 0, or -1.
    std::int64_t row;
    /// After a reduction, the best basis so far. With LATSIZE_ZERO_NORM its first row has norm 0.
    Matrix basis;
};

/// A number of any length.
struct Number {
    /// "-3", "7/3", "sqrt(2)" or "1.5".
    std::string text;
    /// Set if it is exact and fits.
    std::optional<Ratio> ratio;
    /// Set unless it is too large.
    std::optional<double> rounded;
};

inline std::ostream &operator<<(std::ostream &out, const Number &number) { return out << number.text; }

using Numbers = std::vector<Number>;
using Rows = std::vector<Numbers>;

/// x -> matrix * x + shift.
struct Map { Rows matrix; Numbers shift; };
struct Basis { Rows matrix; Numbers norms; Rows cell; };
struct Minima { Numbers norms; Rows vectors; };
struct SmallestBox { Numbers widths, minima; Map map, inverse; };
struct Width { Number width; Rows directions; };
/// `size` is empty if the search spent its limit. `map` attains `upper`.
struct Size { std::optional<Number> size; Number lower, upper; Map map, inverse; };
struct CubeSize { Matrix matrix; Vector shift, widths; };

struct Options {
    latsize_method method = LATSIZE_METHOD_DEFAULT;
    std::uint64_t max_calls = 0;
    Matrix start;
};

template <class Value> struct Reduction {
    Matrix basis, minima_vectors;
    std::vector<Value> norms, minima;
    std::uint64_t calls = 0, iterations = 0;
};

namespace detail {

/// Callbacks run on the calling thread, so this is where their exception waits for the call to end.
inline thread_local std::exception_ptr pending;

template <class Work> int guarded(Work &&work) noexcept {
    try {
        return work();
    } catch (...) {
        pending = std::current_exception();
        return 1;
    }
}

inline void check(latsize_status status, const latsize_error *detail = nullptr, Matrix basis = {}) {
    if (pending) std::rethrow_exception(std::exchange(pending, nullptr));
    if (status == LATSIZE_OK) return;
    if (status == LATSIZE_OUT_OF_MEMORY) throw std::bad_alloc();
    Error error(status, detail ? detail->message : latsize_status_message(status), detail ? detail->row : -1);
    error.basis = std::move(basis);
    throw error;
}

template <class T> std::int64_t word(T x) {
    static_assert(std::is_integral_v<T> && sizeof(T) <= 8, "this takes integers of at most 64 bits");
    if constexpr (std::is_unsigned_v<T> && sizeof(T) == 8)
        if (x >> 63) check(LATSIZE_OVERFLOW);
    return static_cast<std::int64_t>(x);
}

template <class T> auto entry(const T &x) {
    static_assert(!std::is_same_v<T, long double>, "a long double would be rounded: pass a double or text");
    if constexpr (std::is_integral_v<T>) return word(x);
    else if constexpr (std::is_floating_point_v<T>) return static_cast<double>(x);
    else if constexpr (std::is_same_v<T, Ratio>) return x;
    else if constexpr (std::is_same_v<T, Number>) return x.text;
    else return std::string(x);
}

/// A matrix, row by row, as the C interface takes it.
template <class T> struct Flat {
    static constexpr latsize_number_type type = std::is_same_v<T, std::int64_t> ? LATSIZE_INT64
                                                : std::is_same_v<T, double>     ? LATSIZE_DOUBLE
                                                : std::is_same_v<T, Ratio>      ? LATSIZE_RATIO
                                                                                : LATSIZE_TEXT;
    std::vector<T> entries;
    std::size_t rows = 0, width = 0;
    std::vector<const char *> texts;

    const void *data() {
        if constexpr (type == LATSIZE_TEXT) {
            texts.clear();
            for (const std::string &text : entries) texts.push_back(text.find('\0') == text.npos ? text.c_str() : "\\0");
            return texts.data();
        } else {
            return entries.data();
        }
    }
};

template <class M, class = void> inline constexpr bool is_indexed = false;
template <class M> inline constexpr bool is_indexed<M, std::void_t<decltype(std::declval<M>().cols())>> = true;

template <class M> auto flatten(const M &matrix) {
    if constexpr (is_indexed<M>) {
        Flat<decltype(entry(matrix(0, 0)))> flat;
        flat.rows = static_cast<std::size_t>(matrix.rows()), flat.width = static_cast<std::size_t>(matrix.cols());
        for (decltype(matrix.rows()) i = 0; i < matrix.rows(); i++)
            for (decltype(matrix.cols()) j = 0; j < matrix.cols(); j++) flat.entries.push_back(entry(matrix(i, j)));
        if (flat.rows == 0) check(LATSIZE_NO_POINTS);
        return flat;
    } else {
        Flat<decltype(entry(*std::begin(*std::begin(matrix))))> flat;
        for (const auto &row : matrix) {
            for (const auto &x : row) flat.entries.push_back(entry(x));
            if (++flat.rows == 1) flat.width = flat.entries.size();
            if (flat.entries.size() != flat.rows * flat.width)
                throw Error(LATSIZE_INVALID_ARGUMENT, "row " + std::to_string(flat.rows) + " differs in length from row 1", word(flat.rows - 1));
        }
        if (flat.rows == 0) check(LATSIZE_NO_POINTS);
        return flat;
    }
}

template <class M> auto flatten_integers(const M &matrix) {
    auto flat = flatten(matrix);
    static_assert(decltype(flat)::type == LATSIZE_INT64, "this takes integers: use a Body for other numbers");
    return flat;
}

template <class T> std::vector<std::vector<T>> split(const T *entries, std::size_t rows, std::size_t width) {
    std::vector<std::vector<T>> matrix;
    for (std::size_t i = 0; i < rows; i++) matrix.emplace_back(entries + i * width, entries + (i + 1) * width);
    return matrix;
}

inline Numbers numbers(const latsize_result *result, latsize_part part) {
    Numbers all(latsize_result_count(result, part));
    for (std::size_t i = 0, length = 0; i < all.size(); i++) {
        Ratio ratio;
        double rounded;
        if (latsize_result_ratio(result, part, i, &ratio) == LATSIZE_OK) all[i].ratio = ratio;
        if (latsize_result_double(result, part, i, &rounded) == LATSIZE_OK) all[i].rounded = rounded;
        latsize_result_text(result, part, i, nullptr, 0, &length);
        all[i].text.resize(length);
        check(latsize_result_text(result, part, i, all[i].text.data(), length + 1, nullptr));
    }
    return all;
}

/// The result of `question(&result, &error)`.
class Answer {
  public:
    template <class Question> Answer(std::size_t dim, Question question) : dim_(dim) {
        latsize_result *result = nullptr;
        latsize_error error;
        latsize_status status = question(&result, &error);
        result_.reset(result);
        // A size that is not proved is still an answer: it has bounds and a map.
        check(latsize_result_count(result, LATSIZE_SHIFT) ? LATSIZE_OK : status, &error);
    }
    Numbers list(latsize_part part) const { return numbers(result_.get(), part); }
    Rows rows(latsize_part part) const {
        Numbers all = list(part);
        return part == LATSIZE_CELL ? split(all.data(), all.empty() ? 0 : dim_, all.size() / dim_) : split(all.data(), all.size() / dim_, dim_);
    }
    Map map() const { return {rows(LATSIZE_MATRIX), list(LATSIZE_SHIFT)}; }
    Map inverse() const { return {rows(LATSIZE_INVERSE_MATRIX), list(LATSIZE_INVERSE_SHIFT)}; }
    Size size() const {
        Numbers proved = list(LATSIZE_VALUES), bounds = list(LATSIZE_BOUNDS);
        return {proved.empty() ? std::nullopt : std::optional(proved[0]), bounds[0], bounds[1], map(), inverse()};
    }

  private:
    std::size_t dim_;
    std::unique_ptr<latsize_result, void (*)(latsize_result *)> result_{nullptr, latsize_result_free};
};

template <class Function, class Value> int relay(void *function, const std::int64_t *h, std::size_t dim, Value *out) {
    return guarded([&] {
        auto value = (*static_cast<Function *>(function))(Vector(h, h + dim));
        if constexpr (std::is_same_v<Value, double>) *out = static_cast<double>(value);
        else if constexpr (std::is_same_v<decltype(value), Ratio>) *out = value;
        else *out = {word(value), 1};
        return 0;
    });
}

} // namespace detail

/// A Minkowski basis under `norm(const Vector &)`. It is exact if the norm gives an integer or a Ratio.
template <class Norm> auto reduce(std::size_t dim, Norm &&norm, const Options &options = {}) {
    auto call = [&](const Vector &h) { return norm(h); };
    using Value = std::conditional_t<std::is_floating_point_v<decltype(call({}))>, double, Ratio>;
    auto start = options.start.empty() ? detail::Flat<std::int64_t>{} : detail::flatten(options.start);
    if (start.rows > 0 && start.width != dim) throw Error(LATSIZE_INVALID_ARGUMENT, "the rows of the start must have dim entries");
    latsize_options settings{};
    settings.size = sizeof settings, settings.method = options.method, settings.max_calls = options.max_calls;
    settings.start = start.rows > 0 ? start.entries.data() : nullptr, settings.rank = start.rows;
    std::int64_t basis[16 * 64] = {}, vectors[16 * 64];
    Value norms[16], minima[16];
    latsize_report report{};
    report.size = sizeof report, report.minima_vectors = vectors;
    latsize_status status;
    if constexpr (std::is_same_v<Value, double>) {
        report.minima = minima;
        status = latsize_reduce(dim, detail::relay<decltype(call), Value>, &call, &settings, basis, norms, &report);
    } else {
        report.exact_minima = minima;
        status = latsize_reduce_exact(dim, detail::relay<decltype(call), Value>, &call, &settings, basis, norms, &report);
    }
    std::size_t rank = report.calls == 0 ? 0 : start.rows > 0 ? start.rows : dim;
    Matrix rows = detail::split(basis, rank, dim);
    if (status != LATSIZE_OK) detail::check(status, nullptr, rows);
    return Reduction<Value>{rows, detail::split(vectors, rank, dim), {norms, norms + rank}, {minima, minima + rank}, report.calls, report.iterations};
}

/// The smallest box of integer points.
template <class M> CubeSize cube_size(const M &points) {
    auto flat = detail::flatten_integers(points);
    std::int64_t matrix[16 * 16], shift[16], widths[16];
    detail::check(latsize_cube_size(flat.width, flat.entries.data(), flat.rows, matrix, shift, widths));
    return {detail::split(matrix, flat.width, flat.width), {shift, shift + flat.width}, {widths, widths + flat.width}};
}

/// The least degree of a Laurent polynomial with these exponent vectors.
template <class M> Size least_degree(const M &exponents, latsize_degree degree = LATSIZE_DEGREE_PARTIAL, std::uint64_t limit = 0) {
    auto flat = detail::flatten_integers(exponents);
    auto question = [&](auto... out) { return latsize_least_degree(flat.width, flat.entries.data(), flat.rows, degree, limit, out...); };
    return detail::Answer(flat.width, question).size();
}

/// A convex body, a unit ball or a lattice. Copies share it, and the last one frees it.
class Body {
  public:
    template <class M> static Body from_points(const M &points) { return of_rows(points, 0, latsize_body_from_points); }
    template <class M> static Body from_ball_vertices(const M &points) { return of_rows(points, 0, latsize_body_from_ball_vertices); }
    template <class M> static Body from_ball_inequalities(const M &rows) { return of_rows(rows, 1, latsize_body_from_ball_inequalities); }
    /// Rows (b, a) say b + a . x >= 0, and the first `equations` of them b + a . x = 0.
    template <class M> static Body from_inequalities(const M &rows, std::size_t equations = 0) {
        return of_rows(rows, 1, [&](auto dim, auto type, auto data, auto count, auto... out) {
            return latsize_body_from_inequalities(dim, type, data, count, equations, out...);
        });
    }
    template <class M> static Body from_cell(const M &rows, latsize_cell_norm norm = LATSIZE_NORM_EUCLIDEAN) {
        return of_rows(rows, 0, [&](auto ambient, auto type, auto data, auto count, auto... out) {
            return latsize_body_from_cell(count, type, data, ambient, norm, out...);
        });
    }
    template <class M> static Body from_gram(const M &gram) {
        return of_rows(gram, 0, [](auto dim, auto type, auto data, auto count, auto... out) {
            if (count != dim) throw Error(LATSIZE_INVALID_ARGUMENT, "a Gram matrix must be square");
            return latsize_body_from_gram(dim, type, data, out...);
        });
    }
    /// `support(const Vector &h)` gives the greatest h . x. The body keeps the callable.
    template <class Support> static Body from_support(std::size_t dim, Support support) {
        auto call = [support = std::move(support)](const Vector &h) mutable { return support(h); };
        auto kept = std::make_shared<decltype(call)>(std::move(call));
        Body body = make([&](auto... out) { return latsize_body_from_support(dim, detail::relay<decltype(call), double>, kept.get(), out...); });
        body.support_ = kept;
        return body;
    }

    std::size_t dim() const { return latsize_body_dim(body_.get()); }
    template <class V = Vector> Number norm(const V &vector) const {
        auto flat = detail::flatten(std::array<V, 1>{vector});
        if (flat.width != dim()) throw Error(LATSIZE_INVALID_ARGUMENT, "the vector must have dim() entries");
        return ask(latsize_body_norm, flat.type, flat.data()).list(LATSIZE_VALUES)[0];
    }
    Basis basis() const {
        auto answer = ask(latsize_body_basis);
        return {answer.rows(LATSIZE_MATRIX), answer.list(LATSIZE_VALUES), answer.rows(LATSIZE_CELL)};
    }
    Minima minima() const {
        auto answer = ask(latsize_body_minima);
        return {answer.list(LATSIZE_VALUES), answer.rows(LATSIZE_MATRIX)};
    }
    SmallestBox smallest_box() const {
        auto answer = ask(latsize_body_box);
        return {answer.list(LATSIZE_VALUES), answer.list(LATSIZE_MINIMA), answer.map(), answer.inverse()};
    }
    Size simplex_size(std::uint64_t limit = 0) const { return ask(latsize_body_simplex, limit).size(); }
    Width width() const {
        auto answer = ask(latsize_body_width);
        return {answer.list(LATSIZE_VALUES)[0], answer.rows(LATSIZE_MATRIX)};
    }
    Rows points() const { return ask(latsize_body_points).rows(LATSIZE_MATRIX); }
    /// Calls `visit(const Numbers &vector, const Number &norm)` for as long as it returns true.
    template <class T, class Visit> void short_vectors(const T &bound, Visit &&visit) const {
        auto flat = detail::flatten(std::vector<std::vector<decltype(detail::entry(bound))>>(1, {detail::entry(bound)}));
        auto call = [&](const latsize_result *one) { return visit(detail::numbers(one, LATSIZE_MATRIX), detail::numbers(one, LATSIZE_VALUES)[0]); };
        auto relay = [](void *context, const latsize_result *one) {
            return detail::guarded([&] { return (*static_cast<decltype(call) *>(context))(one) ? 0 : 1; });
        };
        latsize_error error;
        latsize_status status = latsize_body_short_vectors(body_.get(), flat.type, flat.data(), relay, &call, &error);
        detail::check(status == LATSIZE_STOPPED ? LATSIZE_OK : status, &error);
    }

  private:
    std::shared_ptr<void> support_;
    std::shared_ptr<latsize_body> body_;

    Body() = default;
    template <class Constructor> static Body make(Constructor constructor) {
        latsize_body *made = nullptr;
        latsize_error error;
        detail::check(constructor(&made, &error), &error);
        Body body;
        body.body_.reset(made, latsize_body_free);
        return body;
    }
    /// The dimension is the length of a row, less `extra` entries.
    template <class M, class Constructor> static Body of_rows(const M &matrix, std::size_t extra, Constructor constructor) {
        auto flat = detail::flatten(matrix);
        return make([&](auto... out) { return constructor(flat.width - extra, flat.type, flat.data(), flat.rows, out...); });
    }
    template <class Question, class... Arguments> detail::Answer ask(Question question, Arguments... arguments) const {
        return {dim(), [&](auto... out) { return question(body_.get(), arguments..., out...); }};
    }
};

} // namespace latsize

#endif
