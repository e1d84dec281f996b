/* Spreading: grid += wy wx wz times the monopoles, and its derivatives times the dipoles. */
#ifndef SE2P_SIMD_SPREAD_LOOPS_H
#define SE2P_SIMD_SPREAD_LOOPS_H

#include "simd/tile_loops.h"

/* [begin spread] */
/* `row` is a vector of the point's row. A window's slopes lie `to_slope` after its values. */
SE2P_INLINE void spread_on_tile(int depth, bool slopes, vec tile[][ROWS], const vec_number *row,
                                ptrdiff_t row_pitch, const vec_number *wx, const vec_number *wz,
                                ptrdiff_t to_slope)
{
    vec plain[ROWS], sloped[ROWS];
    const vec_number *dz = one_pointer(wz + to_slope);
    UNROLLED (int r = 0; r < ROWS; r++) {
        plain[r] = wx[r] * vec_load(row);
        if (slopes) {
            plain[r] += wx[to_slope + r] * vec_load(row + X_SLOPE_ROW * row_pitch);
            sloped[r] = wx[r] * vec_load(row + Z_SLOPE_ROW * row_pitch);
        }
    }
    UNROLLED (int z = 0; z < depth; z++)
        UNROLLED (int r = 0; r < ROWS; r++) {
            tile[z][r] += wz[z] * plain[r];
            if (slopes)
                tile[z][r] += dz[z] * sloped[r];
        }
}
/* [end spread] */

SE2P_INLINE void spread_stripe(int depth, bool slopes, vec tile[][ROWS], const point_batch *batch,
                               stripe part)
{
    if (depth > se2p_tile_depth(SE2P_LANES, slopes, false) || (slopes && IN_FLOATS))
        return; /* never called, and so not compiled */
    vec_number *const *planes = batch->planes + part.first_plane;
    const vec_number *values = batch->values, *in_z = one_pointer(values + part.first_plane);
    vec_number *rows = batch->rows;
    const int support = batch->support;
    const ptrdiff_t row_pitch = batch->row_pitch, to_slope = 3 * (ptrdiff_t)batch->padded;
    for (int x = part.begin; x < part.end; x += ROWS) {
        const size_t at = part.start + (size_t)x * BLOCK;
        const vec_number *in_x = one_pointer(values + x);
        load_tile(depth, tile, planes, at);
        const uint32_t unfinished = first_unfinished(x, support);
        size_t ending = 0;
        for (const visit *v = part.visits; v->x < x + ROWS; v++) {
            ending += (uint32_t)v->x < unfinished;
            spread_on_tile(depth, slopes, tile, rows + v->row, row_pitch, in_x + v->in_x,
                           in_z + v->in_z, to_slope);
        }
        part.visits += ending;
        UNROLLED (int z = 0; z < depth; z++)
            UNROLLED (int r = 0; r < ROWS; r++)
                vec_store(planes[z] + at + r * BLOCK, tile[z][r]);
    }
}

DEFINE_STRIPE_LOOPS(spread_stripe)

/* Writes a point's rows, with zeros on both sides to whole vectors. A window's slope in the offset
 * is minus its slope at the nodes. */
SE2P_INLINE void fill_rows(const point_batch *batch, bool slopes, int p, const se2p_jet *multipole,
                           const se2p_gridding *job)
{
    const int support = batch->support, fields = batch->fields, vectors = batch->row_pitch / LANES;
    const vec_number *wy = batch->values + (size_t)p * batch->values_pitch;
    const double *per_step = job->per_step;
    const quad per_unit = *(const quad *)job->per_unit;
    four_numbers y_dipole = {0};
    if (slopes)
        y_dipole = __builtin_convertvector(
            -per_step[1] * per_unit * *(const quad *)multipole->slope[1], four_numbers);
    UNROLLED (int which = 0; which < rows_per_point(slopes); which++) {
        vec *row = (vec *)point_row(batch, slopes, p, which);
        row[0] = row[vectors - 1] = row[vectors > 1 ? vectors - 2 : 0] = vec_splat(0);
        const int axis = slope_axis(which);
        const four_numbers factor = __builtin_convertvector(
            (which == PLAIN_ROW ? 1 : -per_step[axis]) * per_unit *
                *(const quad *)(which == PLAIN_ROW ? multipole->value : multipole->slope[axis]),
            four_numbers);
        const vec_number *dy = slopes ? wy + 3 * batch->padded : NULL;
        vec_number *node = first_node(batch, slopes, p, which);
        for (int j = 0; j < support; j++, node += fields)
            *(four_numbers *)node =
                slopes && which == PLAIN_ROW ? wy[j] * factor + dy[j] * y_dipole : wy[j] * factor;
    }
}

/* Only forces have no slopes, and they are their own multipoles. */
SE2P_INLINE void load_forces(const point_batch *batch, const se2p_gridding *job,
                             const double *strengths)
{
    const point_batch is = *batch;
    for (int p = 0; p < is.count; p++) {
        const double *force = strengths + 3 * (size_t)is.points[p].row;
        se2p_jet multipole;
        *(quad *)multipole.value = (quad){force[0], force[1], force[2], 0};
        fill_rows(&is, false, p, &multipole, job);
    }
}

SE2P_INLINE void load_strengths(const point_batch *batch, const se2p_gridding *job,
                                const double *strengths)
{
    const size_t width = job->kernel->strength_width;
    for (int first = 0; first < batch->count; first += JETS) {
        const int count = batch->count - first < JETS ? batch->count - first : JETS;
        se2p_jet multipoles[JETS];
        for (int p = 0; p < count; p++)
            se2p_multipole(job->kernel, strengths + width * batch->points[first + p].row,
                           &multipoles[p]);
        for (int p = 0; job->radii && p < count; p++)
            se2p_faxen_at_source(job->radii[batch->points[first + p].row], &multipoles[p]);
        for (int p = 0; p < count; p++)
            fill_rows(batch, true, first + p, &multipoles[p], job);
    }
}

SE2P_INLINE void spread_batches(bool slopes, const se2p_gridding *job, size_t first, size_t last,
                                const double *strengths, se2p_territory own)
{
    point_batch batch;
    const size_t size = lay_out_batch(&batch, job, last - first);
    for (; first < last; first += size) {
        begin_batch(&batch, job, first, se2p_smaller(size, last - first), strengths,
                    job->kernel->strength_width);
        if (slopes)
            load_strengths(&batch, job, strengths);
        else
            load_forces(&batch, job, strengths);
        sweep_stripes(&batch, spread_stripe_loops, slopes,
                      se2p_tile_depth(SE2P_LANES, slopes, false), own);
    }
}

static void spread_points(const se2p_gridding *job, size_t first, size_t last,
                          const double *strengths, se2p_territory own)
{
    if (job->shape.slopes && !IN_FLOATS)
        spread_batches(true, job, first, last, strengths, own);
    else
        spread_batches(false, job, first, last, strengths, own);
}

#endif
