// Eigen matrices go in as they are, in either storage order. Their rows are the points or cell vectors.
#include <Eigen/Dense>
#include <iostream>
#include <latsize.hpp>

int main() {
    Eigen::Matrix3d cell;
    cell << 1, 0, 0, 1000, 2, 0, -7, 40, 3;
    auto reduced = latsize::reduce_cell<3>(cell);
    std::cout << reduced.norms[0] << ' ' << reduced.norms[1] << ' ' << reduced.norms[2] << '\n'; // 1 2 3

    Eigen::Matrix<int, 2, 3> columns;
    columns << 0, 1, 2, 0, 0, 3;
    std::cout << latsize::cube_size(columns.transpose()).widths[1] << '\n'; // 2
}
