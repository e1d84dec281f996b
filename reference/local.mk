## The direct Ewald sums: what both share, then the one in double and the one in MPFR.
libreference_la_SOURCES += \
	reference/check.c reference/check.h reference/green.c reference/green.h reference/layout.c \
	reference/layout.h reference/message.c reference/message.h reference/modes.c \
	reference/modes.h reference/names.c reference/operators.c reference/operators.h \
	reference/progress.c reference/progress.h reference/reference.h reference/system.c \
	reference/terms.c reference/terms.h
libreference_la_SOURCES += \
	reference/double/channel.c reference/double/channel.h reference/double/choose.c \
	reference/double/choose.h reference/double/close_pair.c reference/double/close_pair.h \
	reference/double/couple.h reference/double/couple_free.c \
	reference/double/couple_periodic.c reference/double/fourier.c reference/double/fourier.h \
	reference/double/gaussian.c reference/double/gaussian.h reference/double/load.c \
	reference/double/load.h reference/double/mean_flow.c reference/double/mean_flow.h \
	reference/double/overlap.c reference/double/overlap.h reference/double/pair.h \
	reference/double/panels.c reference/double/panels.h reference/double/problem.c \
	reference/double/problem.h reference/double/real.c reference/double/real.h \
	reference/double/remainder.c reference/double/remainder.h \
	reference/double/remainder_block.h reference/double/remainder_modes.h \
	reference/double/remainder_small.c reference/double/spectrum.h reference/double/sum.c \
	reference/double/transfer.c reference/double/transfer.h
libreference_la_SOURCES += \
	reference/multi/channel.c reference/multi/channel.h reference/multi/decimal.c \
	reference/multi/decimal.h reference/multi/exact.c reference/multi/exact.h \
	reference/multi/fourier.c reference/multi/fourier.h reference/multi/integrals.c \
	reference/multi/integrals.h reference/multi/number.c reference/multi/number.h \
	reference/multi/overlap.c reference/multi/overlap.h reference/multi/pair.h \
	reference/multi/pass.c reference/multi/pass.h reference/multi/real.c \
	reference/multi/real.h reference/multi/sum.c
