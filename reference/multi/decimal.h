/* Reads numbers as exact rationals: from their decimal text if that is not null, and otherwise from
 * the given doubles. The name is for the message. */
#ifndef REFERENCE_MULTI_DECIMAL_H
#define REFERENCE_MULTI_DECIMAL_H

#include "reference/reference.h"

se2p_status reference_read_scalar(const char *name, const char *text, double given, mpq_ptr value);
se2p_status reference_read_rows(const char *name, const char *const *texts, const double *given,
                                size_t count, size_t width, mpq_ptr values);

#endif
