/* The wave vectors k = 2 pi (m / Lx, (n - m skew / Lx) / Ly) of a disc. */
#ifndef REFERENCE_MODES_H
#define REFERENCE_MODES_H

#include "reference/reference.h"

typedef struct {
    int m, n;
    double square; /* |k|^2 in units of (2 pi / Lx)^2 */
} reference_mode;

/* One of each pair +k and -k, the one with m > 0, or m = 0 and n >= 0; by rising |k|, from k = 0.
 */
typedef struct {
    size_t count;
    reference_mode *mode;
    int max_m, max_n;
    double limit;    /* the largest square that is kept */
    double z_aspect; /* Lx / Lz */
} reference_modes;

/* Lists the modes with |k| <= 2 pi kinf / Lx. Release modes->mode with free. */
se2p_status reference_list_modes(const double period[3], double skew, double kinf,
                                 reference_modes *modes);

typedef struct {
    int first, last; /* last is first - 1 if there are none */
} reference_range;

/* The n of those modes that have this m. */
reference_range reference_mode_row(const double period[3], double skew, double kinf, int m);

/* Refuses a channel of that height if its remainder has too many modes within kinf. */
se2p_status reference_check_channel_modes(const double period[3], double kinf, double height);

/* With three periods: the largest j for which (k, 2 pi j / Lz) is within the truncation. */
int reference_last_z_mode(const reference_modes *modes, size_t index);

/* The k-space terms at a distance z in the
 * free direction are below exp(-decay) once k exceeds this. */
double reference_reach(double xi, double z, double decay);

#endif
