! se2p for Fortran 2008: fast sums of Stokes flow that is periodic in x and y.
!
! SPDX-License-Identifier: GPL-3.0-or-later
!
! Compile this file with your program, and link with -lse2p. Arrays are real(c_double) with a
! column per point: x(3, n). As with stat= and errmsg=, a failure sets the optional arguments
! status and message, and stops the program with the message if status is absent.
module se2p
    use, intrinsic :: iso_c_binding
    use, intrinsic :: iso_fortran_env, only: error_unit
    implicit none
    private
    public :: se2p_plan, se2p_stokeslet

    integer, parameter, public :: se2p_ok = 0, se2p_error_argument = 1, se2p_error_state = 2, &
        se2p_error_memory = 3, se2p_error_unsupported = 4, se2p_error_convergence = 5, &
        se2p_error_file = 6, se2p_error_cancelled = 7

    ! A handle: assignment does not copy the plan, and it lives until destroy is called.
    type :: se2p_plan
        type(c_ptr), private :: handle = c_null_ptr
    contains
        procedure :: create, destroy, set_radii, set_points, apply_sqrt, drift, split, get_warning
        procedure, private :: set_text, set_real, set_integer, get_text, get_real
        procedure, private :: apply_one, apply_many
        generic :: set => set_text, set_real, set_integer
        generic :: get => get_text, get_real
        generic :: apply => apply_one, apply_many
    end type

    ! For the modules se2p_solver and se2p_mpi, and not for programs.
    public :: se2p_internal_report, se2p_internal_misshapen, se2p_internal_copy_text
    public :: se2p_internal_adopt
    interface se2p_internal_report
        module procedure report
    end interface
    interface se2p_internal_misshapen
        module procedure misshapen
    end interface
    interface se2p_internal_copy_text
        module procedure copy_text
    end interface

    interface
        type(c_ptr) function c_last_error() bind(c, name="se2p_last_error")
            import
        end function
        integer(c_int) function c_create(plan, count, period, tol) bind(c, name="se2p_plan_create")
            import
            type(c_ptr), intent(inout) :: plan
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: period(*)
            real(c_double), value :: tol
        end function
        subroutine c_destroy(plan) bind(c, name="se2p_plan_destroy")
            import
            type(c_ptr), value :: plan
        end subroutine
        integer(c_int) function c_set_text(plan, name, text) bind(c, name="se2p_plan_set_text")
            import
            type(c_ptr), value :: plan
            character(kind=c_char), intent(in) :: name(*), text(*)
        end function
        integer(c_int) function c_set_number(plan, name, number) &
            bind(c, name="se2p_plan_set_number")
            import
            type(c_ptr), value :: plan
            character(kind=c_char), intent(in) :: name(*)
            real(c_double), value :: number
        end function
        integer(c_int) function c_set_radii(plan, n, radii, m, target_radii) &
            bind(c, name="se2p_plan_set_radii")
            import
            type(c_ptr), value :: plan
            integer(c_size_t), value :: n, m
            real(c_double), intent(in) :: radii(*), target_radii(*)
        end function
        integer(c_int) function c_set_points(plan, n, x) bind(c, name="se2p_plan_set_points")
            import
            type(c_ptr), value :: plan
            integer(c_size_t), value :: n
            real(c_double), intent(in) :: x(*)
        end function
        integer(c_int) function c_set_both(plan, n, sources, m, targets) &
            bind(c, name="se2p_plan_set_sources_and_targets")
            import
            type(c_ptr), value :: plan
            integer(c_size_t), value :: n, m
            real(c_double), intent(in) :: sources(*), targets(*)
        end function
        integer(c_int) function c_apply(plan, count, f, u) bind(c, name="se2p_plan_apply_many")
            import
            type(c_ptr), value :: plan
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: f(*)
            real(c_double), intent(inout) :: u(*)
        end function
        integer(c_int) function c_apply_sqrt(plan, w, u) bind(c, name="se2p_plan_apply_sqrt")
            import
            type(c_ptr), value :: plan
            real(c_double), intent(in) :: w(*)
            real(c_double), intent(inout) :: u(*)
        end function
        integer(c_int) function c_drift(plan, w, u) bind(c, name="se2p_plan_drift")
            import
            type(c_ptr), value :: plan
            real(c_double), intent(in) :: w(*)
            real(c_double), intent(inout) :: u(*)
        end function
        integer(c_int) function c_get_number(plan, name, number) &
            bind(c, name="se2p_plan_get_number")
            import
            type(c_ptr), value :: plan
            character(kind=c_char), intent(in) :: name(*)
            real(c_double), intent(inout) :: number
        end function
        integer(c_int) function c_get_text(plan, name, text) bind(c, name="se2p_plan_get_text")
            import
            type(c_ptr), value :: plan
            character(kind=c_char), intent(in) :: name(*)
            type(c_ptr), intent(inout) :: text
        end function
        integer(c_int) function c_fail(plan, code, why) bind(c, name="se2p_plan_fail_on_network")
            import
            type(c_ptr), value :: plan
            integer(c_int), value :: code
            character(kind=c_char), intent(in) :: why(*)
        end function
        type(c_ptr) function c_warning(plan) bind(c, name="se2p_plan_warning")
            import
            type(c_ptr), value :: plan
        end function
        integer(c_size_t) function c_length(text) bind(c, name="strlen")
            import
            type(c_ptr), value :: text
        end function
    end interface

