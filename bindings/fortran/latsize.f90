!> latsize for Fortran 2008. latsize.h describes each call in full.
!> SPDX-License-Identifier: MIT OR Apache-2.0
!>
!> Points and vectors are the columns of an array, so nothing is copied or transposed. Each call sets `status`,
!> which is LATSIZE_OK or a cause that latsize_message describes.
module latsize
    use, intrinsic :: iso_c_binding
    implicit none
    private
    public :: latsize_norm, latsize_reduce, latsize_reduce_cell, latsize_minimum_images, latsize_cube_size, latsize_message
    public :: latsize_integer_point, latsize_integer_points, latsize_integer_count, latsize_quick_basis, latsize_visit
    public :: latsize_keep_cell, latsize_minimum_image, latsize_free_cell
    public :: latsize_real_norm, latsize_real_basis, latsize_real_closest
    public :: latsize_fit, latsize_hull, latsize_interior_count, latsize_normal_form
    public :: latsize_certify, latsize_conflict

    integer, parameter, public :: LATSIZE_OK = 0, LATSIZE_NULL_POINTER = 1, LATSIZE_INVALID_ARGUMENT = 2
    integer, parameter, public :: LATSIZE_UNSUPPORTED_DIMENSION = 3, LATSIZE_NO_POINTS = 4, LATSIZE_DEPENDENT = 5
    integer, parameter, public :: LATSIZE_STOPPED = 6, LATSIZE_LIMIT_REACHED = 7, LATSIZE_INVALID_NORM = 8
    integer, parameter, public :: LATSIZE_ZERO_DENOMINATOR = 9, LATSIZE_ZERO_NORM = 10, LATSIZE_OVERFLOW = 11
    integer, parameter, public :: LATSIZE_NOT_FINITE = 12, LATSIZE_MALFORMED_TEXT = 13, LATSIZE_TOO_LARGE = 14
    integer, parameter, public :: LATSIZE_EMPTY = 15, LATSIZE_UNBOUNDED = 16, LATSIZE_NOT_SYMMETRIC = 17
    integer, parameter, public :: LATSIZE_NOT_SOLID = 18, LATSIZE_NOT_POSITIVE_DEFINITE = 19, LATSIZE_WRONG_BODY = 20
    integer, parameter, public :: LATSIZE_INEXACT = 21, LATSIZE_BUFFER_TOO_SMALL = 22, LATSIZE_OUT_OF_MEMORY = 23
    integer, parameter, public :: LATSIZE_INTERNAL = 24, LATSIZE_TOO_COARSE = 25, LATSIZE_INFINITE = 26
    integer, parameter, public :: LATSIZE_UNBOUNDED_OBJECTIVE = 27

    integer, parameter, public :: LATSIZE_NORM_EUCLIDEAN = 0, LATSIZE_NORM_SUM = 1, LATSIZE_NORM_MAX = 2
    integer(c_int32_t), parameter :: INTEGERS = 1, RATIOS = 2, DOUBLES = 3, VALUES_PART = 0, MATRIX_PART = 1, SHIFT_PART = 2
    integer(c_int32_t), parameter :: FORM_PART = 8, FACETS_PART = 10, EQUATIONS_PART = 11

    abstract interface
        real(c_double) function latsize_norm(h)
            import
            integer(c_int64_t), intent(in) :: h(:)
        end function

        !> If `gradient` is present, it may write a subgradient there, which spares most calls.
        real(c_double) function latsize_real_norm(x, gradient)
            import
            real(c_double), intent(in) :: x(:)
            real(c_double), intent(inout), optional :: gradient(:)
        end function

        !> It takes one point, and says whether to go on.
        logical function latsize_visit(point)
            import
            integer(c_int64_t), intent(in) :: point(:)
        end function
    end interface

    !> A cell that is reduced once, for many minimum images. Threads may share it.
    type, public :: latsize_cell
        private
        type(c_ptr) :: body = c_null_ptr
        integer :: space = 0, rank = 0
    end type

    type, bind(c) :: c_numbers
        integer(c_int32_t) :: kind = INTEGERS
        type(c_ptr) :: data = c_null_ptr
    end type

    type, bind(c) :: c_model
        integer(c_size_t) :: size = 0, dim = 0
        type(c_numbers) :: rows
        integer(c_size_t) :: row_count = 0, equations = 0
        type(c_numbers) :: lower, upper
        type(c_ptr) :: integrality = c_null_ptr
        type(c_numbers) :: congruences
        integer(c_size_t) :: congruence_count = 0
        type(c_numbers) :: objective
        integer(c_int64_t) :: sense = 0
        integer(c_size_t) :: first = 0
        type(c_numbers) :: start, cutoff
    end type

    !> The context of a callback. It is on the stack, so threads may reduce at once.
    type :: holder
        procedure(latsize_norm), pointer, nopass :: norm => null()
        procedure(latsize_real_norm), pointer, nopass :: real_norm => null()
    end type

    type, bind(c) :: c_error
        integer(c_int64_t) :: row = -1
        character(kind=c_char) :: message(504) = c_null_char
    end type

    type, bind(c) :: c_report
        integer(c_size_t) :: size = 0
        integer(c_int64_t) :: calls = 0, iterations = 0
        type(c_ptr) :: minima = c_null_ptr, exact_minima = c_null_ptr, minima_vectors = c_null_ptr, error = c_null_ptr
    end type

    type :: visitor
        procedure(latsize_visit), pointer, nopass :: visit
        integer(c_int64_t), allocatable :: point(:)
        integer :: status = LATSIZE_OK
        logical :: goes_on = .true.
    end type

    interface
        integer(c_int32_t) function c_reduce(dim, norm, context, options, basis, norms, report) bind(c, name='latsize_reduce')
            import
            integer(c_size_t), value :: dim
            type(c_funptr), value :: norm
            type(c_ptr), value :: context, options, report
            integer(c_int64_t), intent(out) :: basis(*)
            real(c_double), intent(out) :: norms(*)
        end function

        integer(c_int32_t) function c_reduce_cells(dim, ambient, cells, count, norm, threads, matrices, reduced, norms, statuses) &
            bind(c, name='latsize_reduce_cells')
            import
            integer(c_size_t), value :: dim, ambient, count, threads
            integer(c_int32_t), value :: norm
            real(c_double), intent(in) :: cells(*)
            integer(c_int64_t), intent(out) :: matrices(*)
            real(c_double), intent(out) :: reduced(*), norms(*)
            integer(c_int32_t), intent(out) :: statuses
        end function

        integer(c_int32_t) function c_from_cell(dim, kind, rows, ambient, norm, body, error) bind(c, name='latsize_body_from_cell')
            import
            integer(c_size_t), value :: dim, ambient
            integer(c_int32_t), value :: kind, norm
            real(c_double), intent(in) :: rows(*)
            type(c_ptr), intent(out) :: body
            type(c_ptr), value :: error
        end function

        integer(c_int32_t) function c_from_real_norm(dim, kind, rows, ambient, norm, context, body, error) &
            bind(c, name='latsize_body_from_real_norm')
            import
            integer(c_size_t), value :: dim, ambient
            integer(c_int32_t), value :: kind
            real(c_double), intent(in) :: rows(*)
            type(c_funptr), value :: norm
            type(c_ptr), value :: context, error
            type(c_ptr), intent(out) :: body
        end function

        integer(c_int32_t) function c_basis(body, answer, error) bind(c, name='latsize_body_basis')
            import
            type(c_ptr), value :: body, error
            type(c_ptr), intent(out) :: answer
        end function

        integer(c_int32_t) function c_bounded_closest(body, kind, target, length, lower, upper, answer, error) &
            bind(c, name='latsize_body_bounded_closest')
            import
            type(c_ptr), value :: body, error
            integer(c_int32_t), value :: kind
            real(c_double), intent(in) :: target(*)
            integer(c_size_t), value :: length
            integer(c_int64_t), intent(in) :: lower(*), upper(*)
            type(c_ptr), intent(out) :: answer
        end function

        integer(c_int32_t) function c_double_at(answer, part, index, value) bind(c, name='latsize_result_double')
            import
            type(c_ptr), value :: answer
            integer(c_int32_t), value :: part
            integer(c_size_t), value :: index
            real(c_double), intent(out) :: value
        end function

        integer(c_int32_t) function c_minimum_images(body, displacements, count, images, coefficients, error) &
            bind(c, name='latsize_body_minimum_images')
            import
            type(c_ptr), value :: body, displacements, images, coefficients, error
            integer(c_size_t), value :: count
        end function

        integer(c_int32_t) function c_integer_point(body, answer, error) bind(c, name='latsize_body_integer_point')
            import
            type(c_ptr), value :: body, error
            type(c_ptr), intent(out) :: answer
        end function

        integer(c_int32_t) function c_integer_count(body, answer, error) bind(c, name='latsize_body_integer_count')
            import
            type(c_ptr), value :: body, error
            type(c_ptr), intent(out) :: answer
        end function

        integer(c_int32_t) function c_integer_points(body, visit, context, error) bind(c, name='latsize_body_integer_points')
            import
            type(c_ptr), value :: body, context, error
            type(c_funptr), value :: visit
        end function

        integer(c_int32_t) function c_quick_basis(body, answer, error) bind(c, name='latsize_body_quick_basis')
            import
            type(c_ptr), value :: body, error
            type(c_ptr), intent(out) :: answer
        end function

        integer(c_int32_t) function c_integer_maximum(body, kind, objective, answer, error) &
            bind(c, name='latsize_body_integer_maximum')
            import
            type(c_ptr), value :: body, error
            integer(c_int32_t), value :: kind
            integer(c_int64_t), intent(in) :: objective(*)
            type(c_ptr), intent(out) :: answer
        end function

        integer(c_int32_t) function c_certify(body, claim, goal, writer, context, answer, error) &
            bind(c, name='latsize_body_certify')
            import
            type(c_ptr), value :: body, context, error
            integer(c_int32_t), value :: claim
            type(c_model), intent(in) :: goal
            type(c_funptr), value :: writer
            type(c_ptr), intent(out) :: answer
        end function

        integer(c_int32_t) function c_conflict(body, is_minimal, answer, error) bind(c, name='latsize_body_conflict')
            import
            type(c_ptr), value :: body, error
            integer(c_int32_t), value :: is_minimal
            type(c_ptr), intent(out) :: answer
        end function

        integer(c_int32_t) function c_from_polyhedron(dim, kind, rows, count, equations, body, error) &
            bind(c, name='latsize_body_from_polyhedron')
            import
            integer(c_size_t), value :: dim, count, equations
            integer(c_int32_t), value :: kind
            integer(c_int64_t), intent(in) :: rows(*)
            type(c_ptr), intent(out) :: body
            type(c_ptr), value :: error
        end function

        integer(c_int32_t) function c_from_points(dim, kind, points, count, body, error) bind(c, name='latsize_body_from_points')
            import
            integer(c_size_t), value :: dim, count
            integer(c_int32_t), value :: kind
            integer(c_int64_t), intent(in) :: points(*)
            type(c_ptr), intent(out) :: body
            type(c_ptr), value :: error
        end function

        integer(c_int32_t) function c_fit(body, name, polytope, has_integer_shift, answer, error) bind(c, name='latsize_body_fit')
            import
            type(c_ptr), value :: body, polytope, error
            integer(c_int32_t), value :: name, has_integer_shift
            type(c_ptr), intent(out) :: answer
        end function

        integer(c_int32_t) function c_hull(body, answer, error) bind(c, name='latsize_body_hull')
            import
            type(c_ptr), value :: body, error
            type(c_ptr), intent(out) :: answer
        end function

        integer(c_int32_t) function c_interior_count(body, answer, error) bind(c, name='latsize_body_interior_count')
            import
            type(c_ptr), value :: body, error
            type(c_ptr), intent(out) :: answer
        end function

        integer(c_int32_t) function c_normal_form(body, answer, error) bind(c, name='latsize_body_normal_form')
            import
            type(c_ptr), value :: body, error
            type(c_ptr), intent(out) :: answer
        end function

        integer(c_int32_t) function c_linear_normal_form(body, answer, error) bind(c, name='latsize_body_linear_normal_form')
            import
            type(c_ptr), value :: body, error
            type(c_ptr), intent(out) :: answer
        end function

        integer(c_size_t) function c_count(answer, part) bind(c, name='latsize_result_count')
            import
            type(c_ptr), value :: answer
            integer(c_int32_t), value :: part
        end function

        integer(c_int32_t) function c_integers(answer, part, kind, entries, capacity) bind(c, name='latsize_result_array')
            import
            type(c_ptr), value :: answer
            integer(c_int32_t), value :: part, kind
            integer(c_int64_t), intent(out) :: entries(*)
            integer(c_size_t), value :: capacity
        end function

        subroutine c_free_result(answer) bind(c, name='latsize_result_free')
            import
            type(c_ptr), value :: answer
        end subroutine

        subroutine c_free(body) bind(c, name='latsize_body_free')
            import
            type(c_ptr), value :: body
        end subroutine

        integer(c_int32_t) function c_cube_size(dim, points, count, matrix, shift, widths) bind(c, name='latsize_cube_size')
            import
            integer(c_size_t), value :: dim, count
            integer(c_int64_t), intent(in) :: points(*)
            integer(c_int64_t), intent(out) :: matrix(*), shift(*), widths(*)
        end function

        type(c_ptr) function c_message(status) bind(c, name='latsize_status_message')
            import
            integer(c_int32_t), value :: status
        end function

        integer(c_size_t) function c_length(text) bind(c, name='strlen')
            import
            type(c_ptr), value :: text
        end function
    end interface

