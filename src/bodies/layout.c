#include "bodies/layout.h"

#include "support/error.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Below this ratio of radius to coordinate, rounding would distort the mesh by more than 1e-7. */
#define SMALLEST_RADIUS 1e-9

#define OVERLAP_ADVICE "; the sum with kernel rpy allows overlaps"

typedef struct {
    double coordinate;
    size_t index;
} sorted_centre;

static int compare_centres(const void *left, const void *right)
{
    const sorted_centre *a = left, *b = right;
    if (a->coordinate != b->coordinate)
        return a->coordinate < b->coordinate ? -1 : 1;
    return (a->index > b->index) - (a->index < b->index);
}

static size_t first_not_below(const se2p_layout *layout, double coordinate)
{
    const sorted_centre *sorted = layout->sorted.data;
    size_t low = 0, high = layout->count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (sorted[middle].coordinate < coordinate)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The range of the whole numbers k with |offset - k period| <= reach. A period of 0 has only 0. */
static bool images_within(double period, double offset, double reach, int range[2])
{
    if (period == 0) {
        range[0] = range[1] = 0;
        return fabs(offset) <= reach;
    }
    range[0] = (int)ceil((offset - reach) / period);
    range[1] = (int)floor((offset + reach) / period);
    return range[0] <= range[1];
}

/* Visits the images along x and z, which no skew affects. */
static void visit_row(const se2p_layout *layout, const double point[3], double reach,
                      se2p_sphere_visitor *visit, void *context)
{
    const sorted_centre *sorted = layout->sorted.data;
    const double period[3] = {layout->cell.period[0], 0, layout->cell.period[2]};
    const int a = se2p_longest_axis(&layout->cell), b = a == 0 ? 1 : 0, c = a == 2 ? 1 : 2;
    int along[2], across[2], up[2];
    images_within(period[a], point[a], reach + period[a] / 2, along);
    for (int i = along[0]; i <= along[1]; i++) {
        const double shifted = point[a] - i * period[a];
        for (size_t s = first_not_below(layout, shifted - reach);
             s < layout->count && sorted[s].coordinate <= shifted + reach; s++) {
            const double *centre = se2p_layout_sphere(layout, sorted[s].index)->centre;
            if (!images_within(period[c], point[c] - centre[c], reach, up) ||
                !images_within(period[b], point[b] - centre[b], reach, across))
                continue;
            for (int j = across[0]; j <= across[1]; j++)
                for (int k = up[0]; k <= up[1]; k++) {
                    double offset[3];
                    offset[a] = shifted - centre[a];
                    offset[b] = point[b] - centre[b] - j * period[b];
                    offset[c] = point[c] - centre[c] - k * period[c];
                    visit(sorted[s].index, offset, context);
                }
        }
    }
}

void se2p_layout_visit(const se2p_layout *layout, const double point[3], double reach,
                       se2p_sphere_visitor *visit, void *context)
{
    const se2p_cell *cell = &layout->cell;
    int rows[2];
    images_within(cell->period[1], point[1], reach + cell->period[1] / 2, rows);
    for (int row = rows[0]; row <= rows[1]; row++)
        visit_row(
            layout,
            (double[]){point[0] - row * cell->skew, point[1] - row * cell->period[1], point[2]},
            reach, visit, context);
}

se2p_status se2p_layout_reduce(const se2p_layout *layout, const char *noun, size_t index,
                               const double point[3], double reduced[3])
{
    for (int d = 0; d < 3; d++) {
        const bool periodic = d < layout->cell.axes;
        if (!isfinite(point[d]))
            return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "%s %zu has %c = %g, which is not finite", noun,
                             index, "xyz"[d], point[d]);
        if (periodic && fabs(point[d]) > 0x1p40 * layout->cell.period[d])
            return SE2P_FAIL(SE2P_ERROR_ARGUMENT,
                             "%s %zu has %c = %g, so many periods away that its place in the cell "
                             "is lost",
                             noun, index, "xyz"[d], point[d]);
        reduced[d] = point[d];
    }
    se2p_wrap(&layout->cell, reduced);
    return SE2P_OK;
}

/* The length of the shortest lattice vector, by the reduction of Lagrange and Gauss. */
static double nearest_image(const se2p_cell *cell)
{
    double a[2] = {cell->period[0], 0}, b[2] = {cell->skew, cell->period[1]};
    for (;;) {
        const double length = hypot(a[0], a[1]);
        const double steps = round((a[0] / length * b[0] + a[1] / length * b[1]) / length);
        const double rest[2] = {b[0] - steps * a[0], b[1] - steps * a[1]};
        if (hypot(rest[0], rest[1]) >= length)
            return cell->axes == 3 ? fmin(length, cell->period[2]) : length;
        memcpy(b, a, sizeof b);
        memcpy(a, rest, sizeof a);
    }
}

