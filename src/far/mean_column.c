#include "far/mean_column.h"

/* c[0] + c[1] z + c[2] z^2 */
typedef struct {
    long double c[3];
} quadratic;

static bool has_mean(const se2p_columns *columns)
{
    return se2p_mean_column(columns->grid) - columns->first < SE2P_COLUMN_BATCH;
}

/* The column is real. */
static double *mean_at(const se2p_columns *columns, const se2p_layer *layer, size_t plane,
                       int field)
{
    const size_t place = se2p_mean_column(columns->grid) - columns->first;
    return (double *)(se2p_columns_at(columns, layer, plane, field) + place);
}

static long double plane_height(const se2p_grid *grid, const se2p_layer *layer, size_t plane)
{
    const se2p_parameters *parameters = &grid->context->parameters;
    return ((long double)plane + 1 - layer->origin - parameters->support / 2.0L) *
           parameters->spacing[2];
}

/* A window adds its variance to z^2. */
static double window_variance(const se2p_grid *grid)
{
    const double h = grid->context->parameters.spacing[2];
    return 2 * h * h * grid->window.moment[1] / grid->window.moment[0];
}

se2p_mean_moments se2p_mean_column_moments(const se2p_columns *columns, const se2p_layer *layer)
{
    const se2p_grid *grid = columns->grid;
    se2p_mean_moments moments = {0};
    if (!has_mean(columns) || !layer->transform)
        return moments;
    for (int c = 0; c < grid->context->kernel->spread.fields; c++)
        for (size_t j = 0; j < layer->planes; j++) {
            const long double s = *mean_at(columns, layer, j, c), z = plane_height(grid, layer, j);
            moments.sum[c][0] += s;
            moments.sum[c][1] += s * z;
            moments.sum[c][2] += s * (z * z - window_variance(grid));
        }
    /* Equal spheres have g = faxen dfz/dz. */
    const double faxen = se2p_common_source_faxen(grid->context->kernel);
    for (int power = 1; power < 3; power++)
        moments.sum[SE2P_SCALAR][power] -= faxen * power * moments.sum[2][power - 1];
    return moments;
}

static void add_flow(const se2p_columns *columns, const se2p_layer *layer, quadratic *flow)
{
    const se2p_grid *grid = columns->grid;
    const double faxen = se2p_common_target_faxen(grid->context->kernel);
    for (int power = 1; power < 3; power++)
        flow[2].c[power - 1] += faxen * power * flow[SE2P_SCALAR].c[power];
    const double factor =
        se2p_column_factor(grid)[se2p_mean_column(grid)] / se2p_square(grid->window.moment[0]);
    for (int field = 0; field < grid->context->kernel->gathered.fields; field++)
        for (size_t j = 0; j < layer->planes; j++) {
            const long double z = plane_height(grid, layer, j), *c = flow[field].c;
            *mean_at(columns, layer, j, field) +=
                factor * (double)(c[0] + c[1] * z + c[2] * (z * z - window_variance(grid)));
        }
}

static quadratic derivative(quadratic f)
{
    return (quadratic){{f.c[1], 2 * f.c[2], 0}};
}

static quadratic combine(long double a, quadratic f, long double b, quadratic g)
{
    return (quadratic){{a * f.c[0] + b * g.c[0], a * f.c[1] + b * g.c[1], a * f.c[2] + b * g.c[2]}};
}

/* scale times the sum of kernel(z - y) s over sources with these moments in y. */
static quadratic convolve(long double scale, quadratic kernel, const long double *moments)
{
    const long double *k = kernel.c;
    return (quadratic){{scale * (k[0] * moments[0] - k[1] * moments[1] + k[2] * moments[2]),
                        scale * (k[1] * moments[0] - 2 * k[2] * moments[1]),
                        scale * k[2] * moments[0]}};
}

/* [begin mean-flow] */
/* At k = 0 the Green's function is u = 2 G (fx, fy, 0) + G' g e_z and p = -2 G' fz, and in the
 * columns' units G = -|z| / 4. This is its flow if G is replaced by a quadratic. */
static void stokes_flow(quadratic green, const se2p_mean_moments *moments, quadratic *flow)
{
    for (int c = 0; c < 2; c++)
        flow[c] = convolve(2, green, moments->sum[c]);
    flow[2] = convolve(1, derivative(green), moments->sum[SE2P_SCALAR]);
    flow[SE2P_SCALAR] = convolve(-2, derivative(green), moments->sum[2]);
}

/* With period L and no zero mode, G comes out as -|z|/4 + z^2/4L + L/24. */
static quadratic missing_part(long double period)
{
    return (quadratic){{-period / 24, 0, -1 / (4 * period)}};
}
/* [end mean-flow] */

static long double period_of(const se2p_columns *columns, const se2p_layer *layer)
{
    const long double length = se2p_columns_transform(columns, layer)->fft.shape.length;
    return length * columns->grid->context->parameters.spacing[2];
}

void se2p_mean_column_correct(const se2p_columns *columns, const se2p_layer *layer,
                              const se2p_mean_moments *moments)
{
    if (!has_mean(columns) || !layer->transform)
        return;
    quadratic flow[SE2P_FIELDS];
    stokes_flow(missing_part(period_of(columns, layer)), moments, flow);
    add_flow(columns, layer, flow);
}

void se2p_mean_column_correct_image(const se2p_columns *columns, const se2p_layer *image, int side,
                                    const se2p_mean_moments *moments)
{
    if (!has_mean(columns))
        return;
    /* Minus all of the periodic G, for targets on that side of the images. */
    quadratic green = missing_part(period_of(columns, image)), flow[SE2P_FIELDS];
    green.c[1] = 0.25 * side;
    se2p_mean_moments mirrored;
    for (int c = 0; c < SE2P_FIELDS; c++)
        for (int power = 0; power < 3; power++)
            mirrored.sum[c][power] = ((c == 2) == (power == 1) ? -1 : 1) * moments->sum[c][power];
    stokes_flow(green, &mirrored, flow);

    /* phi = 2 G fz + 2 G' (y fz + g), with u = (z phi' - phi) e_z and p = 2 phi'. */
    const long double *fz = mirrored.sum[2], *g = mirrored.sum[SE2P_SCALAR];
    const long double dipole[3] = {fz[1] + g[0], fz[2] + g[1], 0};
    const quadratic phi =
        combine(1, convolve(2, green, fz), 1, convolve(2, derivative(green), dipole));
    flow[2] = combine(1, flow[2], 1, (quadratic){{-phi.c[0], 0, phi.c[2]}});
    flow[SE2P_SCALAR] = combine(1, flow[SE2P_SCALAR], 2, derivative(phi));
    add_flow(columns, image, flow);
}

void se2p_mean_column_clear(const se2p_columns *columns)
{
    const se2p_grid *grid = columns->grid;
    for (size_t i = 0; has_mean(columns) && i < grid->layer_count; i++)
        for (size_t j = 0; j < se2p_layers(grid)[i].planes; j++)
            for (int field = 0; field < grid->context->kernel->gathered.fields; field++)
                *mean_at(columns, &se2p_layers(grid)[i], j, field) = 0;
}
