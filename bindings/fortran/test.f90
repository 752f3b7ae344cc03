module norms_to_test
    use, intrinsic :: iso_c_binding, only: i8 => c_int64_t, dp => c_double
    implicit none
    integer(i8) :: total = 0
contains

    real(dp) function sum_norm(x, gradient)
        real(dp), intent(in) :: x(:)
        real(dp), intent(inout), optional :: gradient(:)
        sum_norm = sum(abs(x))
        if (present(gradient)) gradient = sign(1.0_dp, x)
    end function
    logical function add(point)
        integer(i8), intent(in) :: point(:)
        total = total + point(2)
        add = .true.
    end function

    real(dp) function skew(h)
        integer(i8), intent(in) :: h(:)
        skew = real(abs(7 * h(1) + 10 * h(2)) + 2 * abs(2 * h(1) + 3 * h(2)), dp)
    end function

    real(dp) function uneven(h)
        integer(i8), intent(in) :: h(:)
        uneven = norm2(real(h, dp)) + 0.6_dp * real(sum(h), dp)
    end function

    real(dp) function squared(h)
        integer(i8), intent(in) :: h(:)
        squared = (real(h(1), dp) + 7.3_dp * real(h(2), dp))**2 + 0.9_dp * real(h(2), dp)**2
    end function

    real(dp) function cancelling(h)
        integer(i8), intent(in) :: h(:)
        cancelling = max(abs(1e-20_dp * real(h(1), dp)), abs(real(h(1), dp) * sqrt(2.0_dp) - real(h(2), dp)))
    end function
end module

