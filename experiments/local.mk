## The programs behind `make figures` and `make bench`. Only those targets build them.
EXTRA_LTLIBRARIES = libexperiment.la
libexperiment_la_SOURCES = \
	experiments/support/approximation.c experiments/support/approximation.h \
	experiments/support/fast.c experiments/support/fast.h \
	experiments/support/output.c experiments/support/output.h \
	experiments/support/parameter_table.c experiments/support/parameter_table.h \
	experiments/support/system.c experiments/support/system.h \
	experiments/support/truncation.c experiments/support/truncation.h
experiment_libraries = libexperiment.la libcli.la libreference.la libcore.la

## Each is built from the C file of its name, and figures/NAME.done stands for the data it writes.
experiment_programs = \
	experiments/library/carpet \
	experiments/library/channel-flow \
	experiments/library/channel-mobility \
	experiments/library/clustering \
	experiments/library/error-time \
	experiments/library/levels \
	experiments/library/property \
	experiments/library/scaling \
	experiments/library/stages \
	experiments/library/tolerance \
	experiments/library/worst-strengths \
	experiments/paper/approximation \
	experiments/paper/chebyshev \
	experiments/paper/claims \
	experiments/paper/five-spheres \
	experiments/paper/fourier-truncation \
	experiments/paper/gaussians \
	experiments/paper/geometry \
	experiments/paper/parameters \
	experiments/paper/real-truncation \
	experiments/paper/run-times \
	experiments/paper/shape-constant \
	experiments/paper/sphere-points
EXTRA_PROGRAMS += $(experiment_programs)
CLEANFILES += $(experiment_programs) libexperiment.la

experiments_library_carpet_LDADD = $(experiment_libraries)
experiments_library_channel_flow_LDADD = $(experiment_libraries)
experiments_library_channel_mobility_LDADD = $(experiment_libraries)
experiments_library_clustering_LDADD = $(experiment_libraries)
experiments_library_error_time_LDADD = $(experiment_libraries)
experiments_library_levels_LDADD = $(experiment_libraries)
experiments_library_property_SOURCES = experiments/library/property.c \
	tests/library/plans.c tests/library/run_case.c
experiments_library_property_LDADD = libtestcases.la $(experiment_libraries)
experiments_library_scaling_LDADD = $(experiment_libraries)
experiments_library_stages_LDADD = $(experiment_libraries)
experiments_library_tolerance_LDADD = $(experiment_libraries)
experiments_library_worst_strengths_LDADD = $(experiment_libraries)
experiments_paper_approximation_LDADD = $(experiment_libraries)
experiments_paper_chebyshev_LDADD = $(experiment_libraries)
experiments_paper_claims_LDADD = $(experiment_libraries)
experiments_paper_five_spheres_LDADD = $(experiment_libraries)
experiments_paper_fourier_truncation_LDADD = $(experiment_libraries)
experiments_paper_gaussians_LDADD = $(experiment_libraries)
experiments_paper_geometry_LDADD = $(experiment_libraries)
experiments_paper_parameters_LDADD = $(experiment_libraries)
experiments_paper_real_truncation_LDADD = $(experiment_libraries)
experiments_paper_run_times_LDADD = $(experiment_libraries)
experiments_paper_shape_constant_LDADD = $(experiment_libraries)
experiments_paper_sphere_points_LDADD = $(experiment_libraries)

## What `make figures` brings up to date, in this order; see figures/local.mk.
figure_data = figures/property.done \
	figures/approximation.done figures/chebyshev.done figures/five-spheres.done \
	figures/fourier-truncation.done figures/gaussians.done figures/geometry.done \
	figures/parameters.done figures/real-truncation.done figures/shape-constant.done \
	figures/sphere-points.done figures/carpet.done figures/levels.done figures/tolerance.done \
	figures/channel-flow.done figures/channel-mobility.done figures/worst-strengths.done
figure_timings = figures/run-times.done figures/clustering.done figures/error-time.done \
	figures/scaling.done figures/stages.done
figure_plots =
bench_programs =

## Recipes whose first prerequisite is the program, or the gnuplot script.
RUN_EXPERIMENT = @echo "  RUN      $<"; $(MKDIR_P) figures && rm -f $@ && ./$< figures && touch $@
RUN_PLOT = @echo "  PLOT     $@"; bash $(srcdir)/figures/render.sh "$(GNUPLOT)" $< figures
PLOT_DEPS = $(srcdir)/figures/style.gp $(srcdir)/figures/render.sh

figures/%.done: experiments/paper/%$(EXEEXT)
	$(RUN_EXPERIMENT)
figures/%.done: experiments/library/%$(EXEEXT)
	$(RUN_EXPERIMENT)

figures/claims.done: figures/approximation.done figures/chebyshev.done figures/five-spheres.done \
	figures/fourier-truncation.done figures/parameters.done figures/real-truncation.done \
	figures/run-times.done figures/shape-constant.done

## `make bench`, or some of it: `make bench SECTIONS="speed peak"`.
EXTRA_PROGRAMS += experiments/bench/bench
CLEANFILES += experiments/bench/bench$(EXEEXT)
experiments_bench_bench_SOURCES = \
	experiments/bench/bench.c experiments/bench/sections.h \
	experiments/bench/choice.c \
	experiments/bench/machine.c experiments/bench/machine.h \
	experiments/bench/moving.c \
	experiments/bench/peak.c \
	experiments/bench/process.c \
	experiments/bench/ratios.c \
	experiments/bench/speed.c \
	experiments/bench/trials.c experiments/bench/trials.h
experiments_bench_bench_CFLAGS = $(AM_CFLAGS) -ffp-contract=fast
experiments_bench_bench_LDADD = $(experiment_libraries)

SECTIONS = speed first-call threads memory ten-million gridding small choice peak moving outputs \
	kernels wall rpy geometry arrays uneven ball-million plummer-million bodies brownian
submake = $(MAKE) $(AM_MAKEFLAGS) --no-print-directory --silent
bench:
	@+$(submake) experiments/bench/bench$(EXEEXT) $(bench_programs) se2p$(EXEEXT) \
	    experiments/brownian/step$(EXEEXT)
	@for section in $(SECTIONS); do \
	    if [ $$section = bodies ]; then \
	        printf '\n== bodies: rigid spheres ==\n'; \
	        for program in $(bench_programs); do ./$$program || exit; done; \
	    elif [ $$section = brownian ]; then experiments/brownian/step || exit; \
	    else experiments/bench/bench $$section || exit; fi; \
	done
