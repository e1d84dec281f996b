! RPY spheres, channels and skews through Fortran, against an independent direct sum.
program test_particles
    use se2p
    implicit none
    double precision :: x(3, 2), f(3, 2), u(3, 2), root(3, 2), twice(3, 2), motion(6, 1), spin(3, 1)
    type(se2p_plan) :: plan
    character(200) :: message
    integer :: status

    x = reshape([0.2d0, 0.3d0, 0.25d0, 0.7d0, 0.1d0, 0.6d0], shape(x))
    f = reshape([1d0, 0.5d0, -0.3d0, -0.2d0, 0.4d0, 1d0], shape(f))
    call plan%create([1d0, 1.3d0], 1d-11)
    call plan%set_points(x)
    call plan%set("skew", 0.37d0)
    call expect_first([-4.201589184981d0, -4.571737866300d0, 0.647426796748d0], "skew")
    call plan%set("skew", 0)
    call plan%set("wall", 0)
    call plan%set("ceiling", 0.8d0)
    call plan%set("flux", "free")
    call expect_first([-2.713331319080d0, -1.366643915985d0, 1.544887759116d0], "channel")
    call plan%apply_sqrt(f, u, status, message)
    if (status /= se2p_error_unsupported) error stop "the root of point forces"

    call plan%set("ceiling", "auto")
    call plan%set("kernel", "rpy")
    call plan%set_radii([0.25d0, 0.5d0])
    call expect_first([3.797724755880d0, 3.937338186588d0, -0.214090358225d0], "radii")
    call plan%apply_sqrt(f, root)
    call plan%apply_sqrt(root, twice)
    if (.not. all(abs(twice - u) < 1d-9)) error stop "root"
    call plan%drift(f(:, 1:1), u, status, message)
    if (index(message, "w has shape (3, 1)") == 0) error stop "shape"
    call plan%set_radii([0.25d0, 0.5d0], target_radii=[0.25d0])
    call plan%set_points(x, x(:, 1:1))
    call plan%apply(f, root(:, 1:1))
    if (.not. all(abs(root(:, 1) - u(:, 1)) < 1d-9)) error stop "target radii"

    ! Swan and Brady's sphere at twice its radius.
    call plan%create([2d3, 2d3], 1d-9)
    call plan%set("kernel", "rpy")
    call plan%set("rotation", "yes")
    call plan%set("radius", 1)
    call plan%set("wall", 0)
    call plan%set_points(reshape([0d0, 0d0, 2d0], [3, 1]))
    call plan%apply(reshape([0d0, 0d0, 0d0, 0d0, 1d0, 0d0], [6, 1]), motion)
    call plan%split(motion, spin=spin)
    if (.not. abs(spin(2, 1) - 123d0 / 128) < 1d-7) error stop "spin"
    call plan%drift(reshape([0d0, 0d0, 1d0, 0d0, 0d0, 0d0], [6, 1]), motion)
    if (.not. abs(motion(3, 1) - 101d0 / 384) < 1d-5) error stop "drift"
    call plan%destroy()
    print '(a)', "the particles passed"

contains

    subroutine expect_first(expected, what)
        double precision, intent(in) :: expected(3)
        character(*), intent(in) :: what

        call plan%set_points(x)
        call plan%apply(f, u)
        if (all(abs(u(:, 1) - expected) < 1d-10)) return
        print *, what, u(:, 1)
        error stop "wrong velocity"
    end subroutine
end program
