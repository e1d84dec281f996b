EXTRA_PROGRAMS += experiments/brownian/step
CLEANFILES += experiments/brownian/step$(EXEEXT)
experiments_brownian_step_LDADD = $(experiment_libraries)
