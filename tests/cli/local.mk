criterion_suites += tests/cli/suite
tests_cli_suite_SOURCES = tests/cli/reading.c tests/cli/reading.h tests/cli/test_decimal.c \
	tests/cli/test_columns.c tests/cli/test_frames.c tests/cli/test_npy.c \
	tests/cli/test_points.c tests/cli/test_rights.c \
	tests/cli/test_sweep.c tests/cli/test_text.c
tests_cli_suite_CPPFLAGS = $(TEST_CPPFLAGS)
tests_cli_suite_LDADD = libcli.la $(TEST_LDADD)

## `make fuzz` needs clang with libFuzzer.
FUZZ_CC = clang
FUZZ_SECONDS = 60
fuzzed_sources = tests/cli/fuzz_table.c src/cli/base/decimal.c src/cli/base/message.c \
	src/cli/base/powers.c src/cli/files/columns.c src/cli/files/fields.c src/cli/files/frames.c \
	src/cli/files/header.c src/cli/files/lammps.c src/cli/files/lines.c src/cli/files/names.c \
	src/cli/files/npy.c src/cli/files/preamble.c src/cli/files/read.c src/cli/files/rows.c \
	src/cli/files/table.c src/cli/files/text.c src/cli/files/xyz.c src/cli/files/xyz_keys.c \
	src/support/error.c src/support/machine.c src/support/threads.c
EXTRA_DIST += tests/cli/fuzz_table.c tests/cli/fuzz.sh
CLEANFILES += tests/cli/fuzz_table
tests/cli/fuzz_table: $(fuzzed_sources)
	$(AM_V_CCLD)$(MKDIR_P) tests/cli && $(FUZZ_CC) -std=c11 -O1 -g -I. $(AM_CPPFLAGS) \
	    -DFUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION \
	    -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all -o $@ $^ $(MPFR_LIBS)
.PHONY: fuzz
fuzz: tests/cli/fuzz_table
	$(srcdir)/tests/cli/fuzz.sh tests/cli/fuzz_table $(FUZZ_SECONDS)

cli_scripts = tests/cli/commands.sh tests/cli/formats.sh tests/cli/hard_inputs.sh \
	tests/cli/manual.sh tests/cli/output.sh tests/cli/outputs_and_kernels.sh \
	tests/cli/spheres_and_cells.sh tests/cli/tune.sh tests/cli/wisdom.sh
TESTS += $(cli_scripts)
EXTRA_DIST += $(cli_scripts) tests/cli/helpers.bash
