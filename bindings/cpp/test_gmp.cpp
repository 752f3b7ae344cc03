#include "../../ctests/check.h"
#include <gmpxx.h>
#include <latsize.hpp>
#include <sstream>

using latsize::Body;

// A program may have printers of its own.
static std::ostream &operator<<(std::ostream &out, const latsize::Ratio &x) { return out << x.num << " over " << x.den; }
template <class T> std::ostream &operator<<(std::ostream &out, const std::vector<T> &items) { return out << items.size() << " items, "; }

int main() {
    std::ostringstream printed;
    printed << latsize::Numbers(2) << latsize::Ratio{1, 3};
    CHECK(printed.str() == "2 items, 1 over 3");
    mpz_class huge("100000000000000000000000000000001");
    std::vector<std::vector<mpq_class>> segment{{mpq_class(1, 3)}, {mpq_class(huge)}};
    CHECK(mpq_class(Body::from_points(segment).width().width.text) == huge - mpq_class(1, 3));
    CHECK(Body::from_cell({{huge, 0}, {0, mpq_class(1, 7)}}).basis().norms[0].text == "1/7");
    CHECK(latsize::cube_size(std::vector<std::array<mpz_class, 1>>{{2}, {9}}).widths[0] == 7);
    auto norm = [](const latsize::Vector &h) { return mpq_class(mpq_class(std::abs(h[0])) / 3); };
    CHECK(latsize::reduce(1, norm).norms[0].den == 3);
    try {
        latsize::cube_size({{huge}});
    } catch (const latsize::Error &error) {
        return error.status != LATSIZE_OVERFLOW;
    }
    return 1;
}
