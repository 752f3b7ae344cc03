#include <iostream>
#include <latsize.hpp>

int main() {
    std::vector<std::array<int, 2>> triangle{{0, 0}, {1, 0}, {2, 3}};
    std::cout << latsize::cube_size(triangle).widths[1] << '\n';                   // 2
    std::cout << *latsize::Body::from_points(triangle).simplex_size().size << '\n'; // 3
}
