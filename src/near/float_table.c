/* The table is fitted to what the loops in doubles give, so it knows no kernel. Distances are in
 * units of rc here, and u is their square. */
#include "near/float_table.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Two pieces are kept for u = 0 and u = 1. */
enum { SAMPLES = SE2P_FLOAT_TERMS, SPARE = 2 };

/* Floats are tried on so many steps of each octave of u, and down to r = rc / 11. */
enum { FINEST_BITS = 4, STEPS = 1 << FINEST_BITS, OCTAVES = 7 };

/* The rounding falls so steeply with r that the pairs at the table's inner edge have about this
 * many times the RMS over all pairs, which is what near_accuracy bounds. */
static const double EDGE_ALLOWANCE = 4;

/* Strengths stay within 2^40 of 1, so values in this range neither overflow nor lose digits. */
static const double LARGEST_VALUE = 0x1p60, SMALLEST_SCALE = 0x1p-40;

typedef struct {
    const se2p_context *context;
    const se2p_interaction *interaction;
    const se2p_split *split;
    int falloff; /* the highest power of 1 / r in any output */
} tabulation;

/* A row with one target at the origin, and the sources along x. */
static void sample(const tabulation *job, const double *u, double values[][SAMPLES])
{
    const se2p_context *context = job->context;
    const size_t width = (size_t)context->simd->lanes;
    const double rc = job->split->cutoff;
    _Alignas(64) double found[SE2P_RADIAL_COUNT * SAMPLES * SE2P_MAX_LANES];
    se2p_packed packed;
    memset(&packed.targets, 0, sizeof packed.targets);
    for (size_t i = 0; i < width; i++)
        packed.targets.radius[i] = context->kernel->target_radii.largest;
    for (size_t i = 0; i < SAMPLES; i++) {
        const double source[SE2P_PACKED_FIELDS] = {rc * sqrt(u[i]), 0, 0,
                                                   context->kernel->source_radii.largest};
        for (size_t field = 0; field < SE2P_PACKED_FIELDS; field++)
            packed.sources[field * SE2P_ROW_PITCH + i] = source[field];
    }
    const se2p_pairs pairs = {.interaction = job->interaction,
                              .split = job->split,
                              .cutoff2 = INFINITY,
                              .per_range2 = 1 / (rc * rc)};
    context->simd->in[SE2P_DOUBLE]->elements(
        &pairs, &(se2p_row_work){&(se2p_row){.sources = SAMPLES}, NULL, &packed, found});
    for (size_t m = 0; m < (size_t)job->interaction->radial_count; m++)
        for (size_t i = 0; i < SAMPLES; i++)
            values[m][i] = found[(m * SAMPLES + i - i % width) * width + i % width];
}

/* Function m is of the size 1 / r^power. */
static int power_of(const tabulation *job, int m)
{
    const se2p_radial_id id = job->interaction->radial[m];
    const se2p_radial_id like = id < SE2P_FITTED_RADIALS ? id
                                : id == SE2P_SPIN_Q0     ? SE2P_G2
                                                         : SE2P_G1;
    return 2 * se2p_radial_function(like, false).order + 1;
}

/* The error that function m may have at the distance x, where its formula's powers of r shrink it.
 */
static double allowed_error(const tabulation *job, int m, double x)
{
    const int power = power_of(job, m);
    double allowed = job->context->parameters.near_accuracy;
    for (int i = 0; i < power; i++)
        allowed /= job->split->cutoff * (i < job->falloff ? 1 : x);
    return allowed;
}

/* [begin float-range] */
/* A source's place is rounded in proportion to its distance from the origin, which is about
 * x + 1/2. That turns the pair's formula, and moves its functions along their slope. */
static bool floats_suffice(const tabulation *job, int m, const double *x, const double *value)
{
    const double slope = fabs((value[1] - value[0]) / (x[1] - x[0]));
    const double error =
        FLT_EPSILON / 4 * (fabs(value[1]) / x[1] + slope / 2) * (x[1] + SE2P_FLOAT_EXTENT / 2);
    return error <= EDGE_ALLOWANCE * allowed_error(job, m, x[1]) && fabs(value[1]) <= LARGEST_VALUE;
}
/* [end float-range] */

/* The value of u so many pieces below 1. */
static double edge(int bits, int pieces)
{
    const int count = 1 << bits;
    return ldexp(1 - (pieces % count) / (2.0 * count), -(pieces / count));
}

/* How many of the finest steps inwards from the cut-off floats can take. */
static int count_steps(const tabulation *job)
{
    const se2p_context *context = job->context;
    const double touching = se2p_cutoff_range(context).low / job->split->cutoff;
    for (int first = 0; first < OCTAVES * STEPS; first += SAMPLES - 1) {
        double u[SAMPLES], x[SAMPLES], values[SE2P_RADIAL_COUNT][SAMPLES];
        for (int i = 0; i < SAMPLES; i++)
            x[i] = sqrt(u[i] = edge(FINEST_BITS, first + i));
        sample(job, u, values);
        for (int i = 0; i + 1 < SAMPLES; i++) {
            bool suffice = first + i < OCTAVES * STEPS && x[i + 1] >= touching;
            for (int m = 0; m < job->interaction->radial_count; m++)
                suffice &= floats_suffice(job, m, x + i, values[m] + i);
            if (!suffice)
                return first + i;
        }
    }
    return OCTAVES * STEPS;
}

