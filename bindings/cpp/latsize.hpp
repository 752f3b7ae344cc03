// latsize for C++17. latsize.h describes each body and question in full.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// A matrix goes in as a range of ranges, such as std::vector<std::array<int, 3>>, or as anything with
// rows(), cols() and (i, j), such as an Eigen matrix, or as a braced list. Its entries are integers, floating
// point of any precision, Ratio, Number, mpz_class, mpq_class or text. A failure is an Error, or std::bad_alloc. An
// exception from a callback stops the computation and is thrown again.
#ifndef LATSIZE_HPP
#define LATSIZE_HPP

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <exception>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <latsize.h>
#include <limits>
#include <memory>
#include <optional>
#include <ostream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

// The printers for ratios and lists are templates of the most general form, so that a program's own come first.
template <class T, std::enable_if_t<std::is_same_v<T, latsize_ratio>, int> = 0> std::ostream &operator<<(std::ostream &out, const T &x) {
    return x.den == 1 ? out << x.num : out << x.num << '/' << x.den;
}

namespace latsize {

namespace detail { struct Entry; }

using Ratio = latsize_ratio;
using Vector = std::vector<std::int64_t>;
using Matrix = std::vector<Vector>;

/// A number of any length.
struct Number {
    /// "-3", "7/3", "sqrt(2)" or "1.5".
    std::string text;
    /// Set if it is exact and fits.
    std::optional<Ratio> ratio;
    /// Set unless it is too large.
    std::optional<double> rounded;
    /// It throws an Error unless the number is an exact integer that fits in T.
    template <class T, std::enable_if_t<std::is_integral_v<T> && !std::is_same_v<T, bool>, int> = 0> explicit operator T() const;
    /// It throws an Error if the number is too large for a double.
    inline explicit operator double() const;
};

using Numbers = std::vector<Number>;
using Rows = std::vector<Numbers>;

inline std::ostream &operator<<(std::ostream &out, const Number &number) { return out << number.text; }

/// Numbers and Rows print as [1, 2] and [[1, 2], [3, 4]].
template <class T, std::enable_if_t<std::is_same_v<T, Numbers> || std::is_same_v<T, Rows>, int> = 0>
std::ostream &operator<<(std::ostream &out, const T &items) {
    out << '[';
    for (const auto &item : items) out << (&item == items.data() ? "" : ", ") << item;
    return out << ']';
}

/// Proved bounds on the last value of an answer, and the best rows so far. They attain `upper`, once that is known.
struct Progress { Number lower; std::optional<Number> upper; Rows matrix; };

class Error : public std::runtime_error {
  public:
    Error(latsize_status cause, const std::string &message, std::int64_t bad_row = -1)
        : std::runtime_error(message), status(cause), row(bad_row) {}
    latsize_status status;
    /// The input row at fault, from 0, or -1.
    std::int64_t row;
    /// After a reduction, the best basis so far. With LATSIZE_ZERO_NORM its first row has norm 0.
    Matrix basis;
    /// After a question that reached its limit or was stopped, the bounds so far.
    std::optional<Progress> progress;
};

template <class T, std::enable_if_t<std::is_integral_v<T> && !std::is_same_v<T, bool>, int>> Number::operator T() const {
    if (text.find_first_not_of("-0123456789") != text.npos) throw Error(LATSIZE_INEXACT, text + " is not an exact integer");
    // The digits are read, since T may hold more than a Ratio does.
    using Limits = std::numeric_limits<T>;
    bool is_negative = text[0] == '-';
    T value = 0;
    for (char letter : std::string_view(text).substr(is_negative)) {
        T digit = static_cast<T>(letter - '0');
        bool fits = is_negative ? Limits::is_signed && value >= ((Limits::min)() + digit) / 10 : value <= ((Limits::max)() - digit) / 10;
        if (!fits) throw Error(LATSIZE_OVERFLOW, "the number does not fit in this type of integer");
        value = static_cast<T>(is_negative ? value * 10 - digit : value * 10 + digit);
    }
    return value;
}

inline Number::operator double() const {
    if (!rounded && text != "-inf") throw Error(LATSIZE_OVERFLOW, "the number is too large for a double");
    return rounded.value_or(-std::numeric_limits<double>::infinity());
}

/// A maximiser throws it to say that h . x has no greatest value. With a `ray` along which h . x grows, the quick basis
/// misses no row of finite width. The ray of an exact maximiser is of whole numbers.
struct Unbounded { std::vector<double> ray; };

/// x -> matrix * x + shift.
struct Map {
    Rows matrix;
    Numbers shift;
    /// This map, followed by another.
    inline Map then(const Map &next) const;
    /// The images of the rows of a matrix.
    template <class M = std::initializer_list<std::initializer_list<detail::Entry>>> Rows apply(const M &points) const;
};
/// Facets and equations are rows (b, a), which say b + a.x >= 0 and b + a.x = 0.
struct Hull { Rows vertices, facets, equations; };
enum class Shape { cube = LATSIZE_SHAPE_CUBE, simplex = LATSIZE_SHAPE_SIMPLEX, cross_polytope = LATSIZE_SHAPE_CROSS_POLYTOPE };
enum class Shift { real, integer };
/// The maps under which two polytopes count as the same. Linear ones fix the origin.
enum class Maps { affine, linear };
struct Basis { Rows matrix; Numbers norms; Rows cell; };
/// An unbounded body has fewer `norms` and `extents` than rows.
struct QuickBasis { Rows matrix, inverse; Numbers norms; Rows extents; Number lower; };
/// `matrix` has the combinations of the generators that make `cell`, and `relations` those that make 0.
struct Span { Rows cell, matrix, relations; };
/// The least vector comes first.
struct Ranked { Rows vectors; Numbers norms; };
struct Optimal { Numbers point; Number value; };
struct Minima { Numbers norms; Rows vectors; };
struct SmallestBox { Numbers widths, minima; Map map, inverse; };
/// `has_more` says that the list of directions was cut short. A structured binding takes the other two members.
struct Width {
    Number width;
    Rows directions;
    bool has_more = false;
    template <std::size_t I> auto &get() & { return std::get<I>(std::tie(width, directions)); }
    template <std::size_t I> auto &get() const & { return std::get<I>(std::tie(width, directions)); }
    template <std::size_t I> auto &&get() && { return std::move(get<I>()); }
};
/// `size` is empty if the search reached its limit. `map` attains `upper`.
struct Size { std::optional<Number> size; Number lower, upper; Map map, inverse; };
/// The members of a Size, and the vertices of `upper` times the shape.
struct Fit { std::optional<Number> size; Number lower, upper; Map map, inverse; Rows dilate; };
struct CubeSize { Matrix matrix; Vector shift, widths; };
struct Direction { Numbers vector; Number width; };
/// `vector` is empty unless the body is a cell.
struct Closest { Numbers coefficients, vector; Number distance; };
/// `form` has the vertices or the Gram matrix.
struct NormalForm { Rows form, cell; Map map, inverse; std::uint64_t automorphisms; };
/// `vectors` has one row after another.
struct ShortVectors { Vector vectors; std::vector<double> norms; };
/// A Minkowski basis in machine numbers, for a cell of N rows of M doubles.
template <std::size_t N, std::size_t M = N> struct CellBasis {
    std::array<std::array<std::int64_t, N>, N> matrix;
    std::array<double, N> norms;
    std::array<std::array<double, M>, N> cell;
};
/// The answer for one item of a batch. It has no meaning unless `status` is LATSIZE_OK.
template <class T> struct Outcome { latsize_status status; T value; };

/// The rows of a start basis, which may be those of an answer.
struct Start : Matrix {
    using Matrix::Matrix;
    Start(Matrix rows = {}) : Matrix(std::move(rows)) {}
    template <class T, std::enable_if_t<std::is_same_v<T, Rows>, int> = 0> Start(const T &rows) {
        for (const Numbers &row : rows) {
            emplace_back();
            for (const Number &x : row) {
                if (!x.ratio || x.ratio->den != 1) throw Error(LATSIZE_OVERFLOW, "a start has integers of 64 bits");
                back().push_back(x.ratio->num);
            }
        }
    }
};

struct BodyOptions {
    double tolerance = 0;
    std::uint64_t max_steps = 0;
    /// It returns false to stop the question.
    std::function<bool(const Progress &)> poll = {};
    double absolute_tolerance = 0;
    Start start = {};
    bool is_fixed = false;
    std::size_t threads = 1;
    /// The most calls of the body's callback in one question. 0 means 100,000.
    std::uint64_t max_calls = 0;
};

struct Options {
    latsize_method method = LATSIZE_METHOD_DEFAULT;
    std::uint64_t max_calls = 0;
    Matrix start = {};
    double tolerance = 0;
    std::uint64_t max_steps = 0;
};

template <class Value> struct Reduction {
    Matrix basis, minima_vectors;
    std::vector<Value> norms, minima;
    std::uint64_t calls = 0, iterations = 0;
};

inline std::string version() { return latsize_version(); }

/// The entries of a vector that the library lends to a real norm for one call.
template <class T> class Entries {
  public:
    Entries(T *data, std::size_t size) : data_(data), size_(data ? size : 0) {}
    T *data() const { return data_; }
    T *begin() const { return data_; }
    T *end() const { return data_ + size_; }
    std::size_t size() const { return size_; }
    bool empty() const { return size_ == 0; }
    T &operator[](std::size_t i) const { return data_[i]; }

  private:
    T *data_;
    std::size_t size_;
};
using RealVector = Entries<const double>;
using Subgradient = Entries<double>;

namespace detail {

/// The dimension to size a buffer by. The library refuses any other before it writes, and needs an address to say so.
inline std::size_t room(std::size_t dim) { return std::clamp<std::size_t>(dim, 1, 64); }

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

inline void check(latsize_status status, const latsize_error *detail = nullptr, Matrix basis = {}, std::optional<Progress> progress = {}) {
    if (pending) std::rethrow_exception(std::exchange(pending, nullptr));
    if (status == LATSIZE_OK) return;
    if (status == LATSIZE_OUT_OF_MEMORY) throw std::bad_alloc();
    Error error(status, detail ? detail->message : latsize_status_message(status), detail ? detail->row : -1);
    error.basis = std::move(basis), error.progress = std::move(progress);
    throw error;
}

template <class T> std::int64_t word(T x) {
    static_assert(std::is_integral_v<T> && sizeof(T) <= 8, "this takes integers of at most 64 bits");
    if constexpr (std::is_unsigned_v<T> && sizeof(T) == 8)
        if (x >> 63) check(LATSIZE_OVERFLOW);
    return static_cast<std::int64_t>(x);
}

/// GMP's classes and their expressions, told by their members so that GMP is not needed here.
template <class T, class = void> inline constexpr bool is_gmp = false;
template <class T> inline constexpr bool is_gmp<T, std::void_t<decltype(std::declval<T>().get_str(10))>> = true;

template <class T> auto entry(const T &x) {
    if constexpr (std::is_integral_v<T>) return word(x);
    else if constexpr (std::is_same_v<T, float> || std::is_same_v<T, double> || std::is_same_v<T, Ratio>) return x;
    else if constexpr (std::is_same_v<T, Number> || std::is_floating_point_v<T>) return std::conditional_t<std::is_void_v<T>, T, Entry>(x);
    else if constexpr (is_gmp<T>) return x.get_str(10);
    else return std::string(x);
}

/// An entry of a braced list, where each may have a type of its own.
struct Entry {
    /// A double of an answer stays that double. Its text would be read as a decimal.
    Entry(const Number &x) : text(x.text) {
        if (x.ratio && x.ratio->den == 1) whole = x.ratio->num;
        else if (!x.ratio && x.rounded && text.find_first_of(".e") != text.npos) take(*x.rounded);
    }
    template <class T, class = std::enable_if_t<!std::is_same_v<T, Entry> && !std::is_same_v<T, Number>>> Entry(const T &x) {
        if constexpr (std::is_floating_point_v<T>) take(x);
        else if constexpr (std::is_integral_v<T>) whole = word(x), text = std::to_string(*whole);
        else if constexpr (std::is_same_v<T, Ratio>) text = std::to_string(x.num) + "/" + std::to_string(x.den);
        else text = entry(x);
    }
    /// A long double that equals a double counts as that double.
    template <class T> void take(T x) {
        bits = std::numeric_limits<T>::digits;
        if (std::isfinite(x) && (std::abs(x) > std::numeric_limits<double>::max() || T(double(x)) != x)) {
            text = as_fraction(x);
        } else {
            char digits[800];
            real = double(x), bits = std::min(bits, 53);
            text.assign(digits, std::to_chars(digits, digits + sizeof digits, *real, std::chars_format::general, 770).ptr);
        }
    }
    /// The digits of a number that is not 0. They are worked out here, since some to_chars round a long double.
    static std::string as_fraction(long double x) {
        auto twice_plus = [](std::string &digits, int carry) {
            for (std::size_t i = digits.size(); i-- > 0; carry /= 10) carry += 2 * (digits[i] - '0'), digits[i] = char('0' + carry % 10);
            if (carry > 0) digits.insert(0, 1, '1');
        };
        std::string top = "0", bottom = "1";
        int exponent;
        for (long double rest = std::frexp(std::abs(x), &exponent); rest > 0 || exponent > 0; exponent--) {
            int bit = rest >= 0.5L;
            twice_plus(top, bit), rest = 2 * rest - bit;
        }
        for (; exponent < 0; exponent++) twice_plus(bottom, 0);
        return (x < 0 ? "-" : "") + top + (bottom == "1" ? "" : "/" + bottom);
    }
    std::string text;
    std::optional<std::int64_t> whole;
    std::optional<double> real;
    /// The precision of a floating-point entry, and 0 for any other.
    int bits = 0;
};
using List = std::initializer_list<Entry>;
using Lists = std::initializer_list<List>;

/// A matrix, row by row, as the C interface takes it.
template <class T> struct Flat {
    static constexpr latsize_number_type type = std::is_same_v<T, std::int64_t> ? LATSIZE_INT64
                                                : std::is_same_v<T, double>     ? LATSIZE_DOUBLE
                                                : std::is_same_v<T, float>      ? LATSIZE_FLOAT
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

/// The same for a braced list: in integers if all are, in floats or doubles if all others are and fit, and otherwise in text.
template <> struct Flat<Entry> {
    latsize_number_type type = LATSIZE_INT64;
    std::size_t rows = 0, width = 0;
    Flat<std::int64_t> words;
    Flat<float> floats;
    Flat<double> doubles;
    /// The entries as they are, and with the precision of those in floating point.
    Flat<std::string> texts, marked;

    explicit Flat(const std::vector<Entry> &entries) {
        bool has_short_floats = false, are_finite = true;
        for (const Entry &x : entries) {
            double value = x.real ? *x.real : x.whole ? double(*x.whole) : 0;
            if (x.whole) words.entries.push_back(*x.whole);
            if ((x.real && x.bits == 24) || (x.whole && std::abs(value) < 0x1p24)) floats.entries.push_back(float(value));
            if (x.real || (x.whole && std::abs(value) < 0x1p53)) doubles.entries.push_back(value);
            has_short_floats |= x.real && x.bits < 53, are_finite &= std::isfinite(value);
            texts.entries.push_back(x.text);
        }
        auto has_all = [&](const auto &flat) { return flat.entries.size() == entries.size(); };
        // Doubles would hide the precision of shorter floats beside them.
        bool go_as_doubles = has_all(doubles) && !(has_short_floats && are_finite);
        type = has_all(words) ? LATSIZE_INT64 : has_all(floats) ? LATSIZE_FLOAT : go_as_doubles ? LATSIZE_DOUBLE : LATSIZE_TEXT;
        for (std::size_t i = 0; type == LATSIZE_TEXT && i < entries.size(); i++) {
            // The library answers text in doubles only if each entry has a precision.
            int bits = entries[i].whole && has_all(doubles) ? 53 : entries[i].bits;
            marked.entries.push_back(bits > 0 ? entries[i].text + "@" + std::to_string(bits) : entries[i].text);
        }
    }
    const void *data() {
        return type == LATSIZE_INT64 ? words.data() : type == LATSIZE_FLOAT ? floats.data() : type == LATSIZE_DOUBLE ? doubles.data() : marked.data();
    }
};

template <class M, class = void> inline constexpr bool is_indexed = false;
template <class M> inline constexpr bool is_indexed<M, std::void_t<decltype(std::declval<M>().cols())>> = true;

template <class T> struct Gathered {
    std::vector<T> entries;
    std::size_t rows = 0, width = 0;

    Flat<T> flat() && {
        if (rows == 0) check(LATSIZE_NO_POINTS);
        if constexpr (std::is_same_v<T, Entry>) {
            Flat<Entry> mixed(entries);
            return mixed.rows = rows, mixed.width = width, mixed;
        } else {
            return {std::move(entries), rows, width, {}};
        }
    }
};

template <class M> auto flatten(const M &matrix) {
    if constexpr (is_indexed<M>) {
        Gathered<decltype(entry(matrix(0, 0)))> flat;
        flat.rows = static_cast<std::size_t>(matrix.rows()), flat.width = static_cast<std::size_t>(matrix.cols());
        for (decltype(matrix.rows()) i = 0; i < matrix.rows(); i++)
            for (decltype(matrix.cols()) j = 0; j < matrix.cols(); j++) flat.entries.push_back(entry(matrix(i, j)));
        return std::move(flat).flat();
    } else {
        Gathered<decltype(entry(*std::begin(*std::begin(matrix))))> flat;
        flat.entries.reserve(32);
        for (const auto &row : matrix) {
            for (const auto &x : row) flat.entries.push_back(entry(x));
            if (++flat.rows == 1) flat.width = flat.entries.size();
            if (flat.entries.size() != flat.rows * flat.width)
                throw Error(LATSIZE_INVALID_ARGUMENT, "row " + std::to_string(flat.rows) + " differs in length from row 1", word(flat.rows - 1));
        }
        return std::move(flat).flat();
    }
}

inline Flat<Entry> flatten(Lists matrix) {
    std::vector<Entry> entries;
    std::size_t rows = 0;
    for (List row : matrix) {
        entries.insert(entries.end(), row);
        if (++rows * matrix.begin()->size() != entries.size())
            throw Error(LATSIZE_INVALID_ARGUMENT, "row " + std::to_string(rows) + " differs in length from row 1", word(rows - 1));
    }
    return Gathered<Entry>{std::move(entries), rows, rows ? matrix.begin()->size() : 0}.flat();
}

/// The entries of a range and then those of `more`, as one row of one type.
template <class V, class... More> Flat<Entry> one_row(const V &vector, const More &...more) {
    std::vector<Entry> entries(std::begin(vector), std::end(vector));
    (entries.emplace_back(more), ...);
    return Gathered<Entry>{entries, 1, entries.size()}.flat();
}

template <class M> Flat<std::int64_t> flatten_integers(const M &matrix) {
    auto flat = flatten(matrix);
    if constexpr (std::is_same_v<decltype(flat), Flat<std::int64_t>>) {
        return flat;
    } else {
        static_assert(!std::is_same_v<decltype(flat), Flat<double>> && !std::is_same_v<decltype(flat), Flat<float>> && !std::is_same_v<decltype(flat), Flat<Ratio>>, "this takes integers: use a Body for other numbers");
        const std::vector<std::string> *texts;
        if constexpr (std::is_same_v<decltype(flat), Flat<Entry>>) texts = &flat.texts.entries;
        else texts = &flat.entries;
        Flat<std::int64_t> words{Vector(texts->size()), flat.rows, flat.width, {}};
        for (std::size_t i = 0; i < texts->size(); i++) {
            const char *first = (*texts)[i].data(), *last = first + (*texts)[i].size();
            auto [end, failure] = std::from_chars(first, last, words.entries[i]);
            if (end != last || failure != std::errc())
                throw Error(end == last ? LATSIZE_OVERFLOW : LATSIZE_INVALID_ARGUMENT, "this takes integers of 64 bits: use a Body for other numbers", word(i / flat.width));
        }
        return words;
    }
}

/// Point sets of one dimension, one after the other.
struct Sets {
    template <class Range> explicit Sets(const Range &sets) {
        for (const auto &set : sets) {
            auto flat = std::empty(set) ? Flat<std::int64_t>{} : flatten_integers(set);
            if (points.empty() && flat.rows > 0) dim = flat.width;
            if (flat.rows > 0 && flat.width != dim) throw Error(LATSIZE_INVALID_ARGUMENT, "the sets differ in dimension", word(count()));
            points.insert(points.end(), flat.entries.begin(), flat.entries.end());
            offsets.push_back(offsets.back() + flat.rows);
        }
    }
    std::size_t count() const { return offsets.size() - 1; }
    std::size_t dim = 1;
    Vector points;
    std::vector<std::size_t> offsets{0};
};

template <class T> std::vector<std::vector<T>> split(const T *entries, std::size_t rows, std::size_t width) {
    std::vector<std::vector<T>> matrix;
    for (std::size_t i = 0; i < rows; i++) matrix.emplace_back(entries + i * width, entries + (i + 1) * width);
    return matrix;
}

/// A double as the library writes it.
inline void write_double(double x, std::string &text) {
    char digits[32];
    bool is_plain = x == 0 || (std::abs(x) >= 1e-4 && std::abs(x) < 1e16);
    char *end = std::to_chars(digits, digits + 30, x, is_plain ? std::chars_format::fixed : std::chars_format::scientific).ptr;
    if (!is_plain) {
        char *sign = std::find(digits, end, 'e') + 1;
        end = std::copy(sign + 1 + (sign[1] == '0'), end, sign + (*sign == '-'));
    } else if (x == std::trunc(x)) {
        *end++ = '.', *end++ = '0';
    }
    text.assign(digits, end);
}

/// Fills `slot(i)` with each number of a part. A few machine numbers are read in one call.
template <class Slot> void read(const latsize_result *result, latsize_part part, std::size_t count, Slot slot) {
    std::int64_t words[64];
    double doubles[64];
    latsize_number_type type = count <= 64 ? latsize_result_type(result, part) : LATSIZE_TEXT;
    if (type == LATSIZE_INT64) check(latsize_result_array(result, part, type, words, count));
    if (type == LATSIZE_DOUBLE && latsize_result_array(result, part, type, doubles, count) != LATSIZE_OK) type = LATSIZE_TEXT;
    for (std::size_t i = 0, length = 0; i < count; i++) {
        Number &number = slot(i);
        if (type == LATSIZE_INT64) {
            char digits[24];
            number.text.assign(digits, std::to_chars(digits, digits + sizeof digits, words[i]).ptr);
            number.ratio = Ratio{words[i], 1}, number.rounded = double(words[i]);
        } else if (type == LATSIZE_DOUBLE) {
            write_double(number.rounded.emplace(doubles[i]), number.text);
        } else {
            Ratio ratio;
            double rounded;
            if (latsize_result_ratio(result, part, i, &ratio) == LATSIZE_OK) number.ratio = ratio;
            if (latsize_result_double(result, part, i, &rounded) == LATSIZE_OK) number.rounded = rounded;
            latsize_result_text(result, part, i, nullptr, 0, &length);
            number.text.resize(length);
            check(latsize_result_text(result, part, i, number.text.data(), length + 1, nullptr));
        }
    }
}

inline Numbers numbers(const latsize_result *result, latsize_part part) {
    Numbers all(latsize_result_count(result, part));
    read(result, part, all.size(), [&](std::size_t i) -> Number & { return all[i]; });
    return all;
}

inline Rows rows(const latsize_result *result, latsize_part part, std::size_t width) {
    Rows all(latsize_result_count(result, part) / width);
    for (Numbers &row : all) row.reserve(width);
    auto row = all.begin();
    read(result, part, all.size() * width, [&](std::size_t) -> Number & { return (row->size() == width ? ++row : row)->emplace_back(); });
    return all;
}

inline Progress progress(const latsize_result *result, std::size_t dim) {
    Numbers bounds = numbers(result, LATSIZE_BOUNDS);
    return {bounds[0], bounds.size() > 1 ? std::optional(bounds[1]) : std::nullopt, rows(result, LATSIZE_MATRIX, dim)};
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
        if (status != LATSIZE_OK && latsize_result_count(result, LATSIZE_SHIFT) == 0)
            check(status, &error, {}, result ? std::optional(progress(result, dim)) : std::nullopt);
    }
    explicit Answer(const Map &map) : Answer(map.shift.size(), [&](auto... out) {
        Rows rows = map.matrix;
        rows.push_back(map.shift);
        auto flat = flatten(rows);
        if (flat.rows != flat.width + 1) throw Error(LATSIZE_INVALID_ARGUMENT, "the matrix of a map is square");
        return latsize_result_from_map(flat.width, flat.type, flat.data(), out...);
    }) {}
    const latsize_result *get() const { return result_.get(); }
    bool has_more() const { return latsize_result_has_more(result_.get()) != 0; }
    Numbers list(latsize_part part) const { return numbers(result_.get(), part); }
    Rows rows(latsize_part part, std::size_t width = 0) const { return detail::rows(result_.get(), part, width ? width : dim_); }
    Map map() const { return {rows(LATSIZE_MATRIX), list(LATSIZE_SHIFT)}; }
    Map inverse() const { return {rows(LATSIZE_INVERSE_MATRIX), list(LATSIZE_INVERSE_SHIFT)}; }
    Size size() const {
        Numbers proved = list(LATSIZE_VALUES), bounds = list(LATSIZE_BOUNDS);
        return {proved.empty() ? std::nullopt : std::optional(proved[0]), bounds[0], bounds[1], map(), inverse()};
    }
    Fit fit() const {
        Size own = size();
        return {std::move(own.size), std::move(own.lower), std::move(own.upper), std::move(own.map), std::move(own.inverse), rows(LATSIZE_FORM)};
    }

  private:
    std::size_t dim_;
    std::unique_ptr<latsize_result, void (*)(latsize_result *)> result_{nullptr, latsize_result_free};
};

template <class Value, class T> Value returned(const T &x) {
    if constexpr (std::is_same_v<Value, double> || std::is_same_v<T, Ratio>) {
        return static_cast<Value>(x);
    } else if constexpr (std::is_same_v<T, Number>) {
        if (!x.ratio) throw Error(LATSIZE_INEXACT, "an exact callback gave " + x.text + ": return a double");
        return *x.ratio;
    } else if constexpr (is_gmp<T>) {
        std::string text = x.get_str(10);
        std::size_t bar = text.find('/');
        auto parts = flatten_integers(Lists{{text.substr(0, bar), bar == text.npos ? "1" : text.substr(bar + 1)}});
        return {parts.entries[0], parts.entries[1]};
    } else {
        return {word(x), 1};
    }
}

template <class Function, class Value> int relay(void *function, const std::int64_t *h, std::size_t dim, Value *out) {
    return guarded([&] { return *out = returned<Value>((*static_cast<Function *>(function))(Vector(h, h + dim))), 0; });
}

template <class Norm> int relay_real(void *function, const double *x, std::size_t ambient, double *value, double *gradient) {
    return guarded([&] {
        Norm &norm = *static_cast<Norm *>(function);
        if constexpr (std::is_invocable_v<Norm &, RealVector, Subgradient>) *value = double(norm(RealVector(x, ambient), Subgradient(gradient, ambient)));
        else *value = double(norm(RealVector(x, ambient)));
        return 0;
    });
}

template <class Function, class Value> int relay_point(void *function, const std::int64_t *h, std::size_t dim, Value *out) {
    return guarded([&] {
        try {
            auto point = (*static_cast<Function *>(function))(Vector(h, h + dim));
            if (std::size_t(std::size(point)) != dim) throw Error(LATSIZE_INVALID_ARGUMENT, "the maximiser's point must have dim entries");
            for (const auto &x : point) *out++ = returned<Value>(x);
            return LATSIZE_OK;
        } catch (const Unbounded &unbounded) {
            if (!unbounded.ray.empty() && unbounded.ray.size() != dim) throw Error(LATSIZE_INVALID_ARGUMENT, "the maximiser's ray must have dim entries");
            for (double x : unbounded.ray) {
                if constexpr (std::is_same_v<Value, double>) *out++ = x;
                else if (x > -9e18 && x < 9e18 && x == double(std::int64_t(x))) *out++ = {std::int64_t(x), 1};
                else throw Error(LATSIZE_INEXACT, "the ray of an exact maximiser must be of whole numbers");
            }
            return LATSIZE_UNBOUNDED;
        }
    });
}

/// Doubles for a callback that gives floating point, and otherwise exact numbers.
template <class T> using ValueFor = std::conditional_t<std::is_floating_point_v<std::decay_t<T>>, double, Ratio>;

/// The product of two numbers in decimal digits, with as many digits as both have.
inline std::string times(const std::string &a, const std::string &b) {
    std::string product(a.size() + b.size(), '0');
    for (std::size_t i = a.size(); i-- > 0;) {
        int carry = 0;
        for (std::size_t j = b.size(); j-- > 0; carry /= 10) {
            carry += (a[i] - '0') * (b[j] - '0') + (product[i + j + 1] - '0');
            product[i + j + 1] = char('0' + carry % 10);
        }
        product[i] = char('0' + carry);
    }
    return product;
}

/// The sign of a number, and the digits of the numerator and the denominator of its square.
struct Square {
    explicit Square(const Entry &x) {
        char digits[1500];
        std::string text = x.real ? std::string(digits, std::to_chars(digits, digits + sizeof digits, *x.real, std::chars_format::fixed, 1074).ptr) : x.text;
        bool is_root = text.back() == ')';
        if (is_root) text = text.substr(5, text.size() - 6);
        if (x.real) text.erase(text.find_last_not_of('0') + 1);
        for (std::size_t at; (at = text.find('-')) != text.npos; sign = -sign) text.erase(at, 1);
        std::size_t mark = std::min(text.find_first_of("./"), text.size());
        top = text.substr(0, mark), bottom = mark < text.size() ? text.substr(mark + 1) : "1";
        if (x.real) top += bottom, bottom = "1" + std::string(bottom.size(), '0');
        if (top.find_first_not_of('0') == top.npos) sign = 0;
        if (!is_root) top = times(top, top), bottom = times(bottom, bottom);
    }
    int sign = 1;
    std::string top, bottom;
};

template <class T> double roughly(const T &x) {
    if constexpr (std::is_same_v<T, Number>) return x.rounded ? *x.rounded : (x.text[0] == '-' ? -1 : 1) * std::numeric_limits<double>::max();
    else if constexpr (std::is_same_v<T, Ratio>) return double(x.num) / double(x.den);
    else return double(x);
}

/// Negative, 0 or positive as `a` is below, at or above `b`. It is NaN if they have no order. Only a near tie takes long.
template <class A, class B> double compare(const A &a, const B &b) {
    auto infinity = [](const auto &x) {
        if constexpr (std::is_same_v<std::decay_t<decltype(x)>, Number>) return x.text.back() == 'f' ? roughly(x) * 2 : roughly(x);
        else return roughly(x);
    };
    double x = infinity(a), y = infinity(b);
    if (!std::isfinite(x) || !std::isfinite(y)) return x == y ? 0 : x - y;
    if (std::abs(x / 2 - y / 2) > 1e-14 * std::abs(x) + 1e-300) return x / 2 - y / 2;
    Entry first(a), second(b);
    if (first.text == second.text) return 0;
    Square p(first), q(second);
    if (p.sign != q.sign) return p.sign - q.sign;
    std::string left = times(p.top, q.bottom), right = times(q.top, p.bottom);
    std::size_t length = std::max(left.size(), right.size());
    return p.sign * left.insert(0, length - left.size(), '0').compare(right.insert(0, length - right.size(), '0'));
}

template <class T> inline constexpr bool is_number = std::is_arithmetic_v<T> || std::is_same_v<T, Ratio> || std::is_same_v<T, Number>;
template <class A, class B> using Order = std::enable_if_t<is_number<A> && is_number<B> && (std::is_same_v<A, Number> || std::is_same_v<B, Number>), bool>;
template <class T> using OrderOfForms = std::enable_if_t<std::is_same_v<T, NormalForm>, bool>;

} // namespace detail

// A Number compares exactly with another, an integer, a double or a Ratio. Normal forms compare by their `form` alone.
template <class A, class B> detail::Order<A, B> operator==(const A &a, const B &b) { return detail::compare(a, b) == 0; }
template <class A, class B> detail::Order<A, B> operator!=(const A &a, const B &b) { return detail::compare(a, b) != 0; }
template <class A, class B> detail::Order<A, B> operator<(const A &a, const B &b) { return detail::compare(a, b) < 0; }
template <class A, class B> detail::Order<A, B> operator>(const A &a, const B &b) { return detail::compare(a, b) > 0; }
template <class A, class B> detail::Order<A, B> operator<=(const A &a, const B &b) { return detail::compare(a, b) <= 0; }
template <class A, class B> detail::Order<A, B> operator>=(const A &a, const B &b) { return detail::compare(a, b) >= 0; }
template <class T> detail::OrderOfForms<T> operator==(const T &a, const T &b) { return a.form == b.form; }
template <class T> detail::OrderOfForms<T> operator!=(const T &a, const T &b) { return a.form != b.form; }
template <class T> detail::OrderOfForms<T> operator<(const T &a, const T &b) { return a.form < b.form; }

/// A Minkowski basis under `norm(const Vector &)`. It is exact if the norm gives an integer or a Ratio.
template <class Norm> auto reduce(std::size_t dim, Norm &&norm, const Options &options = {}) {
    auto call = [&](const Vector &h) { return norm(h); };
    using Value = detail::ValueFor<decltype(call({}))>;
    auto start = options.start.empty() ? detail::Flat<std::int64_t>{} : detail::flatten(options.start);
    if (start.rows > 0 && start.width != dim) throw Error(LATSIZE_INVALID_ARGUMENT, "the rows of the start must have dim entries");
    latsize_options settings{};
    settings.size = sizeof settings, settings.method = options.method, settings.max_calls = options.max_calls;
    settings.tolerance = options.tolerance, settings.max_steps = options.max_steps;
    settings.start = start.rows > 0 ? start.entries.data() : nullptr, settings.rank = start.rows;
    std::size_t rank = detail::room(start.rows > 0 ? start.rows : dim);
    Vector basis(rank * detail::room(dim)), vectors(basis.size());
    std::vector<Value> norms(rank), minima(rank);
    latsize_error error{-1, ""};
    latsize_report report{};
    report.size = sizeof report, report.minima_vectors = vectors.data(), report.error = &error;
    latsize_status status;
    if constexpr (std::is_same_v<Value, double>) {
        report.minima = minima.data();
        status = latsize_reduce(dim, detail::relay<decltype(call), Value>, &call, &settings, basis.data(), norms.data(), &report);
    } else {
        report.exact_minima = minima.data();
        status = latsize_reduce_exact(dim, detail::relay<decltype(call), Value>, &call, &settings, basis.data(), norms.data(), &report);
    }
    Matrix rows = detail::split(basis.data(), report.calls == 0 ? 0 : rank, dim);
    if (status != LATSIZE_OK) detail::check(status, &error, rows);
    return Reduction<Value>{std::move(rows), detail::split(vectors.data(), rank, dim), std::move(norms), std::move(minima), report.calls, report.iterations};
}

/// The smallest box of integer points.
template <class M = detail::Lists> CubeSize cube_size(const M &points) {
    auto flat = detail::flatten_integers(points);
    std::size_t dim = detail::room(flat.width);
    Vector matrix(dim * dim), shift(dim), widths(dim);
    detail::check(latsize_cube_size(flat.width, flat.entries.data(), flat.rows, matrix.data(), shift.data(), widths.data()));
    return {detail::split(matrix.data(), dim, dim), std::move(shift), std::move(widths)};
}

/// cube_size of each integer point set of a range, on up to `threads` threads.
template <class Range> std::vector<Outcome<CubeSize>> cube_size_batch(const Range &sets, std::size_t threads = 1) {
    detail::Sets all(sets);
    std::size_t dim = detail::room(all.dim), count = all.count();
    Vector matrices(count * dim * dim), shifts(count * dim), widths(count * dim);
    std::vector<latsize_status> statuses(count);
    detail::check(latsize_cube_size_batch(all.dim, all.points.data(), all.offsets.data(), count, threads, matrices.data(), shifts.data(), widths.data(), nullptr, statuses.data()));
    std::vector<Outcome<CubeSize>> sizes;
    for (std::size_t i = 0; i < count; i++) {
        auto own = [&](const Vector &rows) { return Vector(rows.data() + i * dim, rows.data() + (i + 1) * dim); };
        sizes.push_back({statuses[i], {detail::split(matrices.data() + i * dim * dim, dim, dim), own(shifts), own(widths)}});
    }
    return sizes;
}

/// The lattice width of each.
template <class Range> std::vector<Outcome<std::int64_t>> width_batch(const Range &sets, std::size_t threads = 1) {
    detail::Sets all(sets);
    Vector widths(all.count());
    std::vector<latsize_status> statuses(all.count());
    detail::check(latsize_width_batch(all.dim, all.points.data(), all.offsets.data(), all.count(), threads, widths.data(), statuses.data()));
    std::vector<Outcome<std::int64_t>> found;
    for (std::size_t i = 0; i < all.count(); i++) found.push_back({statuses[i], widths[i]});
    return found;
}

/// The Minkowski basis of a cell in doubles. It is several times as quick as Body::basis, which writes each number as text.
template <std::size_t N, std::size_t M>
CellBasis<N, M> reduce_cell(const std::array<std::array<double, M>, N> &cell, latsize_cell_norm norm = LATSIZE_NORM_EUCLIDEAN) {
    static_assert(sizeof cell == N * M * sizeof(double));
    CellBasis<N, M> basis;
    latsize_status status;
    detail::check(latsize_reduce_cells(N, M, cell[0].data(), 1, norm, 1, basis.matrix[0].data(), basis.cell[0].data(), basis.norms.data(), &status));
    detail::check(status);
    return basis;
}

/// The same for any other matrix of N rows of M numbers, such as an Eigen matrix: reduce_cell<3>(cell).
template <std::size_t N, std::size_t M = N, class Cell = std::initializer_list<std::initializer_list<double>>>
CellBasis<N, M> reduce_cell(const Cell &cell, latsize_cell_norm norm = LATSIZE_NORM_EUCLIDEAN) {
    std::array<std::array<double, M>, N> rows;
    auto expect = [](auto count, std::size_t wanted) {
        if (std::size_t(count) != wanted) throw Error(LATSIZE_INVALID_ARGUMENT, "the cell must have " + std::to_string(N) + " rows of " + std::to_string(M) + " entries");
    };
    bool has_floats = false;
    auto real = [&](const auto &x) -> double {
        if constexpr (std::is_same_v<std::decay_t<decltype(x)>, Number>) {
            if (!detail::Entry(x).real) throw Error(LATSIZE_INVALID_ARGUMENT, "this takes doubles: use a Body for exact numbers");
            return *x.rounded;
        } else {
            using T = std::decay_t<decltype(x)>;
            static_assert(std::is_same_v<T, double> || std::is_same_v<T, float>, "this takes doubles or floats: use a Body for other numbers");
            has_floats = std::is_same_v<T, float>;
            return x;
        }
    };
    if constexpr (detail::is_indexed<Cell>) {
        expect(cell.rows(), N), expect(cell.cols(), M);
        using Index = decltype(cell.rows());
        for (std::size_t k = 0; k < N * M; k++) rows[k / M][k % M] = real(cell(Index(k / M), Index(k % M)));
    } else {
        expect(std::size(cell), N);
        auto to = rows.begin();
        for (const auto &row : cell) expect(std::size(row), M), std::transform(std::begin(row), std::end(row), to++->begin(), real);
    }
    // In doubles, the library cannot tell whether the cell is singular within the rounding of a float.
    if (has_floats) {
        std::array<float, N * M> floats;
        for (std::size_t k = 0; k < N * M; k++) floats[k] = float(rows[k / M][k % M]);
        latsize_body *body;
        latsize_error error;
        latsize_status status = latsize_body_from_cell(N, LATSIZE_FLOAT, floats.data(), M, norm, &body, &error);
        latsize_body_free(body);
        detail::check(status, &error);
    }
    return reduce_cell(rows, norm);
}

/// The same for many cells, on up to `threads` threads.
template <std::size_t N, std::size_t M>
auto reduce_cells(std::vector<std::array<std::array<double, M>, N>> cells, latsize_cell_norm norm = LATSIZE_NORM_EUCLIDEAN, std::size_t threads = 1) {
    std::vector<decltype(CellBasis<N, M>::matrix)> matrices(cells.size());
    std::vector<std::array<double, N>> norms(cells.size());
    std::vector<latsize_status> statuses(cells.size());
    std::vector<Outcome<CellBasis<N, M>>> bases;
    if (cells.empty()) return bases;
    detail::check(latsize_reduce_cells(N, M, cells[0][0].data(), cells.size(), norm, threads, matrices[0][0].data(), cells[0][0].data(), norms[0].data(), statuses.data()));
    for (std::size_t i = 0; i < cells.size(); i++) bases.push_back({statuses[i], {matrices[i], norms[i], cells[i]}});
    return bases;
}

/// The least degree of a Laurent polynomial with these exponent vectors.
template <class M = detail::Lists> Size least_degree(const M &exponents, latsize_degree degree = LATSIZE_DEGREE_PARTIAL, std::uint64_t limit = 0) {
    auto flat = detail::flatten_integers(exponents);
    auto question = [&](auto... out) { return latsize_least_degree(flat.width, flat.entries.data(), flat.rows, degree, limit, out...); };
    return detail::Answer(flat.width, question).size();
}

/// A vector or a matrix of any numbers, as a field of a Model or a Goal. An empty one is not given.
class Array {
  public:
    Array() = default;
    Array(detail::List row) : flat_(detail::one_row(row)) {}
    Array(detail::Lists rows) : flat_(detail::flatten(rows)) {}
    template <class V> static Array of_vector(const V &vector) { return detail::one_row(vector); }
    template <class M> static Array of_matrix(const M &matrix) {
        auto flat = detail::flatten(matrix);
        if constexpr (std::is_same_v<decltype(flat), detail::Flat<detail::Entry>>) return flat;
        else return detail::Gathered<detail::Entry>{std::vector<detail::Entry>(flat.entries.begin(), flat.entries.end()), flat.rows, flat.width}.flat();
    }

