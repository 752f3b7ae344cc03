#include "../../ctests/check.h"
#include <algorithm>
#include <cmath>
#include <latsize.hpp>

using latsize::Body;
using latsize::Matrix;
using latsize::Vector;

static std::string text(const latsize::Numbers &numbers) {
    std::string all;
    for (const auto &number : numbers) all += (all.empty() ? "" : " ") + number.text;
    return all;
}

template <class Exception, class Work> static Exception thrown_by(Work work) {
    try {
        work();
    } catch (const Exception &exception) {
        return exception;
    }
    CHECK(!"an exception");
    std::abort();
}

static std::int64_t taxicab(const Vector &h) { return std::abs(7 * h[0] + 10 * h[1]) + std::abs(2 * h[0] + 3 * h[1]); }

static void any_callable_is_a_norm() {
    CHECK(latsize::reduce(2, taxicab).norms[1].num == 1);
    auto largest = [](const Vector &h) { return std::max(*std::max_element(h.begin(), h.end()), -*std::min_element(h.begin(), h.end())); };
    CHECK(latsize::reduce(5, largest).norms[4].num == 1 && latsize::cube_size(latsize::Matrix{Vector(16), Vector(16, 3)}).widths[15] == 3);
    auto move_only = [scale = std::make_unique<double>(0.5)](const Vector &h) { return *scale * double(taxicab(h)); };
    CHECK(latsize::reduce(2, move_only).minima == (std::vector{0.5, 0.5}));
    std::uint64_t calls = 0;
    auto counted = latsize::reduce(2, [&](const Vector &h) { return calls++, latsize::Ratio{taxicab(h), 3}; });
    CHECK(counted.calls == calls && counted.norms[0].den == 3);

    latsize::Options options;
    options.start = {{2, 0}};
    CHECK(latsize::reduce(2, taxicab, options).norms.size() == 1);
    options.start = {}, options.max_calls = 3;
    auto spent = thrown_by<latsize::Error>([&] { latsize::reduce(2, taxicab, options); });
    CHECK(spent.status == LATSIZE_LIMIT_REACHED && spent.basis.size() == 2);
    CHECK(thrown_by<latsize::Error>([] { latsize::reduce(1000, taxicab); }).status == LATSIZE_UNSUPPORTED_DIMENSION);
}

static void an_exception_comes_back_out() {
    struct Own { int code; };
    auto fail = [](const Vector &) -> double { throw Own{7}; };
    CHECK(thrown_by<Own>([&] { latsize::reduce(3, fail); }).code == 7);
    CHECK(thrown_by<Own>([&] { latsize::reduce(2, [&](const Vector &) { return latsize::reduce(1, fail).norms[0]; }); }).code == 7);
    CHECK(thrown_by<Own>([&] { Body::from_support(2, fail).width(); }).code == 7);
    auto square = Body::from_points(Matrix{{0, 0}, {1, 0}, {0, 1}, {1, 1}});
    CHECK(thrown_by<Own>([&] { square.short_vectors(5, [](auto &&...) -> bool { throw Own{8}; }); }).code == 8);
    CHECK(square.width().width.text == "1");
}

static void every_body_answers() {
    std::array<std::array<short, 2>, 3> triangle{{{0, 0}, {1, 0}, {2, 3}}};
    auto cube = latsize::cube_size(triangle);
    CHECK(cube.widths == (Vector{2, 2}) && cube.matrix == (Matrix{{1, 0}, {-1, 1}}) && cube.shift == (Vector{0, 1}));
    CHECK(latsize::least_degree(triangle, LATSIZE_DEGREE_TOTAL).size->text == "3");

    auto half = Body::from_points(std::vector<std::vector<std::string>>{{"0", "0"}, {"1/2", "0"}, {"1", "1.5"}});
    CHECK(text(half.smallest_box().inverse.shift) == "0 -1/2" && half.norm({2, 1}).ratio->den == 2);
    CHECK(text(Body::from_points(half.points()).basis().norms) == "1 1");
    int seen = 0;
    half.short_vectors("1", [&](const latsize::Numbers &h, const latsize::Number &norm) { return seen++, h.size() == 2 && norm.text == "1"; });
    CHECK(seen == 3);

    CHECK(text(Body::from_inequalities(Matrix{{0, 1, -1}, {0, 1, 0}, {3, -1, 0}}, 1).smallest_box().widths) == "0 3");
    CHECK(text(Body::from_ball_vertices(Matrix{{2, 0}, {-2, 0}, {0, 1}, {0, -1}}).minima().norms) == "1/2 1");
    CHECK(Body::from_ball_inequalities(Matrix{{3, 1}, {3, -1}}).width().width.text == "1/3");
    CHECK(text(Body::from_gram(Matrix{{2, 5}, {5, 14}}).basis().norms) == "sqrt(2) sqrt(2)");
    CHECK(text(Body::from_cell(std::vector<std::vector<float>>{{1, 0, 0}, {9, 0, 2}}).basis().cell[1]) == "0.0 0.0 2.0");
    Body copy = Body::from_support(2, [radius = std::make_unique<double>(2)](const Vector &h) { return *radius * std::hypot(h[0], h[1]); });
    CHECK(Body(copy).width().width.rounded == 4.0);

    auto bounded = Body::from_points(Matrix{{0, 0, 0}, {9, 1, 0}, {4, 1, 1000}, {2, 7, 500}}).simplex_size(1);
    CHECK(!bounded.size && bounded.lower.text == "964");
}

static void errors_are_exceptions() {
    auto error = thrown_by<latsize::Error>([] { Body::from_points(std::vector<std::vector<double>>{{0, 0}, {1, NAN}}); });
    CHECK(error.status == LATSIZE_NOT_FINITE && error.row == 1 && strstr(error.what(), "row 2, entry 2"));
    CHECK(thrown_by<latsize::Error>([] { latsize::cube_size(Matrix{{0, 0}, {1}}); }).row == 1);
    CHECK(thrown_by<latsize::Error>([] { latsize::cube_size(Matrix{}); }).status == LATSIZE_NO_POINTS);
    CHECK(thrown_by<latsize::Error>([] { latsize::cube_size(std::vector<std::array<std::uint64_t, 1>>{{UINT64_MAX}}); }).status == LATSIZE_OVERFLOW);
}

int main() {
    any_callable_is_a_norm();
    an_exception_comes_back_out();
    every_body_answers();
    errors_are_exceptions();
}
