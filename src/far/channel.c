#include "far/channel.h"

#include "far/wall.h"

#include <math.h>

enum { BATCH = SE2P_COLUMN_BATCH, WALLS = SE2P_MAX_WALLS, PARTS = 2 };

/* One column of a batch. */
typedef struct {
    const se2p_columns *columns;
    const se2p_decay *decay;
    int i;
    long double k, unit[2], height;
} column;

/* Its moments about a wall: see se2p_moments. */
typedef struct {
    long double plain[SE2P_FIELDS][PARTS], weighted[3][PARTS];
} wide_moments;

static column column_at(const se2p_columns *columns, const se2p_decay *decay, int i)
{
    const se2p_problem *problem = &columns->grid->context->problem;
    const long double kx = decay->kx[i], ky = decay->ky[i], k = sqrtl(kx * kx + ky * ky);
    return (column){columns,
                    decay,
                    i,
                    k,
                    {kx / k, ky / k},
                    (long double)problem->wall[1].z - problem->wall[0].z};
}

/* Part p of i z. */
static long double times_i(const long double *z, int p)
{
    return p ? z[0] : -z[1];
}

/* Part p of i times a vector's component along k. */
static long double turned_along(const column *at, const long double (*vector)[PARTS], int p)
{
    return at->unit[0] * times_i(vector[0], p) + at->unit[1] * times_i(vector[1], p);
}

static long double plane_over_floor(const se2p_grid *grid, const se2p_layer *layer, size_t plane)
{
    const se2p_parameters *parameters = &grid->context->parameters;
    return (long double)layer->low - grid->context->problem.wall[0].z +
           (plane + 1 - parameters->support / 2.0L) * parameters->spacing[2];
}

static void add_plane(const column *at, const se2p_layer *layer, size_t plane,
                      wide_moments *moments)
{
    const se2p_grid *grid = at->columns->grid;
    const long double z = plane_over_floor(grid, layer, plane);
    for (int wall = 0; wall < WALLS; wall++) {
        const long double distance = wall ? at->height - z : z, decayed = expl(-at->k * distance);
        for (int c = 0; c < grid->context->kernel->spread.fields; c++)
            for (int p = 0; p < PARTS; p++) {
                const long double s =
                    decayed * se2p_columns_at(at->columns, layer, plane, c)[at->i][p];
                moments[wall].plain[c][p] += s;
                if (c < 3)
                    moments[wall].weighted[c][p] += (distance + at->decay->shift[at->i]) * s;
            }
    }
}

/* As se2p_leaving_moments and se2p_moments_at_wall, for both walls. */
static void sum_wide_moments(const column *at, wide_moments *moments)
{
    const se2p_grid *grid = at->columns->grid;
    for (const se2p_layer *layer = se2p_layers(grid); layer < se2p_layers(grid) + grid->layer_count;
         layer++)
        for (size_t plane = 0; plane < layer->planes && layer->holds & SE2P_HAS_SOURCES; plane++)
            add_plane(at, layer, plane, moments);
    const double faxen = se2p_common_source_faxen(grid->context->kernel);
    for (int wall = 0; wall < WALLS; wall++)
        for (int p = 0; p < PARTS; p++) {
            const wide_moments *given = &moments[wall];
            moments[wall].plain[SE2P_SCALAR][p] +=
                faxen * at->k *
                (turned_along(at, given->plain, p) + (1 - 2 * wall) * given->plain[2][p]);
        }
}

static wide_moments widen(const se2p_moments *moments, int i)
{
    wide_moments wide;
    for (int p = 0; p < PARTS; p++) {
        for (int c = 0; c < SE2P_FIELDS; c++)
            wide.plain[c][p] = moments->plain.v[c][i][p];
        for (int c = 0; c < 3; c++)
            wide.weighted[c][p] = moments->weighted.v[c][i][p];
    }
    return wide;
}

/* Minus the unbounded flow on a wall, which is the wall's image there: see se2p_stokes_tail. */
static se2p_wall_flow slip_to_cancel(const column *at, int side, const wide_moments *moments)
{
    const long double factor = -at->k * at->decay->weight[at->i];
    se2p_wall_flow flow;
    for (int p = 0; p < PARTS; p++) {
        const long double potential =
            at->k * (turned_along(at, moments->weighted, p) + side * moments->weighted[2][p] +
                     moments->plain[SE2P_SCALAR][p]);
        flow.along[p] = factor * (turned_along(at, moments->plain, p) - potential);
        flow.across[p] =
            2 * factor * (at->unit[0] * moments->plain[1][p] - at->unit[1] * moments->plain[0][p]);
        flow.normal[p] = factor * (moments->plain[2][p] + side * potential);
    }
    return flow;
}

/* [begin channel-remainder] */
/* From the images on their walls to the remainder. A flow (x, w) that leaves the floor arrives as
 * (x - t b, w - t b) exp(-t), with t = k H and b = x - w. The parts that are even and odd about the
 * middle of the channel each give two equations. */
static void solve_remainder(const column *at, se2p_wall_flow *flow)
{
    const long double t = at->k * at->height, loss = -expm1l(-t);
    const se2p_wall_flow bottom = flow[0], ceiling = flow[1];
    flow[0] = flow[1] = (se2p_wall_flow){0};
    for (int parity = -1; parity <= 1; parity += 2) {
        const long double q = parity * (1 - loss), less = parity > 0 ? loss : 2 - loss;
        const long double more = parity > 0 ? 2 - loss : loss;
        const long double per_less = 0.5L / less, per_more = 0.5L / more;
        const long double coupling = q * t / (less * more - 2 * q * t);
        for (int p = 0; p < PARTS; p++) {
            const long double x = bottom.along[p] + parity * ceiling.along[p];
            const long double w = bottom.normal[p] - parity * ceiling.normal[p];
            const long double qtb = coupling * (x * less - w * more);
            const long double along = (qtb - q * x) * per_more, normal = (q * w - qtb) * per_less;
            const long double across =
                -q * (bottom.across[p] + parity * ceiling.across[p]) * per_more;
            /* [end channel-remainder] */
            flow[0].along[p] += along;
            flow[0].across[p] += across;
            flow[0].normal[p] += normal;
            flow[1].along[p] += parity * along;
            flow[1].across[p] += parity * across;
            flow[1].normal[p] -= parity * normal;
        }
    }
}

