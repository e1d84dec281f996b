/* All that is known of one case, for finding out why it missed. */
#ifndef TESTS_LIBRARY_DESCRIBE_CASE_H
#define TESTS_LIBRARY_DESCRIBE_CASE_H

#include "tests/support/cases.h"

/* Prints the system, every quantity of a plan with those further options, and each output's error.
 */
void test_describe_case(const test_case *given, const char *options);

#endif
