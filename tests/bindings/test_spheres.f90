! The sphere solver through Fortran: layouts and errors.
program test_spheres
    use se2p
    use se2p_solver
    implicit none
    ! Brenner's series for a unit sphere under a unit force, 0.09 above a wall.
    double precision, parameter :: brenner = -0.0042141d0, pi = acos(-1d0)
    double precision :: centres(3, 2), load(6, 2), motion(6, 2), back(6, 2), s(3, 3, 2), u(3, 2), n
    type(se2p_spheres) :: spheres
    character(:), allocatable :: warning
    character(200) :: message
    integer :: status

    centres = reshape([0d0, 0d0, 1.09d0, 250d0, 250d0, 2.18d0], shape(centres))
    load = 0
    load(3, :) = [-2, -8]
    call spheres%create([500d0, 500d0], 1d-6)
    call spheres%set("wall", 0d0)
    call spheres%set("viscosity", 2)
    call spheres%mobility(load, motion, status, message)
    if (status /= se2p_error_state) error stop "solved before placing"
    call spheres%place(centres, [1d0, 2d0])
    call spheres%get_warning(warning)
    call spheres%get("contacts", n)
    if (len(warning) > 0 .or. nint(n) /= 2) error stop "placing"
    call spheres%mobility(load, motion)
    if (.not. all(abs(motion(3, :) / (brenner * [1, 2]) - 1) < 3d-3)) error stop "mobility"
    call spheres%resistance(motion, back)
    if (.not. all(abs(back - load) < 1d-4)) error stop "resistance"
    call spheres%flow(centres, u)
    if (.not. all(abs(u - motion(1:3, :)) < 1d-15)) error stop "flow"
    call spheres%mobility(load(:, 1:1), motion, status, message)
    if (index(message, "must have shape (6, 2)") == 0) error stop "shape"

    ! Einstein's stresslet.
    call spheres%set("wall", "auto")
    call spheres%place(centres, [1d0, 2d0])
    call spheres%set_background("shear", [0d0, 2d0, 0d0])
    call spheres%mobility(0 * load, motion)
    call spheres%stresslets(s)
    if (.not. all(abs(s(2, 3, :) / (20 * pi / 3 * 2) - [1, 8]) < 1d-4)) error stop "stresslet"
    call spheres%destroy()

    ! Faxen's law in a skewed channel.
    call spheres%create([60d0, 60d0], 1d-6)
    call spheres%set("wall", -10)
    call spheres%set("ceiling", 10)
    call spheres%set("skew", 20)
    call spheres%place(0 * centres(:, 1:1), [1d0])
    call spheres%set_background("poiseuille", [0d0, 3d0, 0d0])
    call spheres%mobility(0 * load(:, 1:1), motion(:, 1:1))
    if (.not. abs(motion(2, 1) - 2.99d0) < 1d-4) error stop "poiseuille"
    call spheres%destroy()
    print '(a)', "the spheres passed"
end program
