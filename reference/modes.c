#include "reference/modes.h"

#include "reference/message.h"

#include <math.h>
#include <stdlib.h>

static const double MAX_MODES = 2e7;

static int by_length(const void *left, const void *right)
{
    const reference_mode *a = left, *b = right;
    if (a->square != b->square)
        return a->square < b->square ? -1 : 1;
    return a->m != b->m ? a->m - b->m : a->n - b->n;
}

/* A bound on the count of modes. */
static double modes_within(const double period[3], double kinf)
{
    return (floor(kinf) + 1) * (2 * floor(kinf * period[1] / period[0]) + 2);
}

reference_range reference_mode_row(const double period[3], double skew, double kinf, int m)
{
    const double centre = m * skew / period[0];
    const double half = sqrt(fmax(kinf * kinf - (double)m * m, 0)) * period[1] / period[0];
    return (reference_range){m > 0 ? (int)ceil(centre - half) : 0, (int)floor(centre + half)};
}

se2p_status reference_check_channel_modes(const double period[3], double kinf, double height)
{
    if (!(modes_within(period, kinf) <= MAX_MODES))
        return REFERENCE_FAIL(SE2P_ERROR_UNSUPPORTED,
                              "a channel of height %g Lx needs %.1e modes, above the limit of %.0e",
                              height / period[0], modes_within(period, kinf), MAX_MODES);
    return SE2P_OK;
}

static void list_row(const double period[3], double skew, double kinf, int m,
                     reference_modes *modes)
{
    const reference_range row = reference_mode_row(period, skew, kinf, m);
    for (int n = row.first; n <= row.last; n++) {
        const long double across = ((long double)n * period[0] - (long double)m * skew) / period[1];
        const double square = (double)((long double)m * m + across * across);
        if (square <= modes->limit) {
            modes->mode[modes->count++] = (reference_mode){m, n, square};
            modes->max_n = abs(n) > modes->max_n ? abs(n) : modes->max_n;
        }
    }
}

se2p_status reference_list_modes(const double period[3], double skew, double kinf,
                                 reference_modes *modes)
{
    /* The slack keeps a mode that lies on the circle whatever the rounding. */
    const double radius = kinf * (1 + 1e-14), box = modes_within(period, radius);
    const double column = 1 + radius * period[2] / period[0];
    if (!(box <= MAX_MODES && column <= MAX_MODES))
        return REFERENCE_FAIL(SE2P_ERROR_UNSUPPORTED,
                              "the k-space part needs %.1e modes, above the limit of %.0e; lower "
                              "xi or kinf",
                              box * column, MAX_MODES);
    *modes = (reference_modes){.mode = malloc((size_t)box * sizeof *modes->mode),
                               .max_m = (int)radius,
                               .limit = radius * radius,
                               .z_aspect = period[2] > 0 ? period[0] / period[2] : 0};
    if (!modes->mode)
        return REFERENCE_NO_MEMORY();
    for (int m = 0; m <= modes->max_m; m++)
        list_row(period, skew, radius, m, modes);
    qsort(modes->mode, modes->count, sizeof *modes->mode, by_length);
    return SE2P_OK;
}

int reference_last_z_mode(const reference_modes *modes, size_t index)
{
    return (int)(sqrt(modes->limit - modes->mode[index].square) / modes->z_aspect);
}

/* The terms fall like exp(-k^2 / 4 xi^2 - xi^2 z^2) where k / 2 xi > xi |z|, and like the
 * unscreened exp(-k |z|) elsewhere. */
double reference_reach(double xi, double z, double decay)
{
    const double spent = xi * z * xi * z;
    return spent < decay / 2 ? 2 * xi * sqrt(decay - spent) : decay / fabs(z);
}