contains

    recursive integer(c_int) function relay(context, h, dim, value) bind(c, name='latsize_fortran_relay')
        type(c_ptr), value :: context
        integer(c_size_t), value :: dim
        integer(c_int64_t), intent(in) :: h(dim)
        real(c_double), intent(out) :: value
        type(holder), pointer :: held
        call c_f_pointer(context, held)
        value = held%norm(h)
        relay = 0
    end function

    !> The columns of `basis` are a Minkowski basis under `norm`, shortest first. The dimension is the size of `norms`.
    !> After a failure, `message` names the cause, such as a function that is not even. It has up to 503 bytes.
    recursive subroutine latsize_reduce(norm, basis, norms, status, message)
        procedure(latsize_norm) :: norm
        integer(c_int64_t), intent(out) :: basis(:, :)
        real(c_double), intent(out) :: norms(:)
        integer, intent(out) :: status
        character(*), intent(out), optional :: message
        type(holder), target :: held
        type(c_error), target :: error
        type(c_report), target :: report
        status = LATSIZE_INVALID_ARGUMENT
        if (any(shape(basis) /= size(norms))) then
            if (present(message)) message = 'basis must be square, with a column for each entry of norms'
            return
        end if
        held%norm => norm
        report%size = c_sizeof(report)
        report%error = c_loc(error)
        status = c_reduce(size(norms, kind=c_size_t), c_funloc(relay), c_loc(held), c_null_ptr, basis, norms, c_loc(report))
        if (present(message)) call copy_message(error, message)
    end subroutine

    subroutine copy_message(error, message)
        type(c_error), intent(in) :: error
        character(*), intent(out) :: message
        integer :: i
        message = ''
        do i = 1, min(len(message), size(error%message))
            if (error%message(i) == c_null_char) exit
            message(i:i) = error%message(i)
        end do
    end subroutine

    recursive integer(c_int) function relay_real(context, x, ambient, value, gradient) bind(c, name='latsize_fortran_relay_real')
        type(c_ptr), value :: context, gradient
        integer(c_size_t), value :: ambient
        real(c_double), intent(in) :: x(ambient)
        real(c_double), intent(out) :: value
        type(holder), pointer :: held
        real(c_double), pointer :: slopes(:)
        call c_f_pointer(context, held)
        if (c_associated(gradient)) then
            call c_f_pointer(gradient, slopes, [ambient])
            value = held%real_norm(x, slopes)
        else
            value = held%real_norm(x)
        end if
        relay_real = 0
    end function

    !> Asks a cell under a real norm for its basis, or with a target for the closest vector within the bounds.
    recursive subroutine ask_real(cell, norm, entries, count, norms, status, message, target, lower, upper)
        real(c_double), intent(in) :: cell(:, :)
        procedure(latsize_real_norm) :: norm
        integer(c_int64_t), intent(out) :: entries(*)
        integer, intent(in) :: count
        real(c_double), intent(out) :: norms(:)
        integer, intent(out) :: status
        character(*), intent(out), optional :: message
        real(c_double), intent(in), optional :: target(:)
        integer(c_int64_t), intent(in), optional :: lower(:), upper(:)
        type(holder), target :: held
        type(c_error), target :: error
        type(c_ptr) :: body, answer
        integer(c_size_t) :: i
        held%real_norm => norm
        answer = c_null_ptr
        status = c_from_real_norm(size(cell, 2, c_size_t), DOUBLES, cell, size(cell, 1, c_size_t), c_funloc(relay_real), &
                                  c_loc(held), body, c_loc(error))
        if (status == LATSIZE_OK .and. present(target)) then
            status = c_bounded_closest(body, DOUBLES, target, size(target, kind=c_size_t), lower, upper, answer, c_loc(error))
        else if (status == LATSIZE_OK) then
            status = c_basis(body, answer, c_loc(error))
        end if
        do i = 1, size(norms)
            if (status == LATSIZE_OK) status = c_double_at(answer, VALUES_PART, i - 1, norms(i))
        end do
        call take(body, answer, MATRIX_PART, entries, count, status)
        if (.not. present(message)) return
        call copy_message(error, message)
        if (status /= LATSIZE_OK .and. len_trim(message) == 0) message = latsize_message(status)
    end subroutine

    !> matmul(cell, matrix) is a Minkowski basis under a norm of real vectors, and `norms` has the norms of its columns.
    recursive subroutine latsize_real_basis(cell, norm, matrix, norms, status, message)
        real(c_double), intent(in) :: cell(:, :)
        procedure(latsize_real_norm) :: norm
        integer(c_int64_t), intent(out) :: matrix(:, :)
        real(c_double), intent(out) :: norms(:)
        integer, intent(out) :: status
        character(*), intent(out), optional :: message
        status = LATSIZE_INVALID_ARGUMENT
        if (present(message)) message = 'matrix must be square, with a column for each of the cell and each entry of norms'
        if (any([shape(matrix), size(norms)] /= size(cell, 2))) return
        call ask_real(cell, norm, matrix, size(matrix), norms, status, message)
    end subroutine

    !> matmul(cell, coefficients) is nearest to `target` under such a norm, among coefficients from `lower` to `upper`.
    recursive subroutine latsize_real_closest(cell, norm, target, coefficients, distance, status, message, lower, upper)
        real(c_double), intent(in) :: cell(:, :), target(:)
        procedure(latsize_real_norm) :: norm
        integer(c_int64_t), intent(out) :: coefficients(:)
        real(c_double), intent(out) :: distance
        integer, intent(out) :: status
        character(*), intent(out), optional :: message
        integer(c_int64_t), intent(in), optional :: lower(:), upper(:)
        integer(c_int64_t), allocatable :: least(:), most(:)
        real(c_double) :: distances(1)
        ! The ends of the integers are no bounds.
        allocate (most(size(cell, 2)), source=huge(0_c_int64_t))
        allocate (least(size(most)), source=not(most))
        if (present(lower)) least = lower
        if (present(upper)) most = upper
        status = LATSIZE_INVALID_ARGUMENT
        distances = 0
        if (present(message)) message = 'coefficients and each bound must have an entry for each column of the cell'
        if (all([size(coefficients), size(least), size(most)] == size(cell, 2))) then
            call ask_real(cell, norm, coefficients, size(coefficients), distances, status, message, target, least, most)
        end if
        distance = distances(1)
    end subroutine

    !> reduced = matmul(cell, matrix) is a Minkowski basis, and `norms` has the lengths of its columns.
    subroutine latsize_reduce_cell(cell, matrix, reduced, norms, status, norm)
        real(c_double), intent(in) :: cell(:, :)
        integer(c_int64_t), intent(out) :: matrix(:, :)
        real(c_double), intent(out) :: reduced(:, :), norms(:)
        integer, intent(out) :: status
        integer, intent(in), optional :: norm
        integer(c_int32_t) :: which, own
        status = LATSIZE_INVALID_ARGUMENT
        if (any([shape(matrix), size(norms)] /= size(cell, 2)) .or. any(shape(reduced) /= shape(cell))) return
        which = LATSIZE_NORM_EUCLIDEAN
        if (present(norm)) which = norm
        status = c_reduce_cells(size(cell, 2, c_size_t), size(cell, 1, c_size_t), cell, 1_c_size_t, which, 1_c_size_t, &
                                matrix, reduced, norms, own)
        if (status == LATSIZE_OK) status = own
    end subroutine

    !> Takes from each column of `vectors` the nearest lattice vector, which is matmul(cell, coefficients(:, i)).
    !> Of a slab or a wire, pass the periodic columns alone, such as cell(:, 1:2).
    subroutine latsize_minimum_images(cell, vectors, status, coefficients)
        real(c_double), intent(in) :: cell(:, :)
        real(c_double), intent(inout), target, contiguous :: vectors(:, :)
        integer, intent(out) :: status
        integer(c_int64_t), intent(out), target, contiguous, optional :: coefficients(:, :)
        type(latsize_cell) :: kept
        type(c_ptr) :: steps
        status = LATSIZE_INVALID_ARGUMENT
        steps = c_null_ptr
        if (size(vectors, 1) /= size(cell, 1)) return
        if (present(coefficients)) then
            if (size(coefficients, 1) /= size(cell, 2) .or. size(coefficients, 2) /= size(vectors, 2)) return
            if (size(coefficients) > 0) steps = c_loc(coefficients)
        end if
        call latsize_keep_cell(cell, kept, status)
        if (status == LATSIZE_OK .and. size(vectors) > 0) then
            status = c_minimum_images(kept%body, c_loc(vectors), size(vectors, 2, c_size_t), c_loc(vectors), steps, c_null_ptr)
        end if
        call latsize_free_cell(kept)
    end subroutine

    !> Keeps a cell for latsize_minimum_image, in the place of what `kept` held. Free it with latsize_free_cell.
    subroutine latsize_keep_cell(cell, kept, status)
        real(c_double), intent(in) :: cell(:, :)
        type(latsize_cell), intent(inout) :: kept
        integer, intent(out) :: status
        call latsize_free_cell(kept)
        status = c_from_cell(size(cell, 2, c_size_t), DOUBLES, cell, size(cell, 1, c_size_t), LATSIZE_NORM_EUCLIDEAN, &
                             kept%body, c_null_ptr)
        if (status == LATSIZE_OK) kept = latsize_cell(kept%body, size(cell, 1), size(cell, 2))
    end subroutine

    !> Takes from one vector the nearest lattice vector, which is matmul(cell, coefficients).
    subroutine latsize_minimum_image(kept, vector, status, coefficients)
        type(latsize_cell), intent(in) :: kept
        real(c_double), intent(inout), target, contiguous :: vector(:)
        integer, intent(out) :: status
        integer(c_int64_t), intent(out), target, contiguous, optional :: coefficients(:)
        type(c_ptr) :: steps
        status = LATSIZE_INVALID_ARGUMENT
        steps = c_null_ptr
        if (size(vector) /= kept%space .or. kept%space == 0) return
        if (present(coefficients)) then
            if (size(coefficients) /= kept%rank) return
            steps = c_loc(coefficients)
        end if
        status = c_minimum_images(kept%body, c_loc(vector), 1_c_size_t, c_loc(vector), steps, c_null_ptr)
    end subroutine

    subroutine latsize_free_cell(kept)
        type(latsize_cell), intent(inout) :: kept
        call c_free(kept%body)
        kept = latsize_cell(c_null_ptr, 0, 0)
    end subroutine

    !> matmul(matrix, x) + shift takes each column x of `points` into the box of these widths.
    subroutine latsize_cube_size(points, matrix, shift, widths, status)
        integer(c_int64_t), intent(in) :: points(:, :)
        integer(c_int64_t), intent(out) :: matrix(:, :), shift(:), widths(:)
        integer, intent(out) :: status
        status = LATSIZE_INVALID_ARGUMENT
        if (any([shape(matrix), size(shift), size(widths)] /= size(points, 1))) return
        status = c_cube_size(size(points, 1, c_size_t), points, size(points, 2, c_size_t), matrix, shift, widths)
        if (status == LATSIZE_OK) matrix = transpose(matrix)
    end subroutine

    !> Each column (b, a) of `rows` says b + a . x >= 0, and the first `equations` of them b + a . x = 0.
    integer function open_polyhedron(rows, equations, body) result(status)
        integer(c_int64_t), intent(in) :: rows(:, :)
        integer, intent(in) :: equations
        type(c_ptr), intent(out) :: body
        status = c_from_polyhedron(size(rows, 1, c_size_t) - 1, INTEGERS, rows, size(rows, 2, c_size_t), &
                                   int(equations, c_size_t), body, c_null_ptr)
    end function

    !> Reads one part of an answer if there is one, and frees the answer and its body.
    subroutine take(body, answer, part, entries, count, status)
        type(c_ptr), intent(in) :: body, answer
        integer(c_int32_t), intent(in) :: part
        integer(c_int64_t), intent(out) :: entries(*)
        integer, intent(in) :: count
        integer, intent(inout) :: status
        if (status == LATSIZE_OK) status = c_integers(answer, part, INTEGERS, entries, int(count, c_size_t))
        call c_free_result(answer)
        call c_free(body)
    end subroutine

    !> An integer point of the columns (b, a), which say b + a . x >= 0, and the first `equations` of them b + a . x = 0.
    !> With an `objective`, it is one where that is greatest. With LATSIZE_OK and not `found`, there is none.
    subroutine latsize_integer_point(rows, equations, point, found, status, objective)
        integer(c_int64_t), intent(in) :: rows(:, :)
        integer, intent(in) :: equations
        integer(c_int64_t), intent(out) :: point(:)
        logical, intent(out) :: found
        integer, intent(out) :: status
        integer(c_int64_t), intent(in), optional :: objective(:)
        type(c_ptr) :: body, answer
        answer = c_null_ptr
        status = open_polyhedron(rows, equations, body)
        if (size(point) /= size(rows, 1) - 1) status = LATSIZE_INVALID_ARGUMENT
        if (present(objective)) then
            if (size(objective) /= size(point)) status = LATSIZE_INVALID_ARGUMENT
            if (status == LATSIZE_OK) status = c_integer_maximum(body, INTEGERS, objective, answer, c_null_ptr)
        else if (status == LATSIZE_OK) then
            status = c_integer_point(body, answer, c_null_ptr)
        end if
        found = c_count(answer, MATRIX_PART) > 0
        call take(body, answer, MATRIX_PART, point, size(point), status)
        found = found .and. status == LATSIZE_OK
    end subroutine

    integer(c_int) function relay_text(context, number, text, length) bind(c, name='latsize_fortran_relay_text')
        type(c_ptr), value :: context
        integer(c_size_t), value :: number, length
        character(kind=c_char), intent(in) :: text(length)
        integer, pointer :: units(:)
        integer :: failure
        call c_f_pointer(context, units, [number + 1])
        write (units(number + 1), iostat=failure) text
        relay_text = merge(0, 1, failure == 0)
    end function

    !> As latsize_integer_point, and it writes a certificate in the format VIPR 1.0.
    !> The `unit` is open with access='stream' and form='unformatted'.
    subroutine latsize_certify(rows, equations, unit, point, found, status, objective)
        integer(c_int64_t), intent(in) :: rows(:, :)
        integer, intent(in) :: equations, unit
        integer(c_int64_t), intent(out) :: point(:)
        logical, intent(out) :: found
        integer, intent(out) :: status
        integer(c_int64_t), intent(in), optional :: objective(:)
        integer(c_int64_t), target :: costs(size(point))
        integer, target :: units(1)
        type(c_model) :: goal
        type(c_ptr) :: body, answer
        answer = c_null_ptr
        units = unit
        goal%size = c_sizeof(goal)
        status = open_polyhedron(rows, equations, body)
        if (size(point) /= size(rows, 1) - 1) status = LATSIZE_INVALID_ARGUMENT
        if (present(objective)) then
            if (size(objective) /= size(point)) status = LATSIZE_INVALID_ARGUMENT
            if (status == LATSIZE_OK) costs = objective
            if (status == LATSIZE_OK) goal%objective%data = c_loc(costs)
        end if
        if (status == LATSIZE_OK) status = c_certify(body, 0, goal, c_funloc(relay_text), c_loc(units), answer, c_null_ptr)
        found = c_count(answer, MATRIX_PART) > 0
        call take(body, answer, MATRIX_PART, point, size(point), status)
        found = found .and. status == LATSIZE_OK
    end subroutine

    !> Marks columns that have no integer point together, and of which none can be left out. If all have a point, it marks none.
    subroutine latsize_conflict(rows, equations, is_in_conflict, status)
        integer(c_int64_t), intent(in) :: rows(:, :)
        integer, intent(in) :: equations
        logical, intent(out) :: is_in_conflict(:)
        integer, intent(out) :: status
        integer(c_int64_t) :: places(size(rows, 2))
        integer :: marked
        type(c_ptr) :: body, answer
        answer = c_null_ptr
        status = open_polyhedron(rows, equations, body)
        if (size(is_in_conflict) /= size(rows, 2)) status = LATSIZE_INVALID_ARGUMENT
        if (status == LATSIZE_OK) status = c_conflict(body, 1, answer, c_null_ptr)
        marked = int(c_count(answer, MATRIX_PART))
        call take(body, answer, MATRIX_PART, places, size(places), status)
        is_in_conflict = .false.
        if (status == LATSIZE_OK) is_in_conflict(places(:marked) + 1) = .true.
    end subroutine

    recursive integer(c_int) function relay_point(context, answer) bind(c, name='latsize_fortran_relay_point')
        type(c_ptr), value :: context, answer
        type(visitor), pointer :: held
        call c_f_pointer(context, held)
        held%status = c_integers(answer, MATRIX_PART, INTEGERS, held%point, size(held%point, kind=c_size_t))
        held%goes_on = held%status == LATSIZE_OK
        if (held%goes_on) held%goes_on = held%visit(held%point)
        relay_point = merge(0, 1, held%goes_on)
    end function

    !> Hands `visit` each of those points, for as long as it gives true.
    recursive subroutine latsize_integer_points(rows, equations, visit, status)
        integer(c_int64_t), intent(in) :: rows(:, :)
        integer, intent(in) :: equations
        procedure(latsize_visit) :: visit
        integer, intent(out) :: status
        type(visitor), target :: held
        type(c_ptr) :: body
        held%visit => visit
        allocate (held%point(size(rows, 1) - 1))
        status = open_polyhedron(rows, equations, body)
        if (status == LATSIZE_OK) status = c_integer_points(body, c_funloc(relay_point), c_loc(held), c_null_ptr)
        if (.not. held%goes_on) status = held%status
        call c_free(body)
    end subroutine

    !> The number of those points.
    subroutine latsize_integer_count(rows, equations, count, status)
        integer(c_int64_t), intent(in) :: rows(:, :)
        integer, intent(in) :: equations
        integer(c_int64_t), intent(out) :: count
        integer, intent(out) :: status
        integer(c_int64_t) :: values(1)
        type(c_ptr) :: body, answer
        answer = c_null_ptr
        values = 0
        status = open_polyhedron(rows, equations, body)
        if (status == LATSIZE_OK) status = c_integer_count(body, answer, c_null_ptr)
        call take(body, answer, VALUES_PART, values, 1, status)
        count = values(1)
    end subroutine

    !> The columns of `basis` are thin directions of that polyhedron, thinnest first.
    subroutine latsize_quick_basis(rows, equations, basis, status)
        integer(c_int64_t), intent(in) :: rows(:, :)
        integer, intent(in) :: equations
        integer(c_int64_t), intent(out) :: basis(:, :)
        integer, intent(out) :: status
        type(c_ptr) :: body, answer
        answer = c_null_ptr
        status = open_polyhedron(rows, equations, body)
        if (any(shape(basis) /= size(rows, 1) - 1)) status = LATSIZE_INVALID_ARGUMENT
        if (status == LATSIZE_OK) status = c_quick_basis(body, answer, c_null_ptr)
        call take(body, answer, MATRIX_PART, basis, size(basis), status)
    end subroutine

    integer function open_points(points, body) result(status)
        integer(c_int64_t), intent(in) :: points(:, :)
        type(c_ptr), intent(out) :: body
        status = c_from_points(size(points, 1, c_size_t), INTEGERS, points, size(points, 2, c_size_t), body, c_null_ptr)
    end function

    !> Reads a part of an answer as columns of this length, unless something has failed.
    subroutine read_columns(answer, part, length, columns, status)
        type(c_ptr), intent(in) :: answer
        integer(c_int32_t), intent(in) :: part
        integer, intent(in) :: length
        integer(c_int64_t), allocatable, intent(out) :: columns(:, :)
        integer, intent(inout) :: status
        allocate (columns(length, c_count(answer, part) / max(length, 1)))
        if (status == LATSIZE_OK) status = c_integers(answer, part, INTEGERS, columns, size(columns, kind=c_size_t))
    end subroutine

    logical function is_set(flag)
        logical, intent(in), optional :: flag
        is_set = .false.
        if (present(flag)) is_set = flag
    end function

    !> The least l = least(1) / least(2) such that a unimodular image of the points lies in l times the hull of the corners.
    !> Entry i of the image of x is dot_product(matrix(:, i), x) + shift(1, i) / shift(2, i).
    subroutine latsize_fit(points, corners, least, matrix, shift, status, integer_shift)
        integer(c_int64_t), intent(in) :: points(:, :), corners(:, :)
        integer(c_int64_t), intent(out) :: least(2), matrix(:, :), shift(:, :)
        integer, intent(out) :: status
        logical, intent(in), optional :: integer_shift
        type(c_ptr) :: body, polytope, answer
        answer = c_null_ptr
        polytope = c_null_ptr
        status = open_points(points, body)
        if (status == LATSIZE_OK) status = open_points(corners, polytope)
        if (any([shape(matrix), size(shift, 2)] /= size(points, 1)) .or. size(shift, 1) /= 2) status = LATSIZE_INVALID_ARGUMENT
        if (status == LATSIZE_OK) status = c_fit(body, 0, polytope, merge(1, 0, is_set(integer_shift)), answer, c_null_ptr)
        if (status == LATSIZE_OK) status = c_integers(answer, VALUES_PART, RATIOS, least, 1_c_size_t)
        if (status == LATSIZE_OK) status = c_integers(answer, SHIFT_PART, RATIOS, shift, size(shift, 2, c_size_t))
        call take(body, answer, MATRIX_PART, matrix, size(matrix), status)
        call c_free(polytope)
    end subroutine

    !> The vertices among some points, and columns (b, a) that say b + a . x >= 0 and b + a . x = 0 on their hull.
    subroutine latsize_hull(points, vertices, facets, equations, status)
        integer(c_int64_t), intent(in) :: points(:, :)
        integer(c_int64_t), allocatable, intent(out) :: vertices(:, :), facets(:, :), equations(:, :)
        integer, intent(out) :: status
        type(c_ptr) :: body, answer
        answer = c_null_ptr
        status = open_points(points, body)
        if (status == LATSIZE_OK) status = c_hull(body, answer, c_null_ptr)
        call read_columns(answer, MATRIX_PART, size(points, 1), vertices, status)
        call read_columns(answer, FACETS_PART, size(points, 1) + 1, facets, status)
        call read_columns(answer, EQUATIONS_PART, size(points, 1) + 1, equations, status)
        call c_free_result(answer)
        call c_free(body)
    end subroutine

    !> The number of integer points in the relative interior of the hull of some points. With none, that is hollow.
    subroutine latsize_interior_count(points, count, status)
        integer(c_int64_t), intent(in) :: points(:, :)
        integer(c_int64_t), intent(out) :: count
        integer, intent(out) :: status
        integer(c_int64_t) :: values(1)
        type(c_ptr) :: body, answer
        answer = c_null_ptr
        values = 0
        status = open_points(points, body)
        if (status == LATSIZE_OK) status = c_interior_count(body, answer, c_null_ptr)
        call take(body, answer, VALUES_PART, values, 1, status)
        count = values(1)
    end subroutine

    !> The vertices of the normal form of that hull, and its number of automorphisms. The maps are affine, unless `linear`.
    subroutine latsize_normal_form(points, vertices, automorphisms, status, linear)
        integer(c_int64_t), intent(in) :: points(:, :)
        integer(c_int64_t), allocatable, intent(out) :: vertices(:, :)
        integer(c_int64_t), intent(out) :: automorphisms
        integer, intent(out) :: status
        logical, intent(in), optional :: linear
        integer(c_int64_t) :: values(1)
        type(c_ptr) :: body, answer
        answer = c_null_ptr
        values = 0
        status = open_points(points, body)
        if (status == LATSIZE_OK .and. is_set(linear)) then
            status = c_linear_normal_form(body, answer, c_null_ptr)
        else if (status == LATSIZE_OK) then
            status = c_normal_form(body, answer, c_null_ptr)
        end if
        call read_columns(answer, FORM_PART, size(points, 1), vertices, status)
        call take(body, answer, VALUES_PART, values, 1, status)
        automorphisms = values(1)
    end subroutine

    function latsize_message(status) result(message)
        integer, intent(in) :: status
        character(:), allocatable :: message
        character(kind=c_char), pointer :: letters(:)
        type(c_ptr) :: text
        text = c_message(int(status, c_int32_t))
        call c_f_pointer(text, letters, [c_length(text)])
        allocate (character(size(letters)) :: message)
        message = transfer(letters, message)
    end function
end module