/* As se2p_tail, for one column. */
typedef struct {
    long double value[SE2P_FIELDS][PARTS], slope[SE2P_FIELDS][PARTS];
} wide_tail;

/* The slope that keeps a flow free of divergence is (i, -side) beta along k and z, and p = -2 beta.
 */
static wide_tail tail_of(const column *at, int side, const se2p_wall_flow *flow)
{
    const long double beta[PARTS] = {at->k * (flow->along[0] - side * flow->normal[0]),
                                     at->k * (flow->along[1] - side * flow->normal[1])};
    wide_tail tail;
    for (int p = 0; p < PARTS; p++) {
        for (int c = 0; c < 2; c++) {
            tail.value[c][p] = (c ? at->unit[0] : -at->unit[1]) * flow->across[p] -
                               at->unit[c] * times_i(flow->along, p);
            tail.slope[c][p] = at->unit[c] * times_i(beta, p);
        }
        tail.value[2][p] = flow->normal[p];
        tail.slope[2][p] = -side * beta[p];
        tail.value[SE2P_SCALAR][p] = -2 * beta[p];
        tail.slope[SE2P_SCALAR][p] = 0;
    }
    return tail;
}

static void set_column(se2p_tail *tail, int i, wide_tail wide)
{
    for (int c = 0; c < SE2P_FIELDS; c++)
        for (int p = 0; p < PARTS; p++) {
            tail->value.v[c][i][p] = (double)wide.value[c][p];
            tail->slope.v[c][i][p] = (double)wide.slope[c][p];
        }
}

void se2p_remainder_collect(se2p_remainder *remainder, se2p_tails *tails,
                            const se2p_columns *columns)
{
    const se2p_context *context = columns->grid->context;
    const se2p_wall *walls = context->problem.wall;
    *remainder = (se2p_remainder){.narrow = {false}};
    if (!tails->active || tails->reach < se2p_channel_height(&context->problem))
        return;
    se2p_moments at_wall[WALLS];
    se2p_tail leaving[WALLS] = {0};
    for (int wall = 0; wall < WALLS; wall++)
        se2p_moments_at_wall(tails, columns->grid, &walls[wall], &at_wall[wall]);
    for (int i = 0; i < BATCH; i++) {
        if (tails->decay.weight[i] == 0)
            continue;
        const column at = column_at(columns, &tails->decay, i);
        se2p_wall_flow *flow = remainder->flow[i];
        wide_moments moments[WALLS] = {0};
        remainder->narrow[i] = at.k * at.height < 1;
        if (remainder->narrow[i])
            sum_wide_moments(&at, moments);
        for (int wall = 0; wall < WALLS; wall++) {
            if (!remainder->narrow[i])
                moments[wall] = widen(&at_wall[wall], i);
            flow[wall] = slip_to_cancel(&at, walls[wall].side, &moments[wall]);
        }
        solve_remainder(&at, flow);
        for (int wall = 0; wall < WALLS && !remainder->narrow[i]; wall++)
            set_column(&leaving[wall], i, tail_of(&at, walls[wall].side, &flow[wall]));
    }
    for (int wall = 0; wall < WALLS; wall++)
        se2p_send_from_wall(tails, columns->grid, &walls[wall], &leaving[wall]);
}

/* As se2p_add_entering_tail. Since grad p = -2 k slope, equal spheres only shift the distance. */
static void add_narrow(const column *at, const se2p_wall_flow *flow, const se2p_layer *layer)
{
    const se2p_grid *grid = at->columns->grid;
    const wide_tail tails[WALLS] = {tail_of(at, 1, &flow[0]), tail_of(at, -1, &flow[1])};
    const long double shift =
        at->decay->shift[at->i] - 2 * at->k * se2p_common_target_faxen(grid->context->kernel);
    for (size_t plane = 0; plane < layer->planes; plane++) {
        const long double up = plane_over_floor(grid, layer, plane), down = at->height - up;
        const long double rising = expl(-at->k * up), falling = expl(-at->k * down);
        for (int c = 0; c < grid->context->kernel->gathered.fields; c++)
            for (int p = 0; p < PARTS; p++)
                se2p_columns_at(at->columns, layer, plane, c)[at->i][p] +=
                    (double)(rising * (tails[0].value[c][p] + (up + shift) * tails[0].slope[c][p]) +
                             falling *
                                 (tails[1].value[c][p] + (down + shift) * tails[1].slope[c][p]));
    }
}

void se2p_remainder_add(const se2p_remainder *remainder, const se2p_tails *tails,
                        const se2p_columns *columns)
{
    const se2p_grid *grid = columns->grid;
    for (int i = 0; i < BATCH; i++)
        for (size_t layer = 0; layer < grid->layer_count && remainder->narrow[i]; layer++) {
            const column at = column_at(columns, &tails->decay, i);
            if (se2p_layers(grid)[layer].holds & SE2P_HAS_TARGETS)
                add_narrow(&at, remainder->flow[i], &se2p_layers(grid)[layer]);
        }
}