  private:
    friend class Body;
    Array(detail::Flat<detail::Entry> flat) : flat_(std::move(flat)) {}
    std::size_t rows() const { return flat_ ? flat_->rows : 0; }
    std::size_t width() const { return flat_ ? flat_->width : 0; }
    /// It must have one row of this length, or with `is_matrix` any number of such.
    latsize_numbers numbers(const char *name, std::size_t length, bool is_matrix = false) {
        if (!flat_) return {0, nullptr};
        if (width() != length || (!is_matrix && rows() != 1)) throw Error(LATSIZE_INVALID_ARGUMENT, name + (" must have " + std::to_string(length)) + " entries");
        return {flat_->type, flat_->data()};
    }
    std::optional<detail::Flat<detail::Entry>> flat_;
};

/// The constraints of an integer program. A bound that is not there is an infinity.
struct Model {
    /// Rows (b, a) say b + a . x >= 0, and the first `equations` of them b + a . x = 0.
    Array rows = {};
    std::size_t equations = 0;
    Array lower = {}, upper = {};
    /// 1 for an integer variable and 0 for a continuous one. Without it all are integers.
    std::vector<std::uint8_t> integrality = {};
    /// Rows (m, b, a), which say that b + a . x is a multiple of m.
    Array congruences = {};
};

/// What Body::solve looks for. The default is one point, which is the best under a model file's own objective.
struct Goal {
    Array objective = {};
    latsize_sense sense = LATSIZE_SENSE_DEFAULT;
    std::size_t first = 1;
    /// A point to start from, and the worst value that is wanted.
    Array start = {}, cutoff = {};
};

enum class Claim { solve = LATSIZE_CLAIM_SOLVE, interior = LATSIZE_CLAIM_INTERIOR, width = LATSIZE_CLAIM_WIDTH };

/// A convex body, a unit ball or a lattice. Copies share it, and the last one frees it.
class Body {
  public:
    template <class M = detail::Lists> static Body from_points(const M &points) { return of_rows(points, 0, latsize_body_from_points); }
    template <class M = detail::Lists> static Body from_ball_vertices(const M &points) { return of_rows(points, 0, latsize_body_from_ball_vertices); }
    template <class M = detail::Lists> static Body from_ball_inequalities(const M &rows) { return of_rows(rows, 1, latsize_body_from_ball_inequalities); }
    /// Rows (b, a) say b + a . x >= 0, and the first `equations` of them b + a . x = 0.
    template <class M = detail::Lists> static Body from_inequalities(const M &rows, std::size_t equations = 0) {
        return of_rows(rows, 1, [&](auto dim, auto type, auto data, auto count, auto... out) {
            return latsize_body_from_inequalities(dim, type, data, count, equations, out...);
        });
    }
    /// The same, but it may be empty or unbounded.
    template <class M = detail::Lists> static Body from_polyhedron(const M &rows, std::size_t equations = 0) {
        return of_rows(rows, 1, [&](auto dim, auto type, auto data, auto count, auto... out) {
            return latsize_body_from_polyhedron(dim, type, data, count, equations, out...);
        });
    }
    static Body from_model(Model given) {
        latsize_model model{};
        model.size = sizeof model;
        model.dim = given.rows.rows() ? given.rows.width() - 1 : given.congruences.rows() ? given.congruences.width() - 2 : std::max(given.lower.width(), given.upper.width());
        model.rows = given.rows.numbers("a row", model.dim + 1, true), model.row_count = given.rows.rows(), model.equations = given.equations;
        model.lower = given.lower.numbers("lower", model.dim), model.upper = given.upper.numbers("upper", model.dim);
        model.congruences = given.congruences.numbers("a congruence", model.dim + 2, true), model.congruence_count = given.congruences.rows();
        if (!given.integrality.empty() && given.integrality.size() != model.dim) throw Error(LATSIZE_INVALID_ARGUMENT, "the integrality must have an entry for each variable");
        model.integrality = given.integrality.empty() ? nullptr : given.integrality.data();
        return make([&](auto... out) { return latsize_body_from_model(&model, out...); });
    }
    /// The text of a file in MPS or in CPLEX's LP format.
    static Body from_model_text(std::string_view text) {
        return make([&](auto... out) { return latsize_body_from_model_text(text.data(), text.size(), out...); });
    }
    template <class M = detail::Lists> static Body from_cell(const M &rows, latsize_cell_norm norm = LATSIZE_NORM_EUCLIDEAN) {
        return of_rows(rows, 0, [&](auto ambient, auto type, auto data, auto count, auto... out) {
            return latsize_body_from_cell(count, type, data, ambient, norm, out...);
        });
    }
    /// The rows are exact, and may depend on each other.
    template <class M = detail::Lists> static Body from_generators(const M &rows, latsize_cell_norm norm = LATSIZE_NORM_EUCLIDEAN) {
        return of_rows(rows, 0, [&](auto ambient, auto type, auto data, auto count, auto... out) {
            return latsize_body_from_generators(count, type, data, ambient, norm, out...);
        });
    }
    template <class M = detail::Lists> static Body from_gram(const M &gram) {
        return of_rows(gram, 0, [](auto dim, auto type, auto data, auto count, auto... out) {
            if (count != dim) throw Error(LATSIZE_INVALID_ARGUMENT, "a Gram matrix must be square");
            return latsize_body_from_gram(dim, type, data, out...);
        });
    }
    /// The angles are in degrees.
    static Body from_lengths_and_angles(std::array<double, 3> lengths, std::array<double, 3> angles) {
        return make([&](auto... out) { return latsize_body_from_lengths_and_angles(lengths.data(), angles.data(), out...); });
    }
    /// `support(const Vector &h)` gives the greatest h . x. The body keeps the callable.
    template <class Support> static Body from_support(std::size_t dim, Support support) {
        return of_callable(std::move(support), [&](auto *call, auto... out) {
            return latsize_body_from_support(dim, detail::relay<std::decay_t<decltype(*call)>, double>, call, out...);
        });
    }
    /// `norm` is as in reduce.
    template <class Norm> static Body from_norm(std::size_t dim, Norm norm) {
        return of_callable(std::move(norm), [&](auto *call, auto... out) {
            using Value = detail::ValueFor<decltype((*call)({}))>;
            auto relay = detail::relay<std::decay_t<decltype(*call)>, Value>;
            if constexpr (std::is_same_v<Value, double>) return latsize_body_from_norm(dim, relay, call, out...);
            else return latsize_body_from_exact_norm(dim, relay, call, out...);
        });
    }
    /// The lattice of the rows under `norm(RealVector x)` or `norm(RealVector x, Subgradient gradient)`. The second may write
    /// a subgradient, unless that is empty. A call allocates nothing.
    template <class Norm, class M = detail::Lists> static Body from_real_norm(const M &rows, Norm norm) {
        auto kept = std::make_shared<Norm>(std::move(norm));
        Body body = of_rows(rows, 0, [&](auto ambient, auto type, auto data, auto count, auto... out) {
            return latsize_body_from_real_norm(count, type, data, ambient, detail::relay_real<Norm>, kept.get(), out...);
        });
        body.state_->callable = kept;
        return body;
    }
    /// `maximiser(const Vector &h)` gives a point where h . x is greatest, as a range. It is exact unless that is of doubles.
    /// If there is none, it throws Unbounded.
    template <class Maximiser> static Body from_maximiser(std::size_t dim, Maximiser maximiser) {
        return of_callable(std::move(maximiser), [&](auto *call, auto... out) {
            using Value = detail::ValueFor<decltype(*std::begin((*call)({})))>;
            auto relay = detail::relay_point<std::decay_t<decltype(*call)>, Value>;
            if constexpr (std::is_same_v<Value, double>) return latsize_body_from_maximiser(dim, relay, call, out...);
            else return latsize_body_from_exact_maximiser(dim, relay, call, out...);
        });
    }

