/* Gathering, the transpose of spreading: the sums of wy wx wz grid, and of its derivatives. */
#ifndef SE2P_SIMD_GATHER_LOOPS_H
#define SE2P_SIMD_GATHER_LOOPS_H

#include "simd/tile_loops.h"

SE2P_INLINE void add_two_rows(vec_number *sum, const vec_number *weights, const vec *rows)
{
    vec_store(sum, vec_load(sum) + weights[0] * rows[0] + weights[1] * rows[1]);
}

/* [begin gather] */
/* Sums over z and x, into a vector of the point's row. */
SE2P_INLINE void gather_from_tile(int depth, bool slopes, vec tile[][ROWS], vec_number *row,
                                  ptrdiff_t row_pitch, const vec_number *wx, const vec_number *wz,
                                  ptrdiff_t to_slope)
{
    vec plain[ROWS], sloped[ROWS], odd[ROWS];
    const vec_number *dz = one_pointer(wz + to_slope);
    /* One long chain of sums for each row would leave the multipliers waiting. */
    const int chains = !slopes && depth >= 8 && SE2P_LANES == 8 ? 2 : 1;
    UNROLLED (int z = 0; z < depth; z++)
        UNROLLED (int r = 0; r < ROWS; r++) {
            vec *sum = z % chains ? &odd[r] : &plain[r];
            *sum = z >= chains ? *sum + wz[z] * tile[z][r] : wz[z] * tile[z][r];
            if (slopes)
                sloped[r] = z > 0 ? sloped[r] + dz[z] * tile[z][r] : dz[0] * tile[0][r];
        }
    UNROLLED (int r = 0; r < ROWS * (chains - 1); r++)
        plain[r] += odd[r];
    add_two_rows(row, wx, plain);
    if (slopes) {
        add_two_rows(row + X_SLOPE_ROW * row_pitch, wx + to_slope, plain);
        add_two_rows(row + Z_SLOPE_ROW * row_pitch, wx, sloped);
    }
}
/* [end gather] */

SE2P_INLINE void gather_stripe(int depth, bool slopes, vec tile[][ROWS], const point_batch *batch,
                               stripe part)
{
    if (slopes && IN_FLOATS)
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
            gather_from_tile(depth, slopes, tile, rows + v->row, row_pitch, in_x + v->in_x,
                             in_z + v->in_z, to_slope);
        }
        part.visits += ending;
    }
}

DEFINE_STRIPE_LOOPS(gather_stripe)

/* The four sums share one loop, since each is a chain of dependent steps. */
SE2P_INLINE void read_rows(const point_batch *batch, bool slopes, int p, const se2p_gridding *job,
                           se2p_jet *flow)
{
    const vec_number *wy = batch->values + (size_t)p * batch->values_pitch;
    const vec_number *node = first_node(batch, slopes, p, PLAIN_ROW);
    const ptrdiff_t row_pitch = batch->row_pitch, to_slope = 3 * (ptrdiff_t)batch->padded;
    four_numbers value = {0}, slope[3] = {{0}};
    for (int j = 0; j < batch->support; j++, node += batch->fields) {
        value += wy[j] * *(const four_numbers *)node;
        if (slopes) {
            slope[0] += wy[j] * *(const four_numbers *)(node + X_SLOPE_ROW * row_pitch);
            slope[1] += wy[to_slope + j] * *(const four_numbers *)node;
            slope[2] += wy[j] * *(const four_numbers *)(node + Z_SLOPE_ROW * row_pitch);
        }
    }
    const quad per_unit = *(const quad *)job->per_unit;
    *(quad *)flow->value = per_unit * __builtin_convertvector(value, quad);
    if (slopes)
        UNROLLED (int axis = 0; axis < 3; axis++)
            *(quad *)flow->slope[axis] =
                job->per_step[axis] * per_unit * __builtin_convertvector(slope[axis], quad);
}

SE2P_INLINE void add_results(const point_batch *batch, bool slopes, const se2p_gridding *job,
                             double *results)
{
    const size_t width = job->kernel->output_width;
    for (int first = 0; first < batch->count; first += JETS) {
        const int count = batch->count - first < JETS ? batch->count - first : JETS;
        se2p_jet flows[JETS];
        for (int p = 0; p < count; p++)
            read_rows(batch, slopes, first + p, job, &flows[p]);
        for (int p = 0; slopes && job->radii && p < count; p++)
            se2p_faxen_at_target(job->radii[batch->points[first + p].row], &flows[p]);
        for (int p = 0; p < count; p++)
            se2p_add_outputs(job->kernel, &flows[p],
                             results + width * batch->points[first + p].row);
    }
}

/* Three fields without slopes are the velocity, and then the only output. */
SE2P_INLINE void add_velocities(const point_batch *batch, const se2p_gridding *job, double *results)
{
    const point_batch is = *batch;
    for (int p = 0; p < is.count; p++) {
        se2p_jet flow;
        read_rows(&is, false, p, job, &flow);
        UNROLLED (int i = 0; i < 3; i++)
            results[3 * (size_t)is.points[p].row + i] += flow.value[i];
    }
}

SE2P_INLINE void gather_batches(bool slopes, const se2p_gridding *job, size_t first, size_t last,
                                double *results)
{
    point_batch batch;
    const size_t size = lay_out_batch(&batch, job, last - first);
    for (; first < last; first += size) {
        begin_batch(&batch, job, first, se2p_smaller(size, last - first), results,
                    job->kernel->output_width);
        memset(batch.rows, 0,
               (size_t)(point_row(&batch, slopes, batch.count, 0) - batch.rows) *
                   sizeof(vec_number));
        sweep_stripes(&batch, gather_stripe_loops, slopes,
                      se2p_tile_depth(SE2P_LANES, slopes, true), (se2p_territory){0, INT32_MAX});
        if (!slopes && batch.fields == 3)
            add_velocities(&batch, job, results);
        else
            add_results(&batch, slopes, job, results);
    }
}

static void gather_points(const se2p_gridding *job, size_t first, size_t last, double *results)
{
    if (job->shape.slopes && !IN_FLOATS)
        gather_batches(true, job, first, last, results);
    else
        gather_batches(false, job, first, last, results);
}

#endif
