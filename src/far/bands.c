#include "far/bands.h"

#include "support/threads.h"

/* Transforming one double of a plane takes about as long as so many multiply-adds of a tile. */
static const double PRODUCTS_PER_NODE = 7;

/* Where a band starts. */
typedef struct {
    size_t slab, point;
} band_start;

typedef struct {
    const se2p_slabs *slabs;
    const se2p_placement *placement;
    bool forward;
} crossing;

static size_t first_point(const crossing *way, size_t slab)
{
    return se2p_bin_start(way->placement, slab, 0, 0);
}

static size_t first_plane(const crossing *way, size_t slab)
{
    return se2p_smaller(slab * way->placement->slab_planes, way->slabs->grid->planes);
}

static bool is_needed(const crossing *way, size_t plane)
{
    return se2p_plane_holds(way->slabs->grid, plane,
                            way->forward ? SE2P_HAS_SOURCES : SE2P_HAS_TARGETS);
}

/* Of a slab's planes, in points. */
static double plane_work(const crossing *way, size_t slab)
{
    const se2p_grid *grid = way->slabs->grid;
    const se2p_kernel *kernel = grid->context->kernel;
    const se2p_tile_work *tiles = way->forward ? &grid->layout.spreading : &grid->layout.gathering;
    double planes = 0;
    for (size_t plane = first_plane(way, slab); plane < first_plane(way, slab + 1); plane++)
        planes += is_needed(way, plane);
    return planes * (double)(grid->nx * grid->ny) *
           (way->forward ? kernel->spread : kernel->gathered).fields * PRODUCTS_PER_NODE *
           (double)way->placement->count / tiles->products;
}

/* [begin bands] */
/* Bands of equal work. The last has no planes to share with a next one. */
static band_start start_of(const crossing *way, int band)
{
    const size_t slabs = way->placement->slabs, count = way->placement->count;
    const double bands = way->slabs->grid->layout.bands;
    if (band == 0 || band >= bands)
        return band == 0 ? (band_start){0, 0} : (band_start){slabs, count};
    double total = (double)count, heaviest = 0;
    for (size_t slab = 0; slab < slabs; slab++) {
        total += plane_work(way, slab);
        heaviest = fmax(heaviest, plane_work(way, slab));
    }
    const double overlap = heaviest * way->slabs->ring.planes / way->placement->slab_planes;
    double left = band * (total - overlap) / bands;
    for (size_t slab = 0; slab < slabs; slab++) {
        const size_t points = first_point(way, slab + 1) - first_point(way, slab);
        if (left < (double)points + plane_work(way, slab))
            return (band_start){slab, first_point(way, slab) +
                                          (size_t)fmin(fmax(left, 0), (double)points)};
        left -= (double)points + plane_work(way, slab);
    }
    return (band_start){slabs, count};
}
/* [end bands] */

/* One band on its way. */
typedef struct {
    const crossing *way;
    band_start start, end;
    se2p_gridding job;
    se2p_arena scratch;
} band;

static band begin_band(const crossing *way, int index)
{
    band own = {way, start_of(way, index), start_of(way, index + 1),
                se2p_describe_gridding(way->slabs, way->placement, way->forward),
                se2p_thread_arena(way->slabs, se2p_thread_number())};
    own.job.ring.data += (size_t)index * (size_t)own.job.ring.planes * own.job.ring.plane_pitch;
    return own;
}

static double *in_ring(const band *own, size_t plane)
{
    return own->job.ring.data + plane % (size_t)own->job.ring.planes * own->job.ring.plane_pitch;
}

/* The band's points in one slab: spreads their strengths, or adds to their results. */
static void take_slab(const band *own, size_t slab, const double *strengths, double *results)
{
    const se2p_placement *placement = own->way->placement;
    const se2p_slabs *slabs = own->way->slabs;
    const se2p_loops *loops = se2p_gridding_loops(slabs->grid->context);
    for (size_t chunk = 0; chunk < placement->chunks && !se2p_cancelled(slabs->call->reporter);
         chunk++) {
        const size_t first =
            se2p_larger(own->start.point, se2p_bin_start(placement, slab, chunk, 0));
        const size_t last =
            se2p_smaller(own->end.point, se2p_bin_start(placement, slab, chunk + 1, 0));
        if (first < last && strengths)
            loops->spread(&own->job, first, last, strengths, (se2p_territory){0, INT32_MAX});
        else if (first < last)
            loops->gather(&own->job, first, last, results);
    }
    se2p_slabs_lap(slabs, strengths ? SE2P_TIME_SPREAD : SE2P_TIME_GATHER);
    se2p_report(slabs->call->reporter, strengths ? "spreading" : "gathering",
                (double)(slab + 1 - own->start.slab) /
                    (double)(own->end.slab + 1 - own->start.slab));
}

