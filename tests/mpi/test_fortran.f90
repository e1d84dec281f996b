! The Fortran modules on the ranks of MPI. Each holds one column of a square lattice.
program test_fortran
    use, intrinsic :: iso_c_binding, only: c_double
    use mpi
    use se2p
    use se2p_mpi
    implicit none
    type(se2p_plan) :: plan
    real(c_double), allocatable :: x(:, :), f(:, :), u(:, :)
    character(200) :: message
    integer :: rank, ranks, status, n, short

    call mpi_init(status)
    call mpi_comm_rank(mpi_comm_world, rank, status)
    call mpi_comm_size(mpi_comm_world, ranks, status)
    allocate (x(3, ranks), f(3, ranks), u(3, ranks))
    do n = 1, ranks
        x(:, n) = real([rank, n, 0], c_double)/ranks
        f(:, n) = [0, 0, 1]
    end do
    u = 7

    call se2p_mpi_create(plan, mpi_comm_null, [1d0, 1d0], 1d-11, status, message)
    call require(status == se2p_error_argument .and. index(message, "MPI_COMM_NULL") > 0)
    call se2p_mpi_create(plan, mpi_comm_world, [1d0, 1d0], 1d-11)

    ! Only the second rank has arrays of a wrong shape.
    short = merge(1, 0, rank == 1)
    call plan%set_points(x(:3 - short, :), status=status, message=message)
    call require(status == se2p_error_argument .and. index(message, "rank 1: x has shape") == 1)
    call plan%set_points(x)
    call plan%apply(f, u(:, :ranks - short), status, message)
    call require(status == se2p_error_argument .and. index(message, "rank 1: u has shape") == 1)
    call require(all(abs(u - 7) <= 0))

    call plan%apply(f, u)
    write (message, *) u(3, 1)
    call require(all(abs(u(3, :)/ranks + 3.900264920001956d0) < 1d-9))
    call plan%destroy()
    call mpi_finalize(status)

contains

    subroutine require(condition)
        logical, intent(in) :: condition

        if (condition) return
        print '(a, i0, 2a)', "rank ", rank, " fails at: ", trim(message)
        error stop 1
    end subroutine

end program
