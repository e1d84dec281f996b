## `make figures`. figures/NAME.gp is drawn from the data of the experiment NAME.
plot_names = approximation chebyshev fourier-truncation gaussians geometry real-truncation \
	shape-constant sphere-points carpet clustering error-time levels property scaling stages \
	channel-flow channel-mobility tolerance \
	worst-strengths
run_time_plots = figures/run-times-dense.png figures/run-times-sparse.png
figure_plots += $(plot_names:%=figures/%.png) $(run_time_plots)
EXTRA_DIST += figures/render.sh figures/style.gp figures/run-times.gp \
	$(plot_names:%=figures/%.gp) $(run_time_plots:.png=.gp)

$(plot_names:%=figures/%.png): figures/%.png: $(srcdir)/figures/%.gp figures/%.done $(PLOT_DEPS)
	$(RUN_PLOT)
$(run_time_plots): figures/%.png: $(srcdir)/figures/%.gp $(srcdir)/figures/run-times.gp \
		figures/run-times.done $(PLOT_DEPS)
	$(RUN_PLOT)

include figures/tune.mk

## Every macro that the report quotes.
figures/numbers.tex: $(figure_data) $(figure_timings) figures/claims.done
	$(AM_V_GEN)cat $(patsubst %.done,%-numbers.tex,$(filter %.done,$^)) >$@.part && mv $@.part $@

## Timings run alone: after all compiling and all other experiments, one by one, and with no other
## goal of this make beside them. The makes that it starts still use -j.
$(if $(filter figures bench paper readme-images,$(MAKECMDGOALS)),.NOTPARALLEL,unused-target):
figures:
	@+$(submake) $(experiment_programs) $(bin_PROGRAMS) $(figure_data)
	@+for timing in $(figure_timings); do $(submake) $$timing || exit; done
	@+$(submake) $(figure_plots) figures/numbers.tex
	@echo "The figures, tables and data are in $(abs_builddir)/figures"

## Refreshes the plots that the README and the manual show.
.PHONY: readme-images
readme-images: figures
	$(MKDIR_P) $(srcdir)/docs/images
	cp figures/approximation.png figures/channel-flow.png figures/error-time.png \
		$(srcdir)/docs/images/

## By suffix, because in a build inside the source tree the scripts lie here too.
CLEANFILES += $(addprefix figures/*.,csv dat done part pdf png tex values)