contains

    ! The velocities u(3, n) at the sources x(3, n) with forces f(3, n), for two or three periods.
    subroutine se2p_stokeslet(period, x, f, tol, u, status, message)
        real(c_double), intent(in) :: period(:), x(:, :), f(:, :), tol
        real(c_double), intent(inout) :: u(:, :)
        integer, intent(out), optional :: status
        character(*), intent(inout), optional :: message
        type(se2p_plan) :: plan
        character(512) :: why
        integer :: code

        call plan%create(period, tol, code, why)
        if (code == se2p_ok) call plan%set_points(x, status=code, message=why)
        if (code == se2p_ok) call plan%apply(f, u, code, why)
        call plan%destroy()
        call report(int(code, c_int), status, message, why)
    end subroutine

    ! period has two entries (z is free) or three. Replaces the plan held before, if any.
    subroutine create(plan, period, tol, status, message)
        class(se2p_plan), intent(inout) :: plan
        real(c_double), intent(in) :: period(:), tol
        integer, intent(out), optional :: status
        character(*), intent(inout), optional :: message

        call plan%destroy()
        call report(c_create(plan%handle, size(period, kind=c_size_t), period, tol), &
                    status, message)
    end subroutine

    subroutine se2p_internal_adopt(plan, handle)
        type(se2p_plan), intent(inout) :: plan
        type(c_ptr), intent(in) :: handle

        plan%handle = handle
    end subroutine

    subroutine destroy(plan)
        class(se2p_plan), intent(inout) :: plan

        call c_destroy(plan%handle)
        plan%handle = c_null_ptr
    end subroutine

    subroutine set_text(plan, name, value, status, message)
        class(se2p_plan), intent(inout) :: plan
        character(*), intent(in) :: name, value
        integer, intent(out), optional :: status
        character(*), intent(inout), optional :: message

        call report(c_set_text(plan%handle, trim(name)//c_null_char, trim(value)//c_null_char), &
                    status, message)
    end subroutine

    subroutine set_real(plan, name, value, status, message)
        class(se2p_plan), intent(inout) :: plan
        character(*), intent(in) :: name
        real(c_double), intent(in) :: value
        integer, intent(out), optional :: status
        character(*), intent(inout), optional :: message

        call report(c_set_number(plan%handle, trim(name)//c_null_char, value), status, message)
    end subroutine

    subroutine set_integer(plan, name, value, status, message)
        class(se2p_plan), intent(inout) :: plan
        character(*), intent(in) :: name
        integer, intent(in) :: value
        integer, intent(out), optional :: status
        character(*), intent(inout), optional :: message

        call set_real(plan, name, real(value, c_double), status, message)
    end subroutine

    ! For the kernel "rpy": copies a radius for each source, and for each separate target. Set the
    ! points afterwards. A side that is left out takes the option "radius" or "target_radius".
    subroutine set_radii(plan, radii, target_radii, status, message)
        class(se2p_plan), intent(inout) :: plan
        real(c_double), intent(in), optional :: radii(:), target_radii(:)
        integer, intent(out), optional :: status
        character(*), intent(inout), optional :: message
        real(c_double), allocatable :: sources(:), targets(:)

        allocate (sources(0), targets(0))
        if (present(radii)) sources = radii
        if (present(target_radii)) targets = target_radii
        call report(c_set_radii(plan%handle, size(sources, kind=c_size_t), sources, &
                                size(targets, kind=c_size_t), targets), status, message)
    end subroutine

    ! Copies the sources x(3, n) and the targets(3, m), by default the sources themselves.
    subroutine set_points(plan, x, targets, status, message)
        class(se2p_plan), intent(inout) :: plan
        real(c_double), intent(in) :: x(:, :)
        real(c_double), intent(in), optional :: targets(:, :)
        integer, intent(out), optional :: status
        character(*), intent(inout), optional :: message
        integer(c_size_t) :: n, m

        n = size(x, 2, c_size_t)
        if (misshapen("x", shape(x, c_size_t), [3_c_size_t, n], status, message, plan)) return
        if (present(targets)) then
            m = size(targets, 2, c_size_t)
            if (misshapen("targets", shape(targets, c_size_t), [3_c_size_t, m], status, message, &
                          plan)) return
            call report(c_set_both(plan%handle, n, x, m, targets), status, message)
        else
            call report(c_set_points(plan%handle, n, x), status, message)
        end if
    end subroutine

    ! u(3, targets) from f(3, sources). The option "kernel" lengthens the columns of f, as to
    ! (q, n) for a stresslet, and the option "outputs" those of u.
    subroutine apply_one(plan, f, u, status, message)
        class(se2p_plan), intent(inout) :: plan
        real(c_double), intent(in) :: f(:, :)
        real(c_double), intent(inout) :: u(:, :)
        integer, intent(out), optional :: status
        character(*), intent(inout), optional :: message

        if (refuses(plan, "f", shape(f, c_size_t), shape(u, c_size_t), status, message)) return
        call report(c_apply(plan%handle, 1_c_size_t, f, u), status, message)
    end subroutine

    ! The same for several arrays, along the last dimension.
    subroutine apply_many(plan, f, u, status, message)
        class(se2p_plan), intent(inout) :: plan
        real(c_double), intent(in) :: f(:, :, :)
        real(c_double), intent(inout) :: u(:, :, :)
        integer, intent(out), optional :: status
        character(*), intent(inout), optional :: message

        if (refuses(plan, "f", shape(f, c_size_t), shape(u, c_size_t), status, message)) return
        call report(c_apply(plan%handle, size(f, 3, c_size_t), f, u), status, message)
    end subroutine

    ! For spheres, u = M^(1/2) w. Both are (3, n), or (6, n) with rotation.
    subroutine apply_sqrt(plan, w, u, status, message)
        class(se2p_plan), intent(inout) :: plan
        real(c_double), intent(in) :: w(:, :)
        real(c_double), intent(inout) :: u(:, :)
        integer, intent(out), optional :: status
        character(*), intent(inout), optional :: message

        if (refuses(plan, "w", shape(w, c_size_t), shape(u, c_size_t), status, message)) return
        call report(c_apply_sqrt(plan%handle, w, u), status, message)
    end subroutine

    ! A sample whose mean is div M, for standard normal w.
    subroutine drift(plan, w, u, status, message)
        class(se2p_plan), intent(inout) :: plan
        real(c_double), intent(in) :: w(:, :)
        real(c_double), intent(inout) :: u(:, :)
        integer, intent(out), optional :: status
        character(*), intent(inout), optional :: message

        if (refuses(plan, "w", shape(w, c_size_t), shape(u, c_size_t), status, message)) return
        call report(c_drift(plan%handle, w, u), status, message)
    end subroutine

    ! Copies the outputs that are given out of a result u of this plan. gradient(i, j, n) is
    ! du_i/dx_j, which is the transpose of how u holds it.
    subroutine split(plan, u, velocity, pressure, gradient, vorticity, status, message, spin)
        class(se2p_plan), intent(inout) :: plan
        real(c_double), intent(in) :: u(:, :)
        real(c_double), intent(inout), optional :: velocity(:, :), pressure(:), gradient(:, :, :), &
            vorticity(:, :), spin(:, :)
        integer, intent(out), optional :: status
        character(*), intent(inout), optional :: message
        character(9), parameter :: names(5) = [character(9) :: "velocity", "pressure", "gradient", &
                                               "vorticity", "spin"]
        integer(c_size_t), parameter :: widths(5) = [3, 1, 9, 3, 3], three = 3
        character(:), allocatable :: outputs
        integer(c_size_t) :: n, last(5)
        logical :: held(5), wanted(5)
        integer :: k

        call plan%get("outputs", outputs, status, message)
        if (len(outputs) == 0) return
        held = [(index(outputs, trim(names(k))) > 0, k = 1, 5)]
        last = [(sum(widths(:k), mask=held(:k)), k = 1, 5)]
        wanted = [present(velocity), present(pressure), present(gradient), present(vorticity), &
                  present(spin)]
        do k = 1, 5
            if (held(k) .or. .not. wanted(k)) cycle
            call report(int(se2p_error_argument, c_int), status, message, &
                        "the "//trim(names(k))//" is not among the plan's outputs, "//outputs)
            return
        end do
        n = size(u, 2, c_size_t)
        if (misshapen("u", shape(u, c_size_t), [last(5), n], status, message)) return
        if (present(velocity)) then
            if (misshapen("velocity", shape(velocity, c_size_t), [three, n], status, message)) &
                return
        end if
        if (present(pressure)) then
            if (misshapen("pressure", shape(pressure, c_size_t), [n], status, message)) return
        end if
        if (present(gradient)) then
            if (misshapen("gradient", shape(gradient, c_size_t), [three, three, n], status, &
                          message)) return
        end if
        if (present(vorticity)) then
            if (misshapen("vorticity", shape(vorticity, c_size_t), [three, n], status, message)) &
                return
        end if
        if (present(spin)) then
            if (misshapen("spin", shape(spin, c_size_t), [three, n], status, message)) return
            spin = u(last(5) - 2:last(5), :)
        end if
        if (present(velocity)) velocity = u(last(1) - 2:last(1), :)
        if (present(pressure)) pressure = u(last(2), :)
        if (present(gradient)) &
            gradient = reshape(u(last(3) - 8:last(3), :), shape(gradient), order=[2, 1, 3])
        if (present(vorticity)) vorticity = u(last(4) - 2:last(4), :)
    end subroutine

    subroutine get_real(plan, name, value, status, message)
        class(se2p_plan), intent(in) :: plan
        character(*), intent(in) :: name
        real(c_double), intent(out) :: value
        integer, intent(out), optional :: status
        character(*), intent(inout), optional :: message

        value = 0
        call report(c_get_number(plan%handle, trim(name)//c_null_char, value), status, message)
    end subroutine

    subroutine get_text(plan, name, value, status, message)
        class(se2p_plan), intent(inout) :: plan
        character(*), intent(in) :: name
        character(:), allocatable, intent(out) :: value
        integer, intent(out), optional :: status
        character(*), intent(inout), optional :: message
        type(c_ptr) :: text

        text = c_null_ptr
        call report(c_get_text(plan%handle, trim(name)//c_null_char, text), status, message)
        call copy_text(text, value)
    end subroutine

    ! Why the tolerance may be missed for the current points, or an empty string.
    subroutine get_warning(plan, warning)
        class(se2p_plan), intent(in) :: plan
        character(:), allocatable, intent(out) :: warning

        call copy_text(c_warning(plan%handle), warning)
    end subroutine

    ! Whether the plan is not ready for arrays of these shapes, which is then reported.
    logical function refuses(plan, f_name, f_shape, u_shape, status, message)
        class(se2p_plan), intent(in) :: plan
        character(*), intent(in) :: f_name
        integer(c_size_t), intent(in) :: f_shape(:), u_shape(:)
        integer, intent(out), optional :: status
        character(*), intent(inout), optional :: message
        real(c_double) :: none(1), width, outputs, sources, targets
        integer(c_int) :: code

        ! An apply to no arrays does nothing, but says why if the plan is not ready.
        code = c_apply(plan%handle, 0_c_size_t, [0.0_c_double], none)
        call report(code, status, message)
        refuses = code /= se2p_ok
        if (refuses) return
        call plan%get("strength_width", width)
        call plan%get("output_width", outputs)
        call plan%get("rank_sources", sources)
        call plan%get("rank_targets", targets)
        refuses = misshapen(f_name, f_shape, [int([width, sources], c_size_t), f_shape(3:)], &
                            status, message, plan)
        if (refuses) return
        refuses = misshapen("u", u_shape, [int([outputs, targets], c_size_t), f_shape(3:)], &
                            status, message, plan)
    end function

    ! With a plan, the failure takes the place of its next call, which other ranks may be making.
    logical function misshapen(name, actual, needed, status, message, plan)
        character(*), intent(in) :: name
        integer(c_size_t), intent(in) :: actual(:), needed(:)
        integer, intent(out), optional :: status
        character(*), intent(inout), optional :: message
        class(se2p_plan), intent(in), optional :: plan
        character(*), parameter :: list = '(*(i0, :, ", "))'
        character(80) :: actual_text, needed_text
        type(c_ptr) :: handle

        misshapen = any(actual /= needed)
        if (.not. misshapen) return
        write (actual_text, list) actual
        write (needed_text, list) needed
        handle = c_null_ptr
        if (present(plan)) handle = plan%handle
        call report(c_fail(handle, int(se2p_error_argument, c_int), name//" has shape ("// &
                           trim(actual_text)//"), but must have shape ("//trim(needed_text)// &
                           ")"//c_null_char), status, message)
    end function

    ! Hands the outcome to the caller, with the library's message unless another is given.
    subroutine report(code, status, message, own_message)
        integer(c_int), intent(in) :: code
        integer, intent(out), optional :: status
        character(*), intent(inout), optional :: message
        character(*), intent(in), optional :: own_message
        character(:), allocatable :: why

        if (present(status)) status = code
        if (code == se2p_ok) return
        if (present(own_message)) then
            why = trim(own_message)
        else
            call copy_text(c_last_error(), why)
        end if
        if (present(message)) message = why
        if (present(status)) return
        write (error_unit, '(2a)') "se2p: ", why
        flush (error_unit)
        error stop 1
    end subroutine

    subroutine copy_text(from, to)
        type(c_ptr), intent(in) :: from
        character(:), allocatable, intent(out) :: to
        character(kind=c_char), pointer :: characters(:)

        to = ""
        if (.not. c_associated(from)) return
        call c_f_pointer(from, characters, [c_length(from)])
        to = repeat(" ", size(characters))
        if (len(to) > 0) to = transfer(characters, to)
    end subroutine

end module
