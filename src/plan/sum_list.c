#include "plan/sum_list.h"

#include <stdlib.h>
#include <string.h>

se2p_status se2p_sum_list_append(se2p_sum_list *list, se2p_sum **sum)
{
    if (list->count == list->kept) {
        se2p_sum **longer = se2p_allocate(list->kept + 1, sizeof(se2p_sum *));
        se2p_sum *added = longer ? se2p_allocate_zeroed(1, sizeof *added) : NULL;
        if (!added) {
            free(longer);
            return SE2P_ERROR_MEMORY;
        }
        if (list->kept > 0)
            memcpy(longer, list->sum, list->kept * sizeof(se2p_sum *));
        free(list->sum);
        list->sum = longer;
        list->sum[list->kept++] = added;
    }
    *sum = list->sum[list->count++];
    return SE2P_OK;
}

size_t se2p_sum_list_scratch_bytes(const se2p_sum_list *list, size_t arrays)
{
    size_t bytes = 0;
    for (size_t i = 0; i < list->count; i++)
        bytes = se2p_larger(bytes, se2p_sum_scratch_bytes(list->sum[i], arrays));
    return bytes;
}

double se2p_error_weight(const se2p_sum_list *list, const se2p_sum *sum, const se2p_kernel *kernel)
{
    double weight = 0;
    for (int i = 0; i < kernel->source_count; i++)
        for (int j = 0; j < kernel->output_count; j++) {
            const int order = kernel->source[i]->order + kernel->output[j]->order;
            weight = fmax(weight, sum->floor_ratio[order] / list->flow[order]);
        }
    return weight;
}

double se2p_error_slack(const se2p_sum_list *list, const se2p_sum *sum, const se2p_kernel *kernel,
                        int order)
{
    return fmax(
        se2p_error_weight(list, sum, kernel) * list->flow[order] / sum->floor_ratio[order] - 1, 0);
}

/* The patches of one level share out the strengths, so the worst of them bounds the level's error.
 * Levels add in quadrature. */
se2p_errors se2p_sum_list_errors(const se2p_sum_list *list, const se2p_kernel *kernel)
{
    se2p_errors worst[SE2P_MOST_LEVELS] = {{0}}, all = {0};
    for (size_t i = 0; i < list->count; i++) {
        const se2p_sum *sum = list->sum[i];
        const se2p_errors *own = &sum->errors;
        const double weight = se2p_error_weight(list, sum, kernel);
        if (!(weight * se2p_total_error(own) <= se2p_total_error(&worst[sum->depth])))
            worst[sum->depth] = (se2p_errors){weight * own->near, weight * own->fourier,
                                              weight * own->window, weight * own->z};
    }
    for (const se2p_errors *level = worst; level < worst + SE2P_MOST_LEVELS; level++)
        all = (se2p_errors){hypot(all.near, level->near), hypot(all.fourier, level->fourier),
                            hypot(all.window, level->window), hypot(all.z, level->z)};
    return all;
}

double se2p_sum_list_error(const se2p_sum_list *list, const se2p_kernel *kernel, int order)
{
    const se2p_errors errors = se2p_sum_list_errors(list, kernel);
    return list->flow[order] * se2p_total_error(&errors);
}

void se2p_sum_list_release(se2p_sum_list *list)
{
    for (size_t i = 0; i < list->kept; i++) {
        se2p_sum_release(list->sum[i]);
        free(list->sum[i]);
    }
    free(list->sum);
    *list = (se2p_sum_list){0};
}
