#include "far/wall.h"

#include "far/mean_column.h"

#include <string.h>

enum { BATCH = SE2P_COLUMN_BATCH };

/* The signs that mirror a force and a mass sink. */
static const double MIRROR[SE2P_FIELDS] = {-1, -1, 1, -1};

static se2p_run own_run(const se2p_columns *columns, const se2p_layer *layer, int field)
{
    return se2p_columns_run(columns, layer, 0, layer->planes, field);
}

static se2p_run host_run(const se2p_columns *columns, const se2p_wall_layer *wall, int field)
{
    return se2p_columns_run(columns, &se2p_layers(columns->grid)[wall->host], wall->in_host,
                            wall->layer.planes, field);
}

void se2p_wall_layers_join(const se2p_columns *columns)
{
    const se2p_context *context = columns->grid->context;
    for (int i = 0; i < context->problem.wall_count; i++) {
        const se2p_wall_layer *wall = &columns->grid->wall_layers[i];
        if (!wall->own_planes || !(wall->layer.holds & SE2P_HAS_SOURCES))
            continue;
        for (int c = 0; c < context->kernel->spread.fields; c++)
            context->simd->add_planes(host_run(columns, wall, c), own_run(columns, &wall->layer, c),
                                      host_run(columns, wall, c));
    }
}

/* [begin wall-tail] */
/* From moments about the wall, of sources whose flow travels against `direction`: the flow of their
 * images, which travels along it. `images` moves the images away from the wall, and leaves the
 * heights in the potential as they are. */
static void image_tail(const se2p_decay *decay, se2p_direction direction, const se2p_moments *real,
                       const se2p_move *images, se2p_tail *tail)
{
    se2p_moments mirrored = *real, moved = {0};
    for (int c = 0; c < SE2P_FIELDS; c++)
        for (int i = 0; i < BATCH; i++) {
            mirrored.plain.v[c][i] *= MIRROR[c];
            mirrored.weighted.v[c][i] *= MIRROR[c];
        }
    se2p_add_moved_moments(&moved, &mirrored, images);
    se2p_stokes_tail(decay, direction, &moved, tail);
    for (int i = 0; i < BATCH; i++) {
        /* phi = 2 G (fz + div(y f) + dg/dz), where y = -s d and G has the tail k exp(-k d). */
        const double k = decay->k[i], s = direction;
        const se2p_complex charge =
            mirrored.plain.v[2][i] - s * k * mirrored.plain.v[SE2P_SCALAR][i] -
            s * se2p_force_divergence(decay, direction, &mirrored.weighted, i);
        const se2p_complex phi = 2 * k * decay->weight[i] * images->factor[i] * charge;
        tail->slope.v[0][i] += s * decay->kx[i] * se2p_times_i(phi);
        tail->slope.v[1][i] += s * decay->ky[i] * se2p_times_i(phi);
        tail->slope.v[2][i] -= k * phi;
        tail->value.v[2][i] -= phi;
        tail->value.v[SE2P_SCALAR][i] -= 2 * s * k * phi;
    }
}
/* [end wall-tail] */

/* From a wall to the nearest plane of a layer; negative if that lies behind the wall. For the wall
 * layer's host it is the very number with which that layer's own tail is taken away again. */
static double wall_to_face(const se2p_grid *grid, const se2p_wall *wall, const se2p_layer *layer)
{
    const se2p_wall_layer *near = &grid->wall_layers[wall - grid->context->problem.wall];
    const bool hosts = near->layer.planes > 0 && layer == &se2p_layers(grid)[near->host];
    const se2p_layer *faced = hosts ? &near->layer : layer;
    const double height = se2p_plane_height(grid, faced, wall->side > 0 ? 0 : faced->planes - 1);
    return wall->side * (hosts ? height : layer->low - wall->z + height);
}

