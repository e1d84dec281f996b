bin_PROGRAMS += se2p
se2p_SOURCES = src/cli/main.c
se2p_LDADD = libcli.la libreference.la libcore.la

libcli_la_LIBADD += $(MPFR_LIBS) $(GSL_LIBS) -lm
## Each folder includes only those above it in this list.
libcli_la_SOURCES += \
	src/cli/base/arguments.c src/cli/base/arguments.h \
	src/cli/base/decimal.c src/cli/base/decimal.h \
	src/cli/base/flags.c src/cli/base/flags.h \
	src/cli/base/help.c src/cli/base/help.h \
	src/cli/base/message.c src/cli/base/message.h \
	src/cli/base/powers.c src/cli/base/powers.h \
	src/cli/files/cell.h \
	src/cli/files/columns.c src/cli/files/columns.h \
	src/cli/files/fields.c src/cli/files/fields.h \
	src/cli/files/format.h \
	src/cli/files/frames.c src/cli/files/frames.h \
	src/cli/files/header.c src/cli/files/header.h \
	src/cli/files/lammps.c src/cli/files/lammps.h \
	src/cli/files/lines.c src/cli/files/lines.h \
	src/cli/files/names.c src/cli/files/names.h \
	src/cli/files/npy.c src/cli/files/npy.h \
	src/cli/files/output.c src/cli/files/output.h \
	src/cli/files/preamble.c src/cli/files/preamble.h \
	src/cli/files/read.c src/cli/files/read.h \
	src/cli/files/rows.c src/cli/files/rows.h \
	src/cli/files/table.c src/cli/files/table.h \
	src/cli/files/text.c src/cli/files/text.h \
	src/cli/files/write.c src/cli/files/write.h \
	src/cli/files/xyz.c src/cli/files/xyz.h \
	src/cli/files/xyz_keys.c src/cli/files/xyz_keys.h \
	src/cli/problem/inputs.c src/cli/problem/inputs.h \
	src/cli/problem/job.c src/cli/problem/job.h \
	src/cli/problem/near_misses.c src/cli/problem/near_misses.h \
	src/cli/problem/points.c src/cli/problem/points.h \
	src/cli/problem/problem.c src/cli/problem/problem.h \
	src/cli/problem/radii.c src/cli/problem/radii.h \
	src/cli/problem/report.c src/cli/problem/report.h \
	src/cli/problem/sample.c src/cli/problem/sample.h \
	src/cli/problem/setup.c src/cli/problem/setup.h \
	src/cli/problem/spelling.c \
	src/cli/problem/team.c src/cli/problem/team.h \
	src/cli/problem/uneven.c src/cli/problem/uneven.h \
	src/cli/tuning/sweep.c src/cli/tuning/sweep.h \
	src/cli/tuning/sweep_plot.c \
	src/cli/tuning/sweep_report.c src/cli/tuning/sweep_report.h \
	src/cli/commands/bench.c \
	src/cli/commands/commands.h \
	src/cli/commands/eval.c \
	src/cli/commands/generate.c \
	src/cli/commands/params.c \
	src/cli/commands/reference.c \
	src/cli/commands/solve.c \
	src/cli/commands/solve_grid.c src/cli/commands/solve_grid.h \
	src/cli/commands/tune.c \
	src/cli/commands/verify.c

## The plots of `se2p tune` are compiled in, so that they work wherever the program is put.
tune_scripts = figures/style.gp src/cli/tuning/plots/time.gp src/cli/tuning/plots/window.gp \
	src/cli/tuning/plots/oversampling.gp
EXTRA_DIST += $(tune_scripts)
nodist_libcli_la_SOURCES = src/cli/plot_scripts.c
CLEANFILES += src/cli/plot_scripts.c
src/cli/plot_scripts.c: $(tune_scripts)
	$(AM_V_GEN)$(MKDIR_P) src/cli && for script in $(tune_scripts); do \
	    echo "const char *const cli_script_`basename $$script .gp`[] = {" && \
	    sed 's/[\\"?]/\\&/g; s/.*/    "&",/' $(srcdir)/$$script && \
	    echo '    0};' || exit; \
	done >$@.part && mv $@.part $@

dist_man_MANS += src/cli/se2p.1

## Bash looks a completion up by the command's name.
completiondir = $(datadir)/bash-completion/completions
completion_DATA = src/cli/completion/se2p
EXTRA_DIST += src/cli/se2p.bash
CLEANFILES += $(completion_DATA)
src/cli/completion/se2p: src/cli/se2p.bash
	$(AM_V_GEN)$(MKDIR_P) src/cli/completion && cat $(srcdir)/src/cli/se2p.bash >$@
