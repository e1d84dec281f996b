if HAVE_PYTHON
TESTS += tests/bindings/python.sh
endif
if HAVE_FORTRAN
TESTS += tests/bindings/fortran.sh
endif
if HAVE_OCTAVE
TESTS += tests/bindings/octave.sh
endif

EXTRA_DIST += \
	tests/bindings/test_particles.py tests/bindings/test_particles.f90 \
	tests/bindings/test_particles.m \
	tests/bindings/python.sh tests/bindings/test_python.py tests/bindings/test_spheres.py \
	tests/bindings/fortran.sh tests/bindings/test_fortran.f90 tests/bindings/test_spheres.f90 \
	tests/bindings/octave.sh tests/bindings/test_octave.m tests/bindings/test_spheres.m