static se2p_status check_radius(const se2p_layout *layout, size_t index)
{
    const se2p_sphere *sphere = se2p_layout_sphere(layout, index);
    if (!(sphere->radius > 0 && isfinite(sphere->radius)))
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT,
                         "sphere %zu has the radius %g, which must be positive and finite", index,
                         sphere->radius);
    const double image = nearest_image(&layout->cell);
    if (2 * sphere->radius >= image)
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT,
                         "sphere %zu overlaps or touches its own periodic image: its diameter is "
                         "%g and the image is %g away" OVERLAP_ADVICE,
                         index, 2 * sphere->radius, image);
    const double extent = fmax(se2p_longest_period(&layout->cell), fabs(sphere->centre[2]));
    if (sphere->radius < SMALLEST_RADIUS * extent)
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT,
                         "sphere %zu is too small for double precision: its radius %g is under %g "
                         "times the period or its height, %g",
                         index, sphere->radius, SMALLEST_RADIUS, extent);
    return SE2P_OK;
}

typedef struct {
    const se2p_layout *layout;
    size_t index;
    se2p_sphere *sphere;
} gap_search;

static void note_gap(size_t other, const double offset[3], void *context)
{
    const gap_search *search = context;
    const double distance = hypot(hypot(offset[0], offset[1]), offset[2]);
    if (other == search->index && distance == 0)
        return;
    const double gap =
        distance - (search->sphere->radius + se2p_layout_sphere(search->layout, other)->radius);
    if (gap < search->sphere->gap) {
        search->sphere->gap = gap;
        search->sphere->neighbour = other;
    }
}

size_t se2p_layout_walls(const se2p_layout *layout, se2p_named_wall walls[SE2P_MAX_WALLS])
{
    walls[0] = (se2p_named_wall){layout->wall, 1, "wall"};
    walls[1] = (se2p_named_wall){layout->ceiling, -1, "ceiling"};
    return layout->has_wall ? 1 + (size_t)layout->has_ceiling : 0;
}

static se2p_status note_wall_gap(const se2p_named_wall *wall, size_t index, se2p_sphere *sphere)
{
    const double gap = se2p_wall_gap(wall, sphere);
    if (gap <= 0)
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT,
                         "sphere %zu is not clear %s the %s: it reaches to z = %g and the %s is at "
                         "z = %g%s",
                         index, wall->side > 0 ? "above" : "below", wall->name,
                         sphere->centre[2] - wall->side * sphere->radius, wall->name, wall->height,
                         gap > -sphere->radius ? OVERLAP_ADVICE : "");
    if (gap < sphere->gap) {
        sphere->gap = gap;
        sphere->neighbour = wall->side > 0 ? SE2P_THE_WALL : SE2P_THE_CEILING;
    }
    return SE2P_OK;
}

static se2p_status find_gap(se2p_layout *layout, size_t index)
{
    se2p_sphere *sphere = (se2p_sphere *)layout->spheres.data + index;
    sphere->gap = SE2P_WIDE_GAP * sphere->radius;
    sphere->neighbour = index;
    se2p_named_wall walls[SE2P_MAX_WALLS];
    for (size_t w = 0; w < se2p_layout_walls(layout, walls); w++)
        SE2P_TRY(note_wall_gap(&walls[w], index, sphere));
    gap_search search = {layout, index, sphere};
    se2p_layout_visit(layout, sphere->centre, sphere->radius + sphere->gap + layout->largest_radius,
                      note_gap, &search);
    char name[64];
    if (sphere->gap <= 0)
        return SE2P_FAIL(
            SE2P_ERROR_ARGUMENT,
            "sphere %zu overlaps or touches %s: the gap between them is %g" OVERLAP_ADVICE, index,
            se2p_layout_name_neighbour(layout, index, name, sizeof name), sphere->gap);
    return SE2P_OK;
}

const char *se2p_layout_name_neighbour(const se2p_layout *layout, size_t index, char *text,
                                       size_t size)
{
    const size_t neighbour = se2p_layout_sphere(layout, index)->neighbour;
    if (neighbour == SE2P_THE_WALL)
        snprintf(text, size, "the wall");
    else if (neighbour == SE2P_THE_CEILING)
        snprintf(text, size, "the ceiling");
    else if (neighbour == index)
        snprintf(text, size, "its own periodic image");
    else
        snprintf(text, size, "sphere %zu or a periodic image of it", neighbour);
    return text;
}

se2p_status se2p_layout_place(se2p_layout *layout, size_t count, const double *centres,
                              const double *radii)
{
    SE2P_TRY(se2p_buffer_reserve(&layout->spheres, count, sizeof(se2p_sphere)));
    SE2P_TRY(se2p_buffer_reserve(&layout->sorted, count, sizeof(sorted_centre)));
    se2p_sphere *spheres = layout->spheres.data;
    sorted_centre *sorted = layout->sorted.data;
    layout->count = count;
    layout->largest_radius = 0;
    for (size_t i = 0; i < count; i++) {
        spheres[i].radius = radii[i];
        spheres[i].given_z = centres[3 * i + 2];
        SE2P_TRY(se2p_layout_reduce(layout, "sphere", i, centres + 3 * i, spheres[i].centre));
        SE2P_TRY(check_radius(layout, i));
        layout->largest_radius = fmax(layout->largest_radius, radii[i]);
        sorted[i] = (sorted_centre){spheres[i].centre[se2p_longest_axis(&layout->cell)], i};
    }
    qsort(sorted, count, sizeof *sorted, compare_centres);
    for (size_t i = 0; i < count; i++)
        SE2P_TRY(find_gap(layout, i));
    return SE2P_OK;
}

void se2p_layout_release(se2p_layout *layout)
{
    se2p_buffer_release(&layout->spheres);
    se2p_buffer_release(&layout->sorted);
}
