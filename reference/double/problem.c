#include "reference/double/problem.h"

#include <stdlib.h>

static int by_height(const void *left, const void *right)
{
    const reference_point *a = left, *b = right;
    if (a->z != b->z)
        return a->z < b->z ? -1 : 1;
    return (a->row > b->row) - (a->row < b->row);
}

void reference_sort_by_height(reference_points *points)
{
    qsort(points->point, points->count, sizeof *points->point, by_height);
}

size_t reference_first_from(const reference_points *points, long double z)
{
    size_t low = 0, high = points->count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (points->point[middle].z < z)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}