void se2p_send_from_wall(se2p_tails *tails, const se2p_grid *grid, const se2p_wall *wall,
                         const se2p_tail *tail)
{
    for (size_t i = 0; i < grid->layer_count; i++) {
        const se2p_move move =
            se2p_move_by(&tails->decay, wall_to_face(grid, wall, &se2p_layers(grid)[i]));
        se2p_entering *entering = &tails->entering[i];
        se2p_add_moved_tail(wall->side > 0 ? &entering->up : &entering->down, tail, &move);
    }
}

void se2p_moments_at_wall(const se2p_tails *tails, const se2p_grid *grid, const se2p_wall *wall,
                          se2p_moments *moments)
{
    const se2p_layer *nearest = se2p_layers(grid) + (wall->side > 0 ? 0 : grid->layer_count - 1);
    const se2p_move to_wall = se2p_move_by(&tails->decay, wall_to_face(grid, wall, nearest));
    *moments = (se2p_moments){0};
    se2p_add_moved_moments(moments, wall->side > 0 ? &tails->downward : &tails->upward, &to_wall);
}

void se2p_wall_reflect_tails(se2p_tails *tails, const se2p_columns *columns)
{
    const se2p_problem *problem = &columns->grid->context->problem;
    for (int i = 0; i < problem->wall_count && tails->active; i++) {
        const se2p_move in_place = se2p_move_by(&tails->decay, 0);
        se2p_moments real;
        se2p_tail image;
        se2p_moments_at_wall(tails, columns->grid, &problem->wall[i], &real);
        image_tail(&tails->decay, problem->wall[i].side, &real, &in_place, &image);
        se2p_send_from_wall(tails, columns->grid, &problem->wall[i], &image);
    }
}

/* Adds minus the tails of the wall layer's image and of its false images, on both sides. */
static void cancel_periodic_tails(const se2p_decay *decay, const se2p_columns *columns,
                                  const se2p_layer *layer, int side, const se2p_layer *image)
{
    const double period = (double)se2p_columns_transform(columns, layer)->fft.shape.length *
                          columns->grid->context->parameters.spacing[2];
    for (se2p_direction direction = SE2P_DOWN; direction <= SE2P_UP; direction += 2) {
        const size_t plane = direction == SE2P_UP ? 0 : layer->planes - 1;
        const se2p_move to_face =
            se2p_move_by(decay, direction * se2p_plane_height(columns->grid, layer, plane));
        const se2p_move images = se2p_cancel_images(decay, direction == side ? 0 : period, period);
        se2p_moments at_face, at_wall = {0};
        se2p_tail from_wall, entering = {0};
        se2p_leaving_moments(decay, columns, layer, -direction, layer->planes, &at_face);
        se2p_add_moved_moments(&at_wall, &at_face, &to_face);
        image_tail(decay, direction, &at_wall, &images, &from_wall);
        se2p_add_moved_tail(&entering, &from_wall, &to_face);
        se2p_add_entering_tail(decay, columns, image, direction, layer->planes, &entering);
    }
}

/* The mirror image of plane j is plane 2 origin + P - 2 - j. A line holds a field of the mirrored
 * sources, or their force times their height y: its part along k, or its normal part. */
static void load_mirrored(const se2p_columns *columns, const se2p_layer *layer, size_t length,
                          int line)
{
    const se2p_grid *grid = columns->grid;
    const int field = line == SE2P_NORMAL_LINE ? 2 : line == SE2P_ALONG_LINE ? 0 : line;
    memset(columns->planes, 0, length * BATCH * sizeof(se2p_complex));
    size_t place = (size_t)(2 * layer->origin + grid->context->parameters.support - 2) % length;
    for (size_t j = 0; j < layer->planes; j++, place = (place > 0 ? place : length) - 1) {
        const double factor =
            MIRROR[field] * (line < SE2P_FIELDS ? 1 : -se2p_plane_height(grid, layer, j));
        const se2p_complex *from = se2p_columns_at(columns, layer, j, field);
        const se2p_complex *fy = se2p_columns_at(columns, layer, j, 1);
        se2p_complex *to = columns->planes + place * BATCH;
        if (line == SE2P_ALONG_LINE)
            for (int i = 0; i < BATCH; i++)
                to[i] = factor * (columns->kx[i] * from[i] + columns->ky[i] * fy[i]);
        else
            for (int i = 0; i < BATCH; i++)
                to[i] = factor * from[i];
    }
}

