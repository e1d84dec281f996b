#include "far/columns.h"

#include "support/error.h"

#include <math.h>
#include <string.h>

enum { BATCH = SE2P_COLUMN_BATCH, BATCH_BYTES = BATCH * sizeof(se2p_complex) };

/* In batches; odd, so that the lines fall in different cache sets. */
static size_t line_pitch(size_t length)
{
    return length | 1;
}

se2p_columns se2p_columns_lay_out(const se2p_grid *grid, se2p_complex *spectrum, se2p_arena arena)
{
    const size_t pitch = line_pitch((size_t)grid->layout.longest);
    se2p_columns columns = {.grid = grid, .spectrum = spectrum};
    columns.planes = se2p_arena_take(&arena, pitch, BATCH_BYTES);
    columns.work = se2p_arena_take(&arena, pitch, BATCH_BYTES);
    columns.lines = se2p_arena_take(&arena, SE2P_MAX_LINES * pitch, BATCH_BYTES);
    for (int i = 0; i < SE2P_MAX_WALLS; i++)
        columns.images[i] =
            se2p_arena_take(&arena, SE2P_FIELDS * grid->wall_layers[i].layer.planes, BATCH_BYTES);
    columns.rest = arena;
    return columns;
}

void se2p_columns_select(se2p_columns *columns, size_t first)
{
    columns->first = first;
    columns->kx = se2p_column_kx(columns->grid) + first;
    columns->ky = se2p_column_ky(columns->grid) + first;
    columns->factor = se2p_column_factor(columns->grid) + first;
    double lowest2 = INFINITY;
    for (int i = 0; i < BATCH; i++) {
        const double k2 = se2p_square(columns->kx[i]) + se2p_square(columns->ky[i]);
        lowest2 = k2 > 0 && k2 < lowest2 ? k2 : lowest2;
    }
    columns->lowest = sqrt(lowest2);
}

/* Modes beyond the band, and the one at the Nyquist limit, get a factor of 0. */
static se2p_status tabulate_modes(const se2p_grid *grid, se2p_z_transform *transform)
{
    const size_t length = transform->fft.shape.length;
    const double h = grid->context->parameters.spacing[2], period = (double)length * h;
    SE2P_TRY(se2p_buffer_reserve(&transform->tables, 3 * length, sizeof(double)));
    double *kappa = transform->tables.data, *factor = kappa + length, *log_slope = factor + length;
    memset(kappa, 0, 3 * length * sizeof *kappa);
    const double highest = se2p_highest_mode((double)length, 2 * M_PI / period, grid->layout.band);
    for (size_t mode = 0; 2 * mode <= length; mode++) {
        const size_t j = se2p_fft_place(&transform->fft, mode);
        const size_t mirror = se2p_fft_place(&transform->fft, mode > 0 ? length - mode : 0);
        kappa[j] = 2 * M_PI * (double)mode / period;
        if ((double)mode <= highest) {
            factor[j] = se2p_axis_factor(grid, 2, kappa[j]) / period;
            if (grid->context->problem.wall_count > 0)
                log_slope[j] = h * se2p_window_log_slope(&grid->window, kappa[j] * h);
        }
        kappa[mirror] = -kappa[j];
        factor[mirror] = factor[j];
        log_slope[mirror] = -log_slope[j];
    }
    return SE2P_OK;
}

typedef struct {
    se2p_grid *grid;
    const se2p_fft_settings *settings;
    bool new_parameters;
    se2p_columns arrays;
} planner;

static se2p_status find_transform(const planner *with, size_t length,
                                  const se2p_z_transform **found)
{
    se2p_grid *grid = with->grid;
    se2p_z_transform *transforms = grid->z_transforms;
    size_t i = 0;
    while (i < SE2P_MAX_LENGTHS && transforms[i].fft.shape.length != length)
        i++;
    if (i >= grid->length_count) { /* not yet in use for these points: bring it to the front */
        se2p_z_transform *next = &transforms[grid->length_count];
        const bool kept = i < SE2P_MAX_LENGTHS;
        if (kept) {
            const se2p_z_transform displaced = *next;
            *next = transforms[i];
            transforms[i] = displaced;
        }
        i = grid->length_count++;
        SE2P_TRY(se2p_fft_plan(&next->fft, (se2p_fft_shape){length, 0}, with->settings,
                               with->arrays.work, with->arrays.lines));
        if (with->new_parameters || !kept)
            SE2P_TRY(tabulate_modes(grid, next));
    }
    *found = &transforms[i];
    return SE2P_OK;
}

static se2p_status plan_layer(const planner *with, se2p_layer *layer)
{
    return layer->holds == SE2P_HAS_BOTH ? find_transform(with, layer->length, &layer->transform)
                                         : SE2P_OK;
}

se2p_status se2p_columns_plan(se2p_grid *grid, const se2p_fft_settings *settings,
                              bool new_parameters, se2p_arena scratch)
{
    const planner with = {grid, settings, new_parameters,
                          se2p_columns_lay_out(grid, NULL, scratch)};
    grid->length_count = 0;
    grid->long_transform = NULL;
    if (grid->layout.long_length > 0)
        SE2P_TRY(find_transform(&with, (size_t)grid->layout.long_length, &grid->long_transform));
    for (int i = 0; i < SE2P_MAX_WALLS; i++)
        SE2P_TRY(plan_layer(&with, &grid->wall_layers[i].layer));
    for (size_t i = 0; i < grid->layer_count; i++)
        SE2P_TRY(plan_layer(&with, &se2p_layers(grid)[i]));
    for (size_t i = grid->length_count; i < SE2P_MAX_LENGTHS; i++)
        se2p_fft_release(&grid->z_transforms[i].fft);
    return SE2P_OK;
}

