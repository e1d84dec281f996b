! se2p's solver for rigid spheres, for Fortran 2008.
!
! SPDX-License-Identifier: GPL-3.0-or-later
!
! Compile se2p.f90 first, and then this file. Arrays and failures are as in that module.
module se2p_solver
    use, intrinsic :: iso_c_binding
    use se2p, only: report => se2p_internal_report, misshapen => se2p_internal_misshapen, &
                    copy_text => se2p_internal_copy_text
    implicit none
    private
    public :: se2p_spheres

    integer(c_size_t), parameter :: three = 3, six = 6

    ! A handle: assignment does not copy the spheres, and they live until destroy is called.
    type :: se2p_spheres
        type(c_ptr), private :: handle = c_null_ptr
    contains
        procedure :: create, destroy, set_background, place, resistance, mobility
        procedure :: stresslets, flow, get, get_warning
        procedure, private :: set_text, set_real, set_integer
        generic :: set => set_text, set_real, set_integer
    end type

    interface
        integer(c_int) function c_create(spheres, count, period, tol) &
            bind(c, name="se2p_spheres_create")
            import
            type(c_ptr), intent(inout) :: spheres
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: period(count)
            real(c_double), value :: tol
        end function
        subroutine c_destroy(spheres) bind(c, name="se2p_spheres_destroy")
            import
            type(c_ptr), value :: spheres
        end subroutine
        integer(c_int) function c_set_text(spheres, name, text) &
            bind(c, name="se2p_spheres_set_text")
            import
            type(c_ptr), value :: spheres
            character(kind=c_char), intent(in) :: name(*), text(*)
        end function
        integer(c_int) function c_set_number(spheres, name, number) &
            bind(c, name="se2p_spheres_set_number")
            import
            type(c_ptr), value :: spheres
            character(kind=c_char), intent(in) :: name(*)
            real(c_double), value :: number
        end function
        integer(c_int) function c_set_background(spheres, name, vector) &
            bind(c, name="se2p_spheres_set_background")
            import
            type(c_ptr), value :: spheres
            character(kind=c_char), intent(in) :: name(*)
            real(c_double), intent(in) :: vector(3)
        end function
        integer(c_int) function c_place(spheres, n, centres, radii) &
            bind(c, name="se2p_spheres_place")
            import
            type(c_ptr), value :: spheres
            integer(c_size_t), value :: n
            real(c_double), intent(in) :: centres(*), radii(*)
        end function
        integer(c_int) function c_resistance(spheres, motion, load) &
            bind(c, name="se2p_spheres_resistance")
            import
            type(c_ptr), value :: spheres
            real(c_double), intent(in) :: motion(*)
            real(c_double), intent(inout) :: load(*)
        end function
        integer(c_int) function c_mobility(spheres, load, motion) &
            bind(c, name="se2p_spheres_mobility")
            import
            type(c_ptr), value :: spheres
            real(c_double), intent(in) :: load(*)
            real(c_double), intent(inout) :: motion(*)
        end function
        integer(c_int) function c_stresslets(spheres, s) bind(c, name="se2p_spheres_stresslets")
            import
            type(c_ptr), value :: spheres
            real(c_double), intent(inout) :: s(*)
        end function
        integer(c_int) function c_flow(spheres, m, targets, u) bind(c, name="se2p_spheres_flow")
            import
            type(c_ptr), value :: spheres
            integer(c_size_t), value :: m
            real(c_double), intent(in) :: targets(*)
            real(c_double), intent(inout) :: u(*)
        end function
        integer(c_int) function c_get_number(spheres, name, number) &
            bind(c, name="se2p_spheres_get_number")
            import
            type(c_ptr), value :: spheres
            character(kind=c_char), intent(in) :: name(*)
            real(c_double), intent(inout) :: number
        end function
        type(c_ptr) function c_warning(spheres) bind(c, name="se2p_spheres_warning")
            import
            type(c_ptr), value :: spheres
        end function
    end interface

