!> Minimum images from Fortran, one call at a time, beside the C call on a kept body.
program images
    use, intrinsic :: iso_c_binding
    use latsize
    implicit none

    interface
        integer(c_int32_t) function from_cell(rank, kind, rows, space, norm, body, error) bind(c, name='latsize_body_from_cell')
            import
            integer(c_size_t), value :: rank, space
            integer(c_int32_t), value :: kind, norm
            real(c_double), intent(in) :: rows(*)
            type(c_ptr), intent(out) :: body
            type(c_ptr), value :: error
        end function

        integer(c_int32_t) function wrap(body, from, count, to, steps, error) bind(c, name='latsize_body_minimum_images')
            import
            type(c_ptr), value :: body, from, to, steps, error
            integer(c_size_t), value :: count
        end function
    end interface

    integer, parameter :: n = 100000
    real(c_double), parameter :: cell(3, 3) = reshape([20, 0, 0, -4, 21, 0, 4, 9, 23], [3, 3])
    real(c_double), allocatable, target :: given(:, :), ours(:, :), theirs(:, :)
    real(c_double) :: least(2), clock(3)
    type(latsize_cell) :: kept
    type(c_ptr) :: body
    integer :: status, round, i

    allocate (given(3, n), ours(3, n), theirs(3, n))
    given = reshape([(30 * sin(real(i, c_double)**2), i=1, 3 * n)], [3, n])
    call latsize_keep_cell(cell, kept, status)
    if (from_cell(3_c_size_t, 3, cell, 3_c_size_t, 0, body, c_null_ptr) + status /= 0) error stop
    least = huge(least)
    do round = 1, 10
        ours = given
        theirs = given
        call cpu_time(clock(1))
        do i = 1, n
            call latsize_minimum_image(kept, ours(:, i), status)
        end do
        call cpu_time(clock(2))
        do i = 1, n
            status = wrap(body, c_loc(theirs(1, i)), 1_c_size_t, c_loc(theirs(1, i)), c_null_ptr, c_null_ptr)
        end do
        call cpu_time(clock(3))
        least = min(least, clock(2:) - clock(:2))
    end do
    if (maxval(abs(ours - theirs)) > 0 .or. maxval(abs(ours)) > 20) error stop
    print '(a, f0.2, a, i0, a)', 'a minimum image from Fortran: ', least(1) / least(2), ' times the C call (', &
        nint(1e9 * least(2) / n), ' ns)'
end program