/* The part of a piece that is used. */
typedef struct {
    double low, high;
    se2p_series series[SE2P_RADIAL_COUNT];
} fitted_piece;

static void fit_piece(const tabulation *job, const long double *nodes, fitted_piece *piece)
{
    double u[SAMPLES], values[SE2P_RADIAL_COUNT][SAMPLES];
    for (int i = 0; i < SAMPLES; i++)
        u[i] = (piece->low + piece->high + (double)nodes[i] * (piece->high - piece->low)) / 2;
    sample(job, u, values);
    for (int m = 0; m < job->interaction->radial_count; m++) {
        long double wide[SAMPLES];
        for (int i = 0; i < SAMPLES; i++)
            wide[i] = values[m][i];
        se2p_series_fit(&piece->series[m], SAMPLES, nodes, wide);
    }
}

/* Where piece i, counted inwards from the cut-off, lies in the table. */
static int slot_of(const se2p_float_table *table, int i)
{
    return (((FLT_MAX_EXP - 1) << table->bits) - 1 - i) % table->pieces;
}

/* Each piece takes the degree that it needs, and the table the
 * highest. */
static void store_piece(const tabulation *job, const fitted_piece *piece, int i,
                        se2p_float_table *table)
{
    const int slot = slot_of(table, i);
    const double start = edge(table->bits, i + 1), half = (piece->high - piece->low) / 2;
    const double octave = ldexp(1, ilogb(start));
    for (int m = 0; m < job->interaction->radial_count; m++) {
        /* The accuracy is an RMS, and the tolerance a maximum. */
        const int degree = se2p_series_degree(
            &piece->series[m], M_SQRT2 * allowed_error(job, m, sqrt(piece->high)), FLT_EPSILON / 2);
        se2p_polynomial polynomial;
        se2p_series_truncate(&piece->series[m], degree, (start - piece->low) / 2 / half,
                             &polynomial);
        double scale = 1;
        for (int power = 0; power <= degree; power++) {
            table->c[m][power][slot] = (float)(polynomial.c[power] * scale);
            scale *= octave / half;
        }
        table->degree[m] = degree > table->degree[m] ? degree : table->degree[m];
    }
}

/* Every target has this term, and the sums that hold it round a few times more. Functions of a
 * higher power than the falloff meet a factor r, which is 0. */
static void store_self(const tabulation *job, int i, se2p_float_table *table)
{
    double values[SE2P_RADIAL_COUNT][SAMPLES];
    sample(job, (double[SAMPLES]){0}, values);
    table->lowest = (float)edge(table->bits, i + 1);
    table->has_self = true;
    for (int m = 0; m < job->interaction->radial_count; m++) {
        const double value = power_of(job, m) <= job->falloff ? values[m][0] : 0;
        if (fabs(value) <= fmin(allowed_error(job, m, 1) / FLT_EPSILON, LARGEST_VALUE))
            table->c[m][0][slot_of(table, i)] = (float)value;
        else
            table->has_self = false;
    }
}

static int falloff_of(const se2p_kernel *kernel)
{
    int source = 0, output = 0;
    for (int i = 0; i < kernel->source_count; i++)
        source = kernel->source[i]->order > source ? kernel->source[i]->order : source;
    for (int i = 0; i < kernel->output_count; i++)
        output = kernel->output[i]->order > output ? kernel->output[i]->order : output;
    return 1 + source + output;
}

void se2p_tabulate_floats(const se2p_context *context, const se2p_interaction *interaction,
                          se2p_float_table *table)
{
    const tabulation job = {context, interaction, se2p_split_of(context, interaction->mirrored),
                            falloff_of(context->kernel)};
    const se2p_loops *loops = context->simd->in[SE2P_SINGLE];
    table->inner = INFINITY;
    table->has_self = false;
    /* Unequal spheres have no functions of the distance alone. */
    if (!context->parameters.floats || se2p_radii_vary(context->kernel))
        return;
    for (int m = 0; m < interaction->radial_count; m++)
        if (pow(job.split->cutoff, -power_of(&job, m)) < SMALLEST_SCALE)
            return;
    const int steps = (int)fmin(count_steps(&job), (loops->most_pieces - SPARE) * STEPS);
    if (steps == 0)
        return;
    memset(table, 0, sizeof *table);
    table->bits = FINEST_BITS;
    /* More pieces pay once the fewer would be over twice the finest. */
    table->pieces = steps <= 2 * (loops->pieces - SPARE) ? loops->pieces : loops->most_pieces;
    while (steps > (table->pieces - SPARE) << (FINEST_BITS - table->bits))
        table->bits--;
    const double inner = edge(FINEST_BITS, steps);
    table->inner = job.split->cutoff * sqrt(inner);
    long double nodes[SAMPLES];
    se2p_series_nodes(SAMPLES, nodes);
    int i = 0;
    for (; edge(table->bits, i) > inner; i++) {
        fitted_piece piece;
        piece.low = fmax(edge(table->bits, i + 1), inner);
        piece.high = edge(table->bits, i);
        fit_piece(&job, nodes, &piece);
        store_piece(&job, &piece, i, table);
    }
    store_self(&job, i, table);
}