contains

    ! period has two entries or three, and tol is the relative residual. Replaces what was held.
    subroutine create(spheres, period, tol, status, message)
        class(se2p_spheres), intent(inout) :: spheres
        real(c_double), intent(in) :: period(:), tol
        integer, intent(out), optional :: status
        character(*), intent(inout), optional :: message

        call spheres%destroy()
        call report(c_create(spheres%handle, size(period, kind=c_size_t), period, tol), &
                    status, message)
    end subroutine

    subroutine destroy(spheres)
        class(se2p_spheres), intent(inout) :: spheres

        call c_destroy(spheres%handle)
        spheres%handle = c_null_ptr
    end subroutine

    subroutine set_text(spheres, name, value, status, message)
        class(se2p_spheres), intent(inout) :: spheres
        character(*), intent(in) :: name, value
        integer, intent(out), optional :: status
        character(*), intent(inout), optional :: message

        call report(c_set_text(spheres%handle, c_text(name), c_text(value)), status, message)
    end subroutine

    subroutine set_real(spheres, name, value, status, message)
        class(se2p_spheres), intent(inout) :: spheres
        character(*), intent(in) :: name
        real(c_double), intent(in) :: value
        integer, intent(out), optional :: status
        character(*), intent(inout), optional :: message

        call report(c_set_number(spheres%handle, c_text(name), value), status, message)
    end subroutine

    subroutine set_integer(spheres, name, value, status, message)
        class(se2p_spheres), intent(inout) :: spheres
        character(*), intent(in) :: name
        integer, intent(in) :: value
        integer, intent(out), optional :: status
        character(*), intent(inout), optional :: message

        call spheres%set(name, real(value, c_double), status, message)
    end subroutine

    ! The part "uniform" of the background flow is a velocity, "shear" is du/dz, and "poiseuille" is
    ! the velocity midway between the wall and the ceiling.
    subroutine set_background(spheres, name, value, status, message)
        class(se2p_spheres), intent(inout) :: spheres
        character(*), intent(in) :: name
        real(c_double), intent(in) :: value(:)
        integer, intent(out), optional :: status
        character(*), intent(inout), optional :: message

        if (misshapen("value", shape(value, c_size_t), [three], status, message)) return
        call report(c_set_background(spheres%handle, c_text(name), value), status, message)
    end subroutine

    ! Copies centres(3, n) and radii(n). Call it again when they move.
    subroutine place(spheres, centres, radii, status, message)
        class(se2p_spheres), intent(inout) :: spheres
        real(c_double), intent(in) :: centres(:, :), radii(:)
        integer, intent(out), optional :: status
        character(*), intent(inout), optional :: message
        integer(c_size_t) :: n

        n = size(radii, kind=c_size_t)
        if (misshapen("centres", shape(centres, c_size_t), [three, n], status, message)) return
        call report(c_place(spheres%handle, n, centres, radii), status, message)
    end subroutine

    ! load(6, n), the forces and torques, from motion(6, n), the velocities and spins.
    subroutine resistance(spheres, motion, load, status, message)
        class(se2p_spheres), intent(inout) :: spheres
        real(c_double), intent(in) :: motion(:, :)
        real(c_double), intent(inout) :: load(:, :)
        integer, intent(out), optional :: status
        character(*), intent(inout), optional :: message

        if (refuses(spheres, "motion", shape(motion, c_size_t), [six], status, message)) return
        if (refuses(spheres, "load", shape(load, c_size_t), [six], status, message)) return
        call report(c_resistance(spheres%handle, motion, load), status, message)
    end subroutine

    ! The reverse.
    subroutine mobility(spheres, load, motion, status, message)
        class(se2p_spheres), intent(inout) :: spheres
        real(c_double), intent(in) :: load(:, :)
        real(c_double), intent(inout) :: motion(:, :)
        integer, intent(out), optional :: status
        character(*), intent(inout), optional :: message

        if (refuses(spheres, "load", shape(load, c_size_t), [six], status, message)) return
        if (refuses(spheres, "motion", shape(motion, c_size_t), [six], status, message)) return
        call report(c_mobility(spheres%handle, load, motion), status, message)
    end subroutine

    ! s(3, 3, n), of the latest solution.
    subroutine stresslets(spheres, s, status, message)
        class(se2p_spheres), intent(inout) :: spheres
        real(c_double), intent(inout) :: s(:, :, :)
        integer, intent(out), optional :: status
        character(*), intent(inout), optional :: message

        if (refuses(spheres, "s", shape(s, c_size_t), [three, three], status, message)) return
        call report(c_stresslets(spheres%handle, s), status, message)
    end subroutine

    ! u(3, m) of the latest solution at targets(3, m).
    subroutine flow(spheres, targets, u, status, message)
        class(se2p_spheres), intent(inout) :: spheres
        real(c_double), intent(in) :: targets(:, :)
        real(c_double), intent(inout) :: u(:, :)
        integer, intent(out), optional :: status
        character(*), intent(inout), optional :: message
        integer(c_size_t) :: m

        m = size(targets, 2, c_size_t)
        if (misshapen("targets", shape(targets, c_size_t), [three, m], status, message)) return
        if (misshapen("u", shape(u, c_size_t), [three, m], status, message)) return
        call report(c_flow(spheres%handle, m, targets, u), status, message)
    end subroutine

    subroutine get(spheres, name, value, status, message)
        class(se2p_spheres), intent(in) :: spheres
        character(*), intent(in) :: name
        real(c_double), intent(out) :: value
        integer, intent(out), optional :: status
        character(*), intent(inout), optional :: message

        value = 0
        call report(c_get_number(spheres%handle, c_text(name), value), status, message)
    end subroutine

    ! Why the results for the placed spheres may be inaccurate, or an empty string.
    subroutine get_warning(spheres, warning)
        class(se2p_spheres), intent(in) :: spheres
        character(:), allocatable, intent(out) :: warning

        call copy_text(c_warning(spheres%handle), warning)
    end subroutine

    ! Whether the spheres are not placed, or an array lacks the shape `each` for each of them.
    logical function refuses(spheres, name, actual, each, status, message)
        class(se2p_spheres), intent(in) :: spheres
        character(*), intent(in) :: name
        integer(c_size_t), intent(in) :: actual(:), each(:)
        integer, intent(out), optional :: status
        character(*), intent(inout), optional :: message
        real(c_double) :: n

        n = -1
        call report(c_get_number(spheres%handle, c_text("spheres"), n), status, message)
        refuses = n < 0
        if (refuses) return
        refuses = misshapen(name, actual, [each, int(n, c_size_t)], status, message)
    end function

    pure function c_text(text)
        character(*), intent(in) :: text
        character(len_trim(text) + 1) :: c_text

        c_text = trim(text)//c_null_char
    end function

end module