/* z grad phi, from the line that holds phi or the one that holds dphi/dz. */
static void add_height_times_gradient(const se2p_columns *columns, const se2p_layer *layer,
                                      int line)
{
    for (size_t j = 0; j < layer->planes; j++) {
        const double z = se2p_plane_height(columns->grid, layer, j);
        const se2p_complex *from = columns->planes + j * BATCH;
        se2p_complex *u[3];
        for (int c = 0; c < 3; c++)
            u[c] = se2p_columns_at(columns, layer, j, c);
        for (int i = 0; i < BATCH && line == SE2P_NORMAL_LINE; i++)
            u[2][i] += z * from[i];
        for (int i = 0; i < BATCH && line == SE2P_ALONG_LINE; i++) {
            u[0][i] += z * columns->kx[i] * se2p_times_i(from[i]);
            u[1][i] += z * columns->ky[i] * se2p_times_i(from[i]);
        }
    }
}

/* The flow of the wall layer's image, periodic in z. */
static void convolve_mirrored(se2p_columns *columns, const se2p_layer *layer,
                              const se2p_layer *image)
{
    const se2p_context *context = columns->grid->context;
    const se2p_z_transform *transform = se2p_columns_transform(columns, layer);
    const size_t length = transform->fft.shape.length;
    columns->transform_seconds -= se2p_clock();
    for (int line = 0; line < SE2P_MAX_LINES; line++)
        if (line != SE2P_SCALAR || line < context->kernel->spread.fields) {
            load_mirrored(columns, layer, length, line);
            se2p_line_forward(columns, transform, line, se2p_loose_planes(columns, length));
        }
    se2p_lines_scale(columns, transform, true);
    for (int field = 0; field < context->kernel->gathered.fields; field++)
        se2p_line_backward(columns, transform, field, se2p_layer_planes(columns, image, field));
    for (int line = SE2P_FIELDS; line < SE2P_MAX_LINES; line++) {
        se2p_line_backward(columns, transform, line, se2p_loose_planes(columns, layer->planes));
        add_height_times_gradient(columns, image, line);
    }
    columns->transform_seconds += se2p_clock();
}

static se2p_layer image_layer(const se2p_columns *columns, int wall)
{
    se2p_layer image = columns->grid->wall_layers[wall].layer;
    image.scratch = columns->images[wall];
    return image;
}

void se2p_wall_layers_mirror(se2p_columns *columns, const se2p_tails *tails)
{
    const se2p_problem *problem = &columns->grid->context->problem;
    for (int i = 0; i < problem->wall_count; i++) {
        const se2p_layer *layer = &columns->grid->wall_layers[i].layer,
                         image = image_layer(columns, i);
        if (!layer->transform) {
            se2p_clear_layer(columns, &image);
            continue;
        }
        convolve_mirrored(columns, layer, &image);
        if (!tails)
            continue;
        const se2p_mean_moments moments = se2p_mean_column_moments(columns, layer);
        se2p_mean_column_correct_image(columns, &image, problem->wall[i].side, &moments);
        if (tails->active)
            cancel_periodic_tails(&tails->decay, columns, layer, problem->wall[i].side, &image);
    }
}

void se2p_wall_layers_finish(const se2p_columns *columns)
{
    const se2p_context *context = columns->grid->context;
    for (int i = 0; i < context->problem.wall_count; i++) {
        const se2p_wall_layer *wall = &columns->grid->wall_layers[i];
        const se2p_layer image = image_layer(columns, i);
        for (int c = 0; c < context->kernel->gathered.fields && image.holds & SE2P_HAS_TARGETS; c++)
            context->simd->add_planes(own_run(columns, &wall->layer, c), host_run(columns, wall, c),
                                      own_run(columns, &image, c));
    }
}