    /// Replaces the options of this body and of its copies. No question about it may be under way.
    Body &set_options(BodyOptions options) {
        Vector start;
        for (const Vector &row : options.start) {
            if (row.size() != dim() || options.start.size() != dim()) throw Error(LATSIZE_INVALID_ARGUMENT, "the start must have dim() rows of dim() entries");
            start.insert(start.end(), row.begin(), row.end());
        }
        latsize_body_options settings{sizeof settings, options.tolerance, options.max_steps, nullptr, state_.get(), options.absolute_tolerance, start.empty() ? nullptr : start.data(), options.is_fixed, options.threads, options.max_calls};
        if (options.poll)
            settings.poll = [](void *context, const latsize_result *progress) {
                auto *state = static_cast<State *>(context);
                return detail::guarded([&] { return state->poll(detail::progress(progress, latsize_body_dim(state->body))) ? 0 : 1; });
            };
        latsize_error error;
        detail::check(latsize_body_set_options(state_->body, &settings, &error), &error);
        state_->poll = std::move(options.poll);
        return *this;
    }

    std::size_t dim() const { return latsize_body_dim(get()); }
    std::size_t space_dim() const { return latsize_body_space_dim(get()); }
    template <class V = detail::List> Number norm(const V &vector) const {
        auto flat = detail::one_row(vector);
        if (flat.width != dim()) throw Error(LATSIZE_INVALID_ARGUMENT, "the vector must have dim() entries");
        return ask(latsize_body_norm, flat.type, flat.data()).list(LATSIZE_VALUES)[0];
    }
    Basis basis() const {
        auto answer = ask(latsize_body_basis);
        return {answer.rows(LATSIZE_MATRIX), answer.list(LATSIZE_VALUES), answer.rows(LATSIZE_CELL, space_dim())};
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
    /// The least l such that a unimodular image of the body lies in l times the shape.
    Fit fit(Shape shape, Shift shift = Shift::real) const { return ask(latsize_body_fit, latsize_shape(shape), nullptr, shift == Shift::integer).fit(); }
    Fit fit(const Body &shape, Shift shift = Shift::real) const { return ask(latsize_body_fit, LATSIZE_SHAPE_POLYTOPE, shape.get(), shift == Shift::integer).fit(); }
    Hull hull() const {
        auto answer = ask(latsize_body_hull);
        return {answer.rows(LATSIZE_MATRIX), answer.rows(LATSIZE_FACETS, dim() + 1), answer.rows(LATSIZE_EQUATIONS, dim() + 1)};
    }
    Width width() const {
        auto answer = ask(latsize_body_width);
        return {answer.list(LATSIZE_VALUES)[0], answer.rows(LATSIZE_MATRIX), answer.has_more()};
    }
    Rows points() const { return ask(latsize_body_points).rows(LATSIZE_MATRIX); }
    /// The first direction found whose width is at most `enough`, or else one that attains the lattice width.
    template <class T> Direction direction(const T &enough) const {
        auto flat = detail::one_row(Vector(), enough);
        auto answer = ask(latsize_body_direction, flat.type, flat.data());
        return {answer.list(LATSIZE_MATRIX), answer.list(LATSIZE_VALUES)[0]};
    }
    /// The same among the directions that are not equations of the body.
    template <class T> Direction branching_direction(const T &enough) const {
        auto flat = detail::one_row(Vector(), enough);
        auto answer = ask(latsize_body_branching_direction, flat.type, flat.data());
        return {answer.list(LATSIZE_MATRIX), answer.list(LATSIZE_VALUES)[0]};
    }
    QuickBasis quick_basis() const {
        auto answer = ask(latsize_body_quick_basis);
        return {answer.rows(LATSIZE_MATRIX), answer.rows(LATSIZE_INVERSE_MATRIX), answer.list(LATSIZE_VALUES), answer.rows(LATSIZE_EXTENTS, 2), answer.list(LATSIZE_BOUNDS)[0]};
    }
    std::optional<Numbers> integer_point() const {
        Numbers point = ask(latsize_body_integer_point).list(LATSIZE_MATRIX);
        return point.empty() ? std::nullopt : std::optional(point);
    }
    Number integer_count() const { return ask(latsize_body_integer_count).list(LATSIZE_VALUES)[0]; }
    /// Calls `visit(const Numbers &point)` for as long as it returns true.
    template <class Visit> void integer_points(Visit &&visit) const {
        auto each = [&](const Numbers &point, const Number &) { return visit(point); };
        list(each, [&](auto... rest) { return latsize_body_integer_points(get(), rest...); });
    }
    /// The same three for its relative interior.
    std::optional<Numbers> interior_point() const {
        Numbers point = ask(latsize_body_interior_point).list(LATSIZE_MATRIX);
        return point.empty() ? std::nullopt : std::optional(point);
    }
    Number interior_count() const { return ask(latsize_body_interior_count).list(LATSIZE_VALUES)[0]; }
    template <class Visit> void interior_points(Visit &&visit) const {
        auto each = [&](const Numbers &point, const Number &) { return visit(point); };
        list(each, [&](auto... rest) { return latsize_body_interior_points(get(), rest...); });
    }
    bool is_hollow() const { return !interior_point(); }
    template <class V = detail::List> std::optional<Optimal> integer_maximum(const V &objective) const {
        auto flat = detail::one_row(objective);
        if (flat.width != dim()) throw Error(LATSIZE_INVALID_ARGUMENT, "the objective must have dim() entries");
        auto answer = ask(latsize_body_integer_maximum, flat.type, flat.data());
        Numbers values = answer.list(LATSIZE_VALUES);
        return values.empty() ? std::nullopt : std::optional(Optimal{answer.list(LATSIZE_MATRIX), values[0]});
    }
    /// The best points, best first. Fewer than `goal.first` are a proof that there are no more.
    std::vector<Optimal> solve(Goal goal = {}) const {
        latsize_model model = model_of(goal);
        return optima(ask(latsize_body_solve, &model));
    }
    /// An answer with its certificate. `write(std::size_t number, std::string_view text)` takes each piece of that.
    template <class Write> std::optional<Optimal> certify(Claim claim, Write write, Goal goal = {}) const {
        latsize_model model = model_of(goal);
        latsize_write_fn relay = [](void *context, std::size_t number, const char *text, std::size_t length) {
            return detail::guarded([&] { return (*static_cast<Write *>(context))(number, std::string_view(text, length)), 0; });
        };
        auto found = optima(ask(latsize_body_certify, latsize_claim(claim), &model, relay, &write));
        return found.empty() ? std::nullopt : std::optional(found[0]);
    }
    /// The numbers of some rows that have no integer point together, unless all rows have one.
    std::optional<std::vector<std::size_t>> conflict(bool is_minimal = true) const {
        auto answer = ask(latsize_body_conflict, is_minimal);
        std::vector<std::size_t> rows;
        for (const Number &row : answer.list(LATSIZE_MATRIX)) rows.push_back(std::size_t(row.ratio->num));
        return answer.list(LATSIZE_VALUES)[0].ratio->num ? std::optional(rows) : std::nullopt;
    }
    /// The names of the variables of a model file, and of its rows.
    std::vector<std::string> variable_names() const { return all_names(latsize_body_variable_name); }
    std::vector<std::string> row_names() const { return all_names(latsize_body_row_name); }
    /// Calls `visit(const Numbers &vector, const Number &norm)` for as long as it returns true.
    template <class T, class Visit> void short_vectors(const T &bound, Visit &&visit) const {
        auto flat = detail::one_row(Vector(), bound);
        list(visit, [&](auto... rest) { return latsize_body_short_vectors(get(), flat.type, flat.data(), rest...); });
    }
    /// The same list in arrays, which is far quicker.
    template <class T> ShortVectors short_vector_array(const T &bound) const {
        auto flat = detail::one_row(Vector(), bound);
        for (std::size_t capacity = 1024, count = 0;; capacity *= 4) {
            ShortVectors found{Vector(capacity * dim()), std::vector<double>(capacity)};
            latsize_error error;
            latsize_status status = latsize_body_short_vector_array(get(), flat.type, flat.data(), capacity, found.vectors.data(), found.norms.data(), &count, &error);
            if (status == LATSIZE_BUFFER_TOO_SMALL) continue;
            detail::check(status, &error);
            found.vectors.resize(count * dim()), found.norms.resize(count);
            return found;
        }
    }
    template <class V = detail::List> Closest closest(const V &target) const {
        auto flat = detail::one_row(target);
        auto answer = ask(latsize_body_closest, flat.type, flat.data(), flat.width);
        return {answer.list(LATSIZE_MATRIX), answer.list(LATSIZE_CELL), answer.list(LATSIZE_VALUES)[0]};
    }
    /// The same among the coefficients from `lower` to `upper`. An empty side, INT64_MIN and INT64_MAX are no bound.
    template <class V = detail::List> Closest closest(const V &target, const Vector &lower, const Vector &upper = {}) const {
        auto flat = detail::one_row(target);
        auto side = [&](const Vector &ends) {
            if (!ends.empty() && ends.size() != dim()) throw Error(LATSIZE_INVALID_ARGUMENT, "the bounds must have dim() entries");
            return ends.empty() ? nullptr : ends.data();
        };
        auto answer = ask(latsize_body_bounded_closest, flat.type, flat.data(), flat.width, side(lower), side(upper));
        return {answer.list(LATSIZE_MATRIX), answer.list(LATSIZE_CELL), answer.list(LATSIZE_VALUES)[0]};
    }
    Ranked shortest_vectors(std::size_t count) const {
        auto answer = ask(latsize_body_shortest_vectors, count);
        return {answer.rows(LATSIZE_MATRIX), answer.list(LATSIZE_VALUES)};
    }
    template <class V = detail::List> Ranked nearest_vectors(const V &target, std::size_t count) const {
        auto flat = detail::one_row(target);
        auto answer = ask(latsize_body_nearest_vectors, flat.type, flat.data(), flat.width, count);
        return {answer.rows(LATSIZE_MATRIX), answer.list(LATSIZE_VALUES)};
    }
    Span span() const {
        auto answer = ask(latsize_body_span);
        Rows all = answer.rows(LATSIZE_MATRIX, std::size_t(std::lround(std::sqrt(answer.list(LATSIZE_MATRIX).size()))));
        auto end = all.begin() + std::ptrdiff_t(dim());
        return {answer.rows(LATSIZE_CELL, space_dim()), {all.begin(), end}, {end, all.end()}};
    }
    /// Calls `visit(const Numbers &coefficients, const Number &distance)` for as long as it returns true.
    template <class V = detail::List, class T, class Visit> void close_vectors(const V &target, const T &bound, Visit &&visit) const {
        auto flat = detail::one_row(target, bound);
        const char *first = static_cast<const char *>(flat.data());
        const char *last = first + (flat.width - 1) * (flat.type == LATSIZE_TEXT ? sizeof(char *) : flat.type == LATSIZE_FLOAT ? 4 : 8);
        list(visit, [&](auto... rest) { return latsize_body_close_vectors(get(), flat.type, first, flat.width - 1, last, rest...); });
    }
    /// Replaces `count` displacements of space_dim() entries by their minimum images. `coefficients` gets dim() for each.
    void minimum_images(double *displacements, std::size_t count, std::int64_t *coefficients = nullptr) const {
        latsize_error error;
        detail::check(latsize_body_minimum_images(get(), displacements, count, displacements, coefficients, &error), &error);
    }
    NormalForm normal_form(Maps maps = Maps::affine) const {
        auto answer = ask(maps == Maps::linear ? latsize_body_linear_normal_form : latsize_body_normal_form);
        auto count = std::uint64_t(answer.list(LATSIZE_VALUES)[0].ratio->num);
        return {answer.rows(LATSIZE_FORM), answer.rows(LATSIZE_CELL, space_dim()), answer.map(), answer.inverse(), count};
    }
    /// A map that takes this body to the other, if there is one.
    std::optional<Map> equivalence(const Body &other, Maps maps = Maps::affine) const {
        Map map = ask(maps == Maps::linear ? latsize_body_linear_equivalence : latsize_body_equivalence, other.get()).map();
        return map.shift.empty() ? std::nullopt : std::optional(map);
    }
    /// Maps of the body to itself that generate all such.
    std::vector<Map> automorphisms(Maps maps = Maps::affine) const {
        Rows rows = ask(latsize_body_automorphisms, maps == Maps::linear).rows(LATSIZE_GENERATORS);
        std::vector<Map> generators;
        auto count = std::ptrdiff_t(dim());
        for (auto row = rows.begin(); row != rows.end(); row += count + 1) generators.push_back({Rows(row, row + count), row[count]});
        return generators;
    }

  private:
    struct State {
        latsize_body *body = nullptr;
        std::shared_ptr<void> callable;
        std::function<bool(const Progress &)> poll;
        ~State() { latsize_body_free(body); }
    };
    std::shared_ptr<State> state_ = std::make_shared<State>();

    Body() = default;
    const latsize_body *get() const { return state_ ? state_->body : nullptr; }
    template <class Constructor> static Body make(Constructor constructor) {
        Body body;
        latsize_error error;
        detail::check(constructor(&body.state_->body, &error), &error);
        return body;
    }
    template <class Callable, class Constructor> static Body of_callable(Callable callable, Constructor constructor) {
        auto call = [callable = std::move(callable)](const Vector &h) mutable { return callable(h); };
        auto kept = std::make_shared<decltype(call)>(std::move(call));
        Body body = make([&](auto... out) { return constructor(kept.get(), out...); });
        body.state_->callable = kept;
        return body;
    }
    template <class Visit, class Question> static void list(Visit &visit, Question question) {
        bool goes_on = true;
        auto call = [&](const latsize_result *one) { return goes_on = bool(visit(detail::numbers(one, LATSIZE_MATRIX), detail::numbers(one, LATSIZE_VALUES)[0])); };
        latsize_vector_fn relay = [](void *context, const latsize_result *one) {
            return detail::guarded([&] { return (*static_cast<decltype(call) *>(context))(one) ? 0 : 1; });
        };
        latsize_error error;
        latsize_status status = question(relay, &call, &error);
        detail::check(goes_on ? status : LATSIZE_OK, &error);
    }
    latsize_model model_of(Goal &goal) const {
        latsize_model model{};
        model.size = sizeof model, model.sense = goal.sense, model.first = goal.first;
        model.objective = goal.objective.numbers("the objective", dim());
        model.start = goal.start.numbers("the start", dim()), model.cutoff = goal.cutoff.numbers("the cut-off", 1);
        return model;
    }
    static std::vector<Optimal> optima(const detail::Answer &answer) {
        Numbers values = answer.list(LATSIZE_VALUES);
        std::vector<Optimal> found;
        for (Numbers &point : answer.rows(LATSIZE_MATRIX)) found.push_back({std::move(point), values[found.size()]});
        return found;
    }
    std::vector<std::string> all_names(const char *(*name)(const latsize_body *, std::size_t)) const {
        std::vector<std::string> all;
        while (const char *next = name(get(), all.size())) all.emplace_back(next);
        return all;
    }
    /// The dimension is the length of a row, less `extra` entries.
    template <class M, class Constructor> static Body of_rows(const M &matrix, std::size_t extra, Constructor constructor) {
        auto flat = detail::flatten(matrix);
        return make([&](auto... out) { return constructor(flat.width - extra, flat.type, flat.data(), flat.rows, out...); });
    }
    template <class Question, class... Arguments> detail::Answer ask(Question question, Arguments... arguments) const {
        return {dim(), [&](auto... out) { return question(get(), arguments..., out...); }};
    }
};

inline Map Map::then(const Map &next) const {
    detail::Answer first(*this), second(next);
    return detail::Answer(shift.size(), [&](auto... out) { return latsize_result_then(first.get(), second.get(), out...); }).map();
}

template <class M> Rows Map::apply(const M &points) const {
    detail::Answer map(*this);
    auto flat = detail::flatten(points);
    if (flat.width != shift.size()) throw Error(LATSIZE_INVALID_ARGUMENT, "a point must have as many entries as the shift");
    auto images = [&](auto... out) { return latsize_result_apply(map.get(), flat.type, flat.data(), flat.rows, out...); };
    return detail::Answer(flat.width, images).rows(LATSIZE_MATRIX);
}

} // namespace latsize

namespace std {
template <> struct tuple_size<latsize::Width> : integral_constant<size_t, 2> {};
template <size_t I> struct tuple_element<I, latsize::Width> : tuple_element<I, tuple<latsize::Number, latsize::Rows>> {};
} // namespace std

#endif