static void leave_ring(const band *own, size_t begin, size_t end, se2p_complex *modes)
{
    const se2p_slabs *slabs = own->way->slabs;
    const size_t pitch = se2p_spectrum_line(slabs->grid, 1, 0);
    for (size_t plane = begin; plane < end; plane++, modes += pitch) {
        if (!is_needed(own->way, plane) || se2p_cancelled(slabs->call->reporter)) {
            se2p_slabs_clear(slabs, modes, pitch * sizeof *modes);
            continue;
        }
        se2p_plane_to_half(slabs->grid, in_ring(own, plane), own->scratch);
        se2p_half_to_modes(slabs->grid, modes, own->scratch);
    }
    se2p_slabs_lap(slabs, SE2P_TIME_TRANSFORM);
}

/* The planes that a band which ends at that slab shares with later ones. */
static size_t overlap_end(const crossing *way, size_t slab)
{
    return se2p_smaller(first_plane(way, slab) + (size_t)way->slabs->ring.planes,
                        way->slabs->grid->planes);
}

static se2p_complex *overlap_modes(const se2p_slabs *slabs, int index)
{
    return slabs->overlaps +
           se2p_spectrum_line(slabs->grid, (size_t)index * (size_t)slabs->ring.planes, 0);
}

static void spread_band(const crossing *way, int index, const double *strengths)
{
    const se2p_slabs *slabs = way->slabs;
    const band own = begin_band(way, index);
    for (size_t plane = 0; plane < (size_t)own.job.ring.planes; plane++)
        se2p_slabs_clear(slabs, in_ring(&own, plane), own.job.ring.plane_pitch * sizeof(double));
    for (size_t slab = own.start.slab; slab < own.end.slab; slab++) {
        take_slab(&own, slab, strengths, NULL);
        leave_ring(&own, first_plane(way, slab), first_plane(way, slab + 1),
                   slabs->spectrum + se2p_spectrum_line(slabs->grid, first_plane(way, slab), 0));
    }
    if (own.end.slab == way->placement->slabs)
        return;
    take_slab(&own, own.end.slab, strengths, NULL);
    leave_ring(&own, first_plane(way, own.end.slab), overlap_end(way, own.end.slab),
               overlap_modes(slabs, index));
}

/* The overlaps are added in the bands' order, so that the result does not depend on timing. */
void se2p_bands_to_spectrum(const se2p_slabs *slabs, const se2p_placement *sources,
                            const double *strengths)
{
    const crossing way = {slabs, sources, true};
    const se2p_grid *grid = slabs->grid;
    const int bands = (int)grid->layout.bands;
#pragma omp for schedule(static)
    for (int index = 0; index < bands; index++)
        spread_band(&way, index, strengths);
    const size_t doubles = 2 * se2p_spectrum_line(grid, 0, grid->context->kernel->spread.fields);
    for (int index = 0; index + 1 < bands; index++) {
        const size_t slab = start_of(&way, index + 1).slab, begin = first_plane(&way, slab);
#pragma omp for schedule(static)
        for (size_t plane = begin; plane < overlap_end(&way, slab); plane++) {
            if (se2p_cancelled(slabs->call->reporter))
                continue;
            double *to = (double *)(slabs->spectrum + se2p_spectrum_line(grid, plane, 0));
            const double *from = (double *)(overlap_modes(slabs, index) +
                                            se2p_spectrum_line(grid, plane - begin, 0));
#pragma omp simd
            for (size_t i = 0; i < doubles; i++)
                to[i] += from[i];
        }
    }
    se2p_slabs_lap(slabs, SE2P_TIME_TRANSFORM);
}

static void gather_band(const crossing *way, int index, double *results)
{
    const se2p_slabs *slabs = way->slabs;
    const band own = begin_band(way, index);
    size_t ready = 0;
    for (size_t slab = own.start.slab; slab <= own.end.slab && slab < way->placement->slabs;
         slab++) {
        if (se2p_larger(own.start.point, first_point(way, slab)) >=
            se2p_smaller(own.end.point, first_point(way, slab + 1)))
            continue;
        for (ready = se2p_larger(ready, first_plane(way, slab)); ready < overlap_end(way, slab);
             ready++) {
            if (!is_needed(way, ready) || se2p_cancelled(slabs->call->reporter))
                continue;
            se2p_modes_to_half(slabs->grid,
                               slabs->spectrum + se2p_spectrum_line(slabs->grid, ready, 0),
                               own.scratch);
            se2p_half_to_plane(slabs->grid, in_ring(&own, ready), own.scratch);
        }
        se2p_slabs_lap(slabs, SE2P_TIME_TRANSFORM);
        take_slab(&own, slab, NULL, results);
    }
}

void se2p_spectrum_to_bands(const se2p_slabs *slabs, const se2p_placement *targets, double *results)
{
    const crossing way = {slabs, targets, false};
#pragma omp for schedule(static)
    for (int index = 0; index < (int)slabs->grid->layout.bands; index++)
        gather_band(&way, index, results);
    se2p_slabs_lap(slabs, SE2P_TIME_GATHER);
}
