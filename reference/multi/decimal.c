#include "reference/multi/decimal.h"

#include "reference/check.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_EXPONENT = 10000 };

/* Reads [sign] digits [. digits] [e|d [sign] digits], whatever the locale. */
static bool read_decimal(const char *text, mpq_ptr value)
{
    const bool negative = *text == '-';
    text += *text == '-' || *text == '+';
    long exponent = 0, digits = 0;
    mpq_set_ui(value, 0, 1);
    for (bool fraction = false;; text++) {
        if (*text == '.' && !fraction) {
            fraction = true;
            continue;
        }
        if (*text < '0' || *text > '9')
            break;
        mpz_mul_ui(mpq_numref(value), mpq_numref(value), 10);
        mpz_add_ui(mpq_numref(value), mpq_numref(value), (unsigned long)(*text - '0'));
        digits++;
        exponent -= fraction;
    }
    if (*text != '\0') {
        if (!strchr("eEdD", *text) || text[1] == '\0' || !strchr("+-0123456789", text[1]))
            return false;
        char *end = NULL;
        const long written = strtol(text + 1, &end, 10);
        if (*end != '\0' || written > MAX_EXPONENT || written < -MAX_EXPONENT)
            return false;
        exponent += written;
    }
    mpz_ui_pow_ui(mpq_denref(value), 10, (unsigned long)labs(exponent));
    if (exponent > 0) {
        mpz_mul(mpq_numref(value), mpq_numref(value), mpq_denref(value));
        mpz_set_ui(mpq_denref(value), 1);
    }
    mpq_canonicalize(value);
    if (negative)
        mpq_neg(value, value);
    return digits > 0;
}

se2p_status reference_read_scalar(const char *name, const char *text, double given, mpq_ptr value)
{
    if (text && !read_decimal(text, value))
        return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT, "%s is \"%.60s\", not a finite decimal number",
                              name, text);
    if (!text && !isfinite(given))
        return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT, "%s is not finite", name);
    if (!text)
        mpq_set_d(value, given);
    return SE2P_OK;
}

se2p_status reference_read_rows(const char *name, const char *const *texts, const double *given,
                                size_t count, size_t width, mpq_ptr values)
{
    if (!texts)
        REFERENCE_TRY(reference_check_rows(name, given, count, width));
    for (size_t i = 0; i < count * width; i++) {
        if (!texts)
            mpq_set_d(&values[i], given[i]);
        else if (!texts[i] || !read_decimal(texts[i], &values[i]))
            return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT,
                                  "%s %zu has \"%.60s\", not a finite decimal number with an "
                                  "exponent within %d",
                                  name, i / width, texts[i] ? texts[i] : "", MAX_EXPONENT);
    }
    return SE2P_OK;
}
