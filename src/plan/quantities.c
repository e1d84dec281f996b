/* What a plan reports, by name and in the caller's units. Parameters are those of the first sum;
 * errors, costs and times cover all sums. */
#include "plan/plan.h"
#include "support/number.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    const char *name;
    se2p_plan_state needs;
    double number;
    const char *word; /* null for a number */
} quantity;

enum { QUANTITY_COUNT = 74 };

typedef struct {
    quantity item[QUANTITY_COUNT];
} report;

static double upsampling(const se2p_sum *sum)
{
    return sum->context.parameters.bandwidth > 0
               ? M_PI / (se2p_coarsest_spacing(&sum->context.parameters) * sum->layout.band)
               : 0;
}

/* The options that are lists of words, as text. */
typedef struct {
    char kernel[sizeof(((se2p_plan *)0)->text)], outputs[sizeof(((se2p_plan *)0)->text)];
} word_lists;

static void append_word(char *list, size_t size, const char *word)
{
    const size_t length = strlen(list);
    (void)snprintf(list + length, size - length, "%s%s", length > 0 ? "," : "", word);
}

static word_lists name_kernel(const se2p_kernel *kernel)
{
    word_lists names = {"", ""};
    if (kernel->spheres)
        append_word(names.kernel, sizeof names.kernel, "rpy");
    for (int i = 0; i < kernel->source_count && !kernel->spheres; i++)
        append_word(names.kernel, sizeof names.kernel, kernel->source[i]->name);
    for (int i = 0; i < kernel->output_count; i++)
        append_word(names.outputs, sizeof names.outputs, kernel->output[i]->name);
    return names;
}

/* Programs may count on the order, so a new quantity goes last. */
static report make_report(const se2p_plan *plan, const se2p_outcome *latest,
                          const word_lists *names)
{
    static const se2p_sum no_sum;
    const se2p_sum *sum = plan->sums.count > 0 ? plan->sums.sum[0] : &no_sum;
    const se2p_parameters *parameters = &sum->context.parameters;
    const se2p_errors errors = se2p_sum_list_errors(&plan->sums, &plan->kernel);
    const double *setup = plan->times.seconds, *seconds = latest->times.seconds, unit = plan->unit;
    const bool stored = plan->state == SE2P_READY ? sum->near.stored : parameters->store_near;
    static const se2p_traffic no_traffic[SE2P_TRAFFIC_KINDS];
    const se2p_traffic *sent = plan->ranks ? plan->ranks->traffic : no_traffic;
    const double ranks = (double)se2p_rank_count(plan->ranks);
    double bytes = plan->plan_bytes + plan->sums.bytes / ranks, pairs = 0, expected_seconds = 0;
    for (size_t i = 0; i < plan->sums.count; i++) {
        const se2p_cost *cost = &plan->sums.sum[i]->cost;
        bytes += cost->matrix_bytes / ranks;
        pairs += cost->pairs;
        expected_seconds += (cost->setup_seconds + cost->apply_seconds) / plan->threads / ranks;
    }
    const double direct_rc = se2p_split_of(&sum->context, false)->cutoff;
    const se2p_plan_state always = SE2P_NO_POINTS, chosen = SE2P_CHOSEN;
    return (report){{
        {"method", always, 0, se2p_options_method(&plan->options)->name},
        {"kernel", always, 0, names->kernel},
        {"isa", chosen, 0, plan->simd ? plan->simd->name : ""},
        {"tol", always, plan->options.tol, NULL},
        {"threads", chosen, plan->threads, NULL},
        {"sources", chosen, (double)se2p_total(&plan->problem.sources), NULL},
        {"targets", chosen, (double)se2p_total(&plan->problem.targets), NULL},
        {"strength_width", always, (double)plan->kernel.strength_width, NULL},
        {"xi", chosen, parameters->xi / unit, NULL},
        {"rc", chosen, parameters->rc * unit, NULL},
        {"grid", chosen, parameters->grid[0], NULL},
        {"grid_y", chosen, parameters->grid[1], NULL},
        {"grid_z", chosen, parameters->grid[2] > 0 ? parameters->grid[2] : sum->layout.planes,
         NULL},
        {"support", chosen, parameters->support, NULL},
        {"shape", chosen, parameters->xi > 0 ? parameters->shape : 0, NULL},
        {"oversampling", chosen, parameters->oversampling, NULL},
        {"chebyshev", chosen, parameters->chebyshev, NULL},
        {"bandwidth", chosen, parameters->bandwidth, NULL},
        {"upsampling", chosen, upsampling(sum), NULL},
        {"layers", chosen, sum->layout.layers, NULL},
        {"near_degree", chosen, sum->context.split.degree, NULL},
        {"store_near", chosen, stored, NULL},
        {"store_windows", chosen, parameters->store_windows, NULL},
        {"margin", chosen, stored ? parameters->margin * unit : 0, NULL},
        {"near_pairs", chosen, round(pairs), NULL},
        {"pattern_builds", always, plan->pattern_builds, NULL},
        {"memory_bytes", chosen, ceil(bytes), NULL},
        {"memory_limit", always, se2p_plan_memory_limit(plan), NULL},
        {"estimated_error", chosen, se2p_total_error(&errors), NULL},
        {"estimated_error_near", chosen, errors.near, NULL},
        {"estimated_error_fourier", chosen, errors.fourier, NULL},
        {"estimated_error_window", chosen, errors.window, NULL},
        {"estimated_error_z", chosen, errors.z, NULL},
        {"estimated_seconds", chosen, expected_seconds, NULL},
        {"floor", chosen, latest->floor[0], NULL},
        {"setup_seconds", chosen, setup[SE2P_TIME_SETUP], NULL},
        {"choose_seconds", chosen, setup[SE2P_TIME_CHOOSE], NULL},
        {"sort_seconds", chosen, setup[SE2P_TIME_SORT], NULL},
        {"tables_seconds", chosen, setup[SE2P_TIME_TABLES], NULL},
        {"fft_plan_seconds", chosen, setup[SE2P_TIME_FFT_PLAN], NULL},
        {"near_pattern_seconds", chosen, setup[SE2P_TIME_PATTERN], NULL},
        {"near_elements_seconds", chosen, setup[SE2P_TIME_ELEMENTS], NULL},
        {"apply_seconds", chosen, seconds[SE2P_TIME_APPLY], NULL},
        {"near_seconds", chosen, seconds[SE2P_TIME_NEAR], NULL},
        {"spread_seconds", chosen, seconds[SE2P_TIME_SPREAD], NULL},
        {"transform_seconds", chosen, seconds[SE2P_TIME_TRANSFORM], NULL},
        {"scale_seconds", chosen, seconds[SE2P_TIME_SCALE], NULL},
        {"gather_seconds", chosen, seconds[SE2P_TIME_GATHER], NULL},
        {"zero_mode_seconds", chosen, seconds[SE2P_TIME_ZERO_MODE], NULL},
        {"outputs", always, 0, names->outputs},
        {"output_width", always, (double)plan->kernel.output_width, NULL},
        {"floor_pressure", chosen, latest->floor[1], NULL},
        {"floor_gradient", chosen, latest->floor[1], NULL},
        {"floor_vorticity", chosen, latest->floor[1], NULL},
        {"levels", chosen, plan->sums.count > 0 ? plan->patches.levels : 0, NULL},
        {"patches", chosen, (double)plan->sums.count, NULL},
        {"repeats", chosen, latest->repeats, NULL},
        {"floor_spin", chosen, latest->floor[1], NULL},
        {"ranks", always, ranks, NULL},
        {"exchange_seconds", chosen, seconds[SE2P_TIME_EXCHANGE], NULL},
        {"point_bytes", chosen, sent[SE2P_POINT_TRAFFIC].bytes, NULL},
        {"point_messages", chosen, sent[SE2P_POINT_TRAFFIC].messages, NULL},
        {"row_bytes", chosen, sent[SE2P_ROW_TRAFFIC].bytes, NULL},
        {"row_messages", chosen, sent[SE2P_ROW_TRAFFIC].messages, NULL},
        {"transpose_bytes", chosen, sent[SE2P_GRID_TRAFFIC].bytes, NULL},
        {"transpose_messages", chosen, sent[SE2P_GRID_TRAFFIC].messages, NULL},
        {"reduction_bytes", chosen, sent[SE2P_SMALL_TRAFFIC].bytes, NULL},
        {"reduction_messages", chosen, sent[SE2P_SMALL_TRAFFIC].messages, NULL},
        {"sqrt_iterations", always, (double)atomic_load(&plan->sqrt_iterations), NULL},
        {"rank_sources", chosen, (double)plan->problem.sources.count, NULL},
        {"rank_targets", chosen, (double)plan->problem.targets.count, NULL},
        {"float_distance", chosen, fmin(sum->near.passes[0].floats.inner, direct_rc) * unit, NULL},
        {"float_gridding", chosen, parameters->gridding == SE2P_SINGLE, NULL},
        {"direct_rc", chosen, se2p_direct_parameters(parameters).rc * unit, NULL},
    }};
}

