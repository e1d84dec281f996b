! se2p on MPI, for Fortran 2008. Compile this file after se2p.f90, and link with -lse2p_mpi -lse2p.
!
! SPDX-License-Identifier: GPL-3.0-or-later
module se2p_mpi
    use, intrinsic :: iso_c_binding
    use se2p, only: se2p_plan, se2p_internal_adopt, se2p_internal_report
    implicit none
    private
    public :: se2p_plan, se2p_mpi_create

    interface
        integer(c_int) function c_create(plan, comm, count, period, tol) &
            bind(c, name="se2p_mpi_plan_create_fortran")
            import
            type(c_ptr), intent(inout) :: plan
            integer(c_int), value :: comm
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: period(*)
            real(c_double), value :: tol
        end function
    end interface

contains

    ! As plan%create, for a plan that the ranks of comm share. With mpi_f08, give comm%mpi_val.
    subroutine se2p_mpi_create(plan, comm, period, tol, status, message)
        type(se2p_plan), intent(inout) :: plan
        integer, intent(in) :: comm
        real(c_double), intent(in) :: period(:), tol
        integer, intent(out), optional :: status
        character(*), intent(inout), optional :: message
        type(c_ptr) :: handle

        call plan%destroy()
        handle = c_null_ptr
        call se2p_internal_report(c_create(handle, int(comm, c_int), size(period, kind=c_size_t), &
                                           period, tol), status, message)
        call se2p_internal_adopt(plan, handle)
    end subroutine

end module