program test
    use norms_to_test
    use latsize
    implicit none
    integer(i8) :: basis(2, 2), triangle(2, 3), shift(2), widths(2), coefficients(2, 2)
    real(dp) :: norms(2), cell(3, 2), reduced(3, 2), vectors(3, 2), given(3, 2)
    integer :: status

    call latsize_reduce(skew, basis, norms, status)
    call check(status == LATSIZE_OK .and. all(abs(norms - [1, 2]) < 1e-12_dp), 'the norms of a callback')
    call check(abs(skew(basis(:, 2)) - 2) < 1e-12_dp, 'its vectors are columns')

    cell = reshape([1, 0, 0, 1000, 0, 2], shape(cell))
    call latsize_reduce_cell(cell, basis, reduced, norms, status)
    call check(status == LATSIZE_OK .and. all(abs(norms - [1, 2]) < 1e-12_dp), 'the norms of a cell')
    call check(all(abs(matmul(cell, real(basis, dp)) - reduced) < 1e-12_dp), 'the matrix of a cell')

    given = reshape([0.25_dp, 7.0_dp, 1.5_dp, -3.75_dp, 0.0_dp, 0.0_dp], shape(given))
    vectors = given
    call latsize_minimum_images(cell, vectors, status, coefficients)
    call check(status == LATSIZE_OK .and. all(abs(vectors(:, 1) - [0.25_dp, 7.0_dp, -0.5_dp]) < 1e-12_dp), 'a minimum image')
    call check(all(abs(vectors + matmul(cell, real(coefficients, dp)) - given) < 1e-12_dp), 'its coefficients')

    block
        type(latsize_cell) :: kept
        integer(i8) :: steps(2)
        call latsize_keep_cell(cell, kept, status)
        call latsize_minimum_image(kept, given(:, 1), status, steps)
        call check(status == LATSIZE_OK .and. all(abs(given(:, 1) - vectors(:, 1)) < 1e-12_dp), 'an image in a kept cell')
        call check(all(steps == coefficients(:, 1)), 'its coefficients')
        call latsize_free_cell(kept)
        call latsize_minimum_image(kept, given(:, 2), status)
        call check(status == LATSIZE_INVALID_ARGUMENT, 'a cell that has been freed')
    end block

    triangle = reshape([0, 0, 1, 0, 2, 3], shape(triangle))
    call latsize_cube_size(triangle, basis, shift, widths, status)
    call check(status == LATSIZE_OK .and. all(widths == 2), 'the cube size')
    call check(all(maxval(matmul(basis, triangle), 2) + shift == widths), 'its map')

    call latsize_reduce_cell(0 * cell, basis, reduced, norms, status, LATSIZE_NORM_MAX)
    call check(latsize_message(status) == 'the rows are linearly dependent', 'a message')
    call latsize_cube_size(triangle, basis, shift(:1), widths, status)
    call check(status == LATSIZE_INVALID_ARGUMENT, 'an array of the wrong shape')

    block
        integer(kind(basis)) :: rows(3, 3), point(2), count
        logical :: found
        rows = reshape([0, 1, 0, 0, 0, 1, 50, -6, -11], shape(rows))
        call latsize_integer_point(rows, 0, point, found, status, objective=int([5, 9], kind(point)))
        call check(found .and. 5 * point(1) + 9 * point(2) == 41, 'the best integer point')
        call latsize_integer_count(rows, 0, count, status)
        call check(status == LATSIZE_OK .and. count == 26, 'their number')
        call latsize_integer_points(rows, 0, add, status)
        call check(status == LATSIZE_OK .and. total == 34, 'all of them')
        call latsize_quick_basis(rows, 0, basis, status)
        call check(status == LATSIZE_OK .and. all(basis(:, 1) == [0, 1]), 'a quick basis')
        rows(1, 3) = -1
        call latsize_integer_point(rows, 0, point, found, status)
        call check(status == LATSIZE_OK .and. .not. found, 'no integer point')
    end block

    block
        character(503) :: message
        real(dp) :: singular(2, 2), square(2, 2)
        type(latsize_cell) :: kept
        call latsize_reduce(uneven, basis, norms, status, message)
        call check(status /= LATSIZE_OK .and. index(message, 'not even') > 0, 'a function that is not even')
        call latsize_reduce(squared, basis, norms, status, message)
        call check(status /= LATSIZE_OK .and. index(message, 'looks squared') > 0, 'a squared norm')
        call latsize_reduce(cancelling, basis, norms, status, message)
        call check(status /= LATSIZE_OK .and. index(message, 'cancel') > 0, 'terms that cancel')
        call latsize_reduce(skew, basis, norms, status, message)
        call check(status == LATSIZE_OK .and. len_trim(message) == 0, 'no message after success')
        singular = reshape([0.1_dp, 0.3_dp, 0.3_dp, 0.9_dp], shape(singular))
        call latsize_reduce_cell(singular, basis, square, norms, status)
        call check(index(latsize_message(status), 'dependent') > 0, 'a cell that is singular within its rounding')
        call latsize_keep_cell(singular, kept, status)
        call check(index(latsize_message(status), 'dependent') > 0, 'such a cell is not kept')
    end block

    block
        real(dp) :: plane(3, 2), lengths(2), distance
        integer(i8) :: steps(2, 2), coefficients(2)
        character(200) :: message
        plane = reshape([1, 0, 1, 7, 1, 8], shape(plane))
        call latsize_real_basis(plane, sum_norm, steps, lengths, status)
        call check(status == LATSIZE_OK .and. all(abs(lengths - 2) < 1e-12_dp), 'a basis under a real norm')
        call latsize_real_closest(plane, sum_norm, [2.0_dp, 3.0_dp, 5.5_dp], coefficients, distance, status)
        call check(status == LATSIZE_OK .and. all(coefficients == [-19, 3]) .and. abs(distance - 0.5_dp) < 1e-12_dp, 'closest')
        call latsize_real_closest(plane, sum_norm, [2.0_dp, 3.0_dp, 5.5_dp], coefficients, distance, status, lower=[0_i8, 1_i8])
        call check(status == LATSIZE_OK .and. all(coefficients == [0, 1]), 'closest with bounds')
        call latsize_real_closest(plane, sum_norm, [2.0_dp, 3.0_dp], coefficients, distance, status, message)
        call check(status == LATSIZE_INVALID_ARGUMENT .and. index(message, '2 entries') > 0, 'a short target')
    end block

    block
        integer(i8) :: segment(20, 2), matrix(20, 20), shifts(20), sides(20)
        segment(:, 1) = 0
        segment(:, 2) = 3
        call latsize_cube_size(segment, matrix, shifts, sides, status)
        call check(status == LATSIZE_OK .and. sum(sides) == 3, 'a cube size in 20 dimensions')
    end block

    block
        integer(i8) :: triangle(2, 3), diamond(2, 4), least(2), matrix(2, 2), shifts(2, 2), number
        integer(i8), allocatable :: vertices(:, :), facets(:, :), equations(:, :)
        triangle = reshape([0, 0, 1, 0, 2, 3], [2, 3])
        diamond = reshape([1, 0, 0, 1, -1, 0, 0, -1], [2, 4])
        call latsize_fit(triangle, diamond, least, matrix, shifts, status)
        call check(status == LATSIZE_OK .and. all(least == [3, 2]), 'a fit')
        call latsize_fit(triangle, diamond, least, matrix, shifts, status, integer_shift=.true.)
        call check(status == LATSIZE_OK .and. all(least == [2, 1]) .and. all(shifts(2, :) == 1), 'an integer shift')
        call latsize_fit(triangle, diamond(:, :2), least, matrix, shifts, status)
        call check(status == LATSIZE_NOT_SOLID, 'a flat shape')
        call latsize_hull(diamond, vertices, facets, equations, status)
        call check(status == LATSIZE_OK .and. all([shape(vertices), shape(facets), size(equations)] == [2, 4, 3, 4, 0]), 'a hull')
        call latsize_interior_count(triangle, number, status)
        call check(status == LATSIZE_OK .and. number == 1, 'interior points')
        call latsize_normal_form(triangle, vertices, number, status)
        call check(status == LATSIZE_OK .and. number == 6, 'a normal form')
        call latsize_normal_form(triangle, vertices, number, status, linear=.true.)
        call check(status == LATSIZE_OK .and. number == 2, 'a linear normal form')
    end block

    block
        integer(i8) :: strip(3, 3), point(2)
        logical :: found, is_in_conflict(3)
        character(len=7) :: version
        integer :: unit
        strip = reshape([-1, 15, -25, 0, 1, 0, 4, -15, 25], [3, 3])
        call latsize_conflict(strip, 0, is_in_conflict, status)
        call check(status == LATSIZE_OK .and. all(is_in_conflict .eqv. [.true., .false., .true.]), 'a conflict')
        open (newunit=unit, status='scratch', access='stream', form='unformatted')
        call latsize_certify(strip(:, :2), 0, unit, point, found, status, objective=[-1_i8, 1_i8])
        read (unit, pos=1) version
        close (unit)
        call check(status == LATSIZE_OK .and. found .and. point(2) - point(1) == -1 .and. version == 'VER 1.0', 'a certificate')
    end block

contains

    subroutine check(holds, what)
        logical, intent(in) :: holds
        character(*), intent(in) :: what
        if (holds) return
        print *, 'failed: ', what
        error stop
    end subroutine
end program