const char *se2p_quantity_name(size_t index)
{
    SE2P_AS_GUEST;
    static const se2p_plan blank = {.unit = 1};
    static const se2p_outcome no_outcome;
    static const word_lists no_names;
    return index < QUANTITY_COUNT ? make_report(&blank, &no_outcome, &no_names).item[index].name
                                  : NULL;
}

static se2p_status look_up(const se2p_plan *plan, const char *name, const void *value,
                           word_lists *names, quantity *found)
{
    SE2P_AS_GUEST;
    SE2P_TRY(se2p_plan_require(plan, SE2P_NO_POINTS));
    if (!name || !value)
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "%s is a null pointer", name ? "value" : "name");
    const se2p_outcome latest = se2p_pool_outcome(plan->pool);
    *names = name_kernel(&plan->kernel);
    const report all = make_report(plan, &latest, names);
    for (size_t i = 0; i < QUANTITY_COUNT; i++)
        if (strcmp(all.item[i].name, name) == 0) {
            *found = all.item[i];
            return se2p_plan_require(plan, found->needs);
        }
    return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "there is no quantity \"%.60s\"", name);
}

se2p_status se2p_plan_get_number(const se2p_plan *plan, const char *name, double *value)
{
    quantity found;
    word_lists names;
    SE2P_TRY(look_up(plan, name, value, &names, &found));
    if (found.word)
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "%s is a word, not a number", name);
    *value = found.number;
    return SE2P_OK;
}

se2p_status se2p_plan_get_text(se2p_plan *plan, const char *name, const char **value)
{
    SE2P_AS_GUEST;
    quantity found;
    word_lists names;
    SE2P_TRY(look_up(plan, name, value, &names, &found));
    const bool listed = found.word == names.kernel || found.word == names.outputs;
    if (listed)
        memcpy(plan->text, found.word, sizeof plan->text);
    else if (!found.word)
        se2p_format_number(found.number, plan->text, sizeof plan->text);
    *value = found.word && !listed ? found.word : plan->text;
    return SE2P_OK;
}