/* The periodic result and the false images are both 1 / (k length) times the answer, so the lowest
 * columns of a thin layer get a longer period to keep rounding within the tolerance. */
const se2p_z_transform *se2p_columns_transform(const se2p_columns *columns, const se2p_layer *layer)
{
    const se2p_grid *grid = columns->grid;
    if (!grid->long_transform)
        return layer->transform;
    const double ratio =
        columns->lowest * se2p_cell_width(&grid->context->problem.cell) / (2 * M_PI);
    const bool too_short = ratio * ratio * (double)layer->length < grid->layout.long_length;
    return too_short ? grid->long_transform : layer->transform;
}

se2p_strided se2p_loose_planes(const se2p_columns *columns, size_t count)
{
    return (se2p_strided){(double *)columns->planes, count, 2 * (size_t)BATCH, SE2P_BLOCK,
                          .next = {columns->planes, 0}};
}

se2p_strided se2p_layer_planes(const se2p_columns *columns, const se2p_layer *layer, int field)
{
    const se2p_run run = se2p_columns_run(columns, layer, 0, layer->planes, field);
    return (se2p_strided){run.first, layer->planes, (size_t)run.stride, SE2P_BLOCK,
                          .next = {run.first + SE2P_COLUMN_PARTS, (size_t)run.stride}};
}

static se2p_complex *line_start(const se2p_columns *columns, const se2p_z_transform *transform,
                                int line)
{
    return columns->lines + (size_t)line * BATCH * line_pitch(transform->fft.shape.length);
}

/* Where z is periodic a layer has more planes than its transform, and they wrap. */
void se2p_line_forward(se2p_columns *columns, const se2p_z_transform *transform, int line,
                       se2p_strided planes)
{
    const size_t length = transform->fft.shape.length;
    for (size_t j = planes.count; j-- > length;)
        for (size_t i = 0; i < 2 * (size_t)BATCH; i++)
            planes.data[(j - length) * planes.stride + i] += planes.data[j * planes.stride + i];
    se2p_fft_forward(&transform->fft, columns->grid->context->simd, planes, columns->work,
                     line_start(columns, transform, line));
}

void se2p_line_backward(se2p_columns *columns, const se2p_z_transform *transform, int line,
                        se2p_strided planes)
{
    const size_t length = transform->fft.shape.length;
    planes.next.stride = 0; /* the way forward has fetched that batch */
    se2p_fft_backward(&transform->fft, columns->grid->context->simd,
                      line_start(columns, transform, line), columns->work, planes);
    for (size_t j = length; j < planes.count; j++)
        memcpy(planes.data + j * planes.stride, planes.data + (j - length) * planes.stride,
               BATCH_BYTES);
}

void se2p_lines_scale(se2p_columns *columns, const se2p_z_transform *transform, bool mirrored)
{
    const se2p_context *context = columns->grid->context, *outer = context->outer;
    const size_t length = transform->fft.shape.length;
    const double *kappa = transform->tables.data;
    const se2p_column batch = {.kernel = context->kernel,
                               .multiplier = &se2p_split_of(context, mirrored)->multiplier,
                               .outer = outer ? &se2p_split_of(outer, mirrored)->multiplier : NULL,
                               .source_faxen = se2p_common_source_faxen(context->kernel),
                               .target_faxen = se2p_common_target_faxen(context->kernel),
                               .kappa = kappa,
                               .factor = kappa + length,
                               .log_slope = kappa + 2 * length,
                               .length = length,
                               .pitch = 2 * line_pitch(length) * BATCH,
                               .kx = columns->kx,
                               .ky = columns->ky,
                               .column_factor = columns->factor};
    columns->transform_seconds += se2p_clock();
    (mirrored ? context->simd->scale_image : context->simd->scale)(&batch,
                                                                   (double *)columns->lines);
    columns->transform_seconds -= se2p_clock();
}

void se2p_clear_layer(const se2p_columns *columns, const se2p_layer *layer)
{
    for (size_t j = 0; j < layer->planes; j++)
        for (int field = 0; field < columns->grid->context->kernel->gathered.fields; field++)
            memset(se2p_columns_at(columns, layer, j, field), 0, BATCH_BYTES);
}

/* [begin column-convolution] */
void se2p_convolve_layer(se2p_columns *columns, const se2p_layer *layer)
{
    const se2p_context *context = columns->grid->context;
    if (!layer->transform) {
        if (layer->holds & SE2P_HAS_TARGETS)
            se2p_clear_layer(columns, layer);
        return;
    }
    const se2p_z_transform *transform = se2p_columns_transform(columns, layer);
    columns->transform_seconds -= se2p_clock();
    for (int field = 0; field < context->kernel->spread.fields; field++)
        se2p_line_forward(columns, transform, field, se2p_layer_planes(columns, layer, field));
    se2p_lines_scale(columns, transform, false);
    for (int field = 0; field < context->kernel->gathered.fields; field++)
        se2p_line_backward(columns, transform, field, se2p_layer_planes(columns, layer, field));
    columns->transform_seconds += se2p_clock();
}
/* [end column-convolution] */
