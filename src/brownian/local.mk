libcore_la_SOURCES += \
	src/brownian/drift.c \
	src/brownian/lanczos.c src/brownian/lanczos.h \
	src/brownian/request.c src/brownian/request.h \
	src/brownian/root.c \
	src/brownian/tridiagonal.c src/brownian/tridiagonal.h \
	src/brownian/twin.c src/brownian/twin.h
