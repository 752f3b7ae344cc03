// A cell's basis from C++, beside the C calls that each way stands on.
#include <chrono>
#include <cstdio>
#include <latsize.hpp>
#include <random>

using Cell = std::array<std::array<double, 3>, 3>;

static double sink;

template <class Work> static void time_it(double &least, const std::vector<Cell> &cells, Work work) {
    auto start = std::chrono::steady_clock::now();
    for (const Cell &cell : cells) sink += work(cell);
    least = std::min(least, std::chrono::duration<double, std::nano>(std::chrono::steady_clock::now() - start).count() / double(cells.size()));
}

static double plain_c(const Cell &cell) {
    std::int64_t matrix[9];
    double reduced[9], norms[3];
    latsize_status status;
    latsize_reduce_cells(3, 3, cell[0].data(), 1, LATSIZE_NORM_EUCLIDEAN, 1, matrix, reduced, norms, &status);
    return norms[2];
}

/// It reads each number of the answer, as the C++ call does.
static double body_c(const Cell &cell) {
    latsize_body *body;
    latsize_result *result;
    std::int64_t matrix[9];
    double reduced[9], norms[3];
    latsize_body_from_cell(3, LATSIZE_DOUBLE, cell.data(), 3, LATSIZE_NORM_EUCLIDEAN, &body, nullptr);
    latsize_body_basis(body, &result, nullptr);
    latsize_result_array(result, LATSIZE_MATRIX, LATSIZE_INT64, matrix, 9);
    latsize_result_array(result, LATSIZE_CELL, LATSIZE_DOUBLE, reduced, 9);
    latsize_result_array(result, LATSIZE_VALUES, LATSIZE_DOUBLE, norms, 3);
    latsize_result_free(result), latsize_body_free(body);
    return norms[2];
}

int main() {
    std::mt19937 random(2021);
    std::vector<Cell> cells(5000);
    for (Cell &cell : cells) {
        for (std::size_t k = 0; k < 9; k++) cell[k / 3][k % 3] = double(random()) / 0x1p32 + (k % 4 ? 0 : 3);
        for (std::size_t step = 0; step < 3; step++) {
            double times = double(random() % 7) - 3;
            for (std::size_t j = 0; j < 3; j++) cell[step][j] += times * cell[(step + 1) % 3][j];
        }
    }
    double plain = 1e9, fixed = plain, body = plain, text = plain;
    for (int round = 0; round < 30; round++) {
        time_it(plain, cells, plain_c);
        time_it(fixed, cells, [](const Cell &cell) { return latsize::reduce_cell(cell).norms[2]; });
        time_it(body, cells, body_c);
        time_it(text, cells, [](const Cell &cell) { return *latsize::Body::from_cell(cell).basis().norms[2].rounded; });
    }
    std::printf("C++ reduce_cell: %.2f times the C call (%.0f ns); Body::basis: %.1f times the C calls (%.0f ns)\n", fixed / plain, plain, text / body, body);
    return !(sink > 0);
}
