## pip installs the Python package.
EXTRA_DIST += \
	pyproject.toml \
	src/bindings/python/wheel_backend.py \
	src/bindings/python/pyproject.toml \
	src/bindings/python/setup.py \
	src/bindings/python/se2p/__init__.py \
	src/bindings/python/se2p/_arrays.py \
	src/bindings/python/se2p/_interrupt.py \
	src/bindings/python/se2p/_library.py \
	src/bindings/python/se2p/_options.py \
	src/bindings/python/se2p/_outputs.py \
	src/bindings/python/se2p/_plan.py \
	src/bindings/python/se2p/_ranks.py \
	src/bindings/python/se2p/_sharing.py \
	src/bindings/python/se2p/_spheres.py \
	src/bindings/python/se2p/_suspension.py \
	src/bindings/python/se2p/py.typed

## A compiled module suits only one compiler release, so the source is what is installed.
include_HEADERS += src/bindings/fortran/se2p.f90 src/bindings/fortran/se2p_solver.f90

matlabdir = $(pkglibdir)/matlab
gatewaydir = $(matlabdir)/private
dist_matlab_DATA = src/bindings/matlab/se2p_split.m \
	src/bindings/matlab/se2p_plan.m src/bindings/matlab/se2p_stokeslet.m \
	src/bindings/matlab/se2p_spheres.m
## The source is installed too, for MATLAB's own compiler driver.
gateway_sources = \
	src/bindings/matlab/private/gateway.h \
	src/bindings/matlab/private/se2p_mex.c \
	src/bindings/matlab/private/spheres_commands.h
dist_gateway_DATA = $(gateway_sources) \
	src/bindings/matlab/private/as_columns.m \
	src/bindings/matlab/private/as_doubles.m \
	src/bindings/matlab/private/as_name.m \
	src/bindings/matlab/private/open_handle.m \
	src/bindings/matlab/private/set_options.m

if HAVE_OCTAVE
gateway_DATA = se2p_mex.mex
CLEANFILES += se2p_mex.mex se2p_mex.o

se2p_mex.mex: $(gateway_sources) src/se2p.h libse2p.la
	$(AM_V_GEN)CFLAGS='$(WARNING_CFLAGS) -O2' $(MKOCTFILE) --mex -o $@ -I$(top_srcdir)/src \
		$(top_srcdir)/src/bindings/matlab/private/se2p_mex.c -L.libs -lse2p -Wl,-rpath,$(libdir)
endif
