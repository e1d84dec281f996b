#include "near/cell_order.h"

#include <math.h>
#include <string.h>

/* A lane without a source, or whose source's image is out of everyone's reach, gets zeros. */
static void convert_sources(const se2p_ordered *ordered, const se2p_near_pass *pass, double cutoff,
                            size_t first, size_t last)
{
    const se2p_cells *cells = &ordered->near->sources;
    const se2p_points *sources = &ordered->near->problem->sources;
    const se2p_interaction *interaction = &pass->interaction;
    const size_t width = interaction->kernel->strength_width, lanes = cells->width;
    for (size_t array = 0; array < ordered->arrays; array++) {
        const double *strengths = ordered->call->strengths[array];
        double components[SE2P_ORDERED_RUN][SE2P_MAX_ALL_COMPONENTS];
        for (size_t point = first; point < last; point++) {
            const double height =
                pass->wall ? cells->x[se2p_leaf_address(cells, point, 3, 2)] - pass->wall->z : 0;
            if (point + SE2P_ORDERED_RUN < cells->count)
                __builtin_prefetch(strengths +
                                   width * se2p_cell_row(cells, sources, point + SE2P_ORDERED_RUN));
            if (point < cells->count && fabs(height) <= cutoff)
                se2p_interaction_components(interaction, strengths,
                                            se2p_cell_row(cells, sources, point), height,
                                            components[point - first]);
            else
                memset(components[point - first], 0, sizeof *components);
        }
        for (size_t point = first; point < last; point++) {
            double *to = ordered->components + array * ordered->component_doubles +
                         se2p_leaf_address(cells, point, interaction->components, 0);
            for (int c = 0; c < interaction->components; c++)
                to[c * lanes] = components[point - first][c];
        }
    }
}

/* Most sources of a tall system are, and passing them by saves a tenth of a loose near sum. */
static bool are_out_of_reach(const se2p_cells *cells, const se2p_wall *wall, double cutoff,
                             size_t first, size_t last)
{
    for (size_t point = first; point < last; point++)
        if (fabs(cells->x[se2p_leaf_address(cells, point, 3, 2)] - wall->z) <= cutoff)
            return false;
    return true;
}

static void clear_sources(const se2p_ordered *ordered, size_t components, size_t first, size_t last)
{
    for (size_t array = 0; array < ordered->arrays; array++)
        memset(ordered->components + array * ordered->component_doubles + first * components, 0,
               (last - first) * components * sizeof(double));
}

/* Forces and torques are their own components. */
static void copy_sources(const se2p_ordered *ordered, size_t first, size_t last)
{
    const se2p_cells cells = ordered->near->sources;
    const se2p_points *sources = &ordered->near->problem->sources;
    for (size_t array = 0; array < ordered->arrays; array++) {
        static const double none[3];
        const double *strengths = ordered->call->strengths[array];
        double *components = ordered->components + array * ordered->component_doubles;
        for (size_t point = first; point < last; point++) {
            if (point + SE2P_ORDERED_RUN < cells.count)
                se2p_prefetch_point(strengths,
                                    se2p_cell_row(&cells, sources, point + SE2P_ORDERED_RUN));
            const double *from =
                point < cells.count ? strengths + 3 * se2p_cell_row(&cells, sources, point) : none;
            double *to = components + se2p_leaf_address(&cells, point, 3, 0);
            to[0] = from[0];
            to[cells.width] = from[1];
            to[2 * cells.width] = from[2];
        }
    }
}

/* The near flow is then the only output. */
static void add_velocities(const se2p_ordered *ordered, size_t first, size_t last, double sign)
{
    const se2p_cells cells = *ordered->near->targets;
    const se2p_points *targets = &ordered->near->problem->targets;
    for (size_t array = 0; array < ordered->arrays; array++)
        for (size_t turn = 0; turn < ordered->turns; turn++) {
            const double *flows =
                ordered->flows + (turn * ordered->arrays + array) * ordered->flow_doubles;
            double *results = ordered->call->results[array];
            for (size_t point = first; point < last; point++) {
                if (point + SE2P_ORDERED_RUN < cells.count)
                    se2p_prefetch_point(results,
                                        se2p_cell_row(&cells, targets, point + SE2P_ORDERED_RUN));
                const double *from = flows + se2p_leaf_address(&cells, point, 3, 0);
                double *to = results + 3 * se2p_cell_row(&cells, targets, point);
                to[0] += sign * from[0];
                to[1] += sign * from[cells.width];
                to[2] += sign * from[2 * cells.width];
            }
        }
}

/* Number i of a near flow of that width. A spin is the flow's turning about one axis. */
static inline void set_flow(int width, int i, double value, se2p_jet *flow)
{
    const int entry = i - SE2P_NEAR_GRADIENT;
    if (width == SE2P_SPIN_WIDTH && i >= SE2P_NEAR_SPIN) {
        flow->slope[(i + 1) % 3][(i + 2) % 3] = value;
        flow->slope[(i + 2) % 3][(i + 1) % 3] = -value;
    } else {
        *(entry < 0 ? &flow->value[i] : &flow->slope[entry % 3][entry / 3]) = value;
    }
}

/* Inlined for each width. */
static inline __attribute__((always_inline)) void
add_outputs(const se2p_ordered *ordered, int width, size_t first, size_t last, double sign)
{
    const se2p_cells *cells = ordered->near->targets;
    const se2p_points *targets = &ordered->near->problem->targets;
    const se2p_kernel *kernel = ordered->near->context->kernel;
    for (size_t array = 0; array < ordered->arrays; array++) {
        double *results = ordered->call->results[array];
        se2p_jet flows[SE2P_ORDERED_RUN];
        for (size_t point = first; point < last; point++) {
            const double *from = ordered->flows + array * ordered->flow_doubles +
                                 se2p_leaf_address(cells, point, width, 0);
            const double *row =
                results + kernel->output_width * se2p_cell_row(cells, targets, point);
            for (size_t column = 0; column < kernel->output_width; column += SE2P_BLOCK)
                __builtin_prefetch(row + column, 1);
            __builtin_prefetch(row + kernel->output_width - 1, 1);
            for (int i = 0; i < width; i++) {
                double total = from[i * cells->width];
                for (size_t turn = 1; turn < ordered->turns; turn++)
                    total +=
                        from[turn * ordered->arrays * ordered->flow_doubles + i * cells->width];
                set_flow(width, i, sign * total, &flows[point - first]);
            }
        }
        for (size_t point = first; point < last; point++)
            se2p_add_outputs(kernel, &flows[point - first],
                             results + kernel->output_width * se2p_cell_row(cells, targets, point));
    }
}

void se2p_load_sources(const se2p_ordered *ordered, const se2p_near_pass *pass, double cutoff,
                       size_t first)
{
    const size_t last =
        se2p_smaller(first + SE2P_ORDERED_RUN, se2p_leaf_doubles(&ordered->near->sources, 1));
    if (!pass->wall && pass->interaction.kernel->strength_width == 3)
        copy_sources(ordered, first, last);
    else if (pass->wall &&
             are_out_of_reach(&ordered->near->sources, pass->wall, cutoff, first, last))
        clear_sources(ordered, (size_t)pass->interaction.components, first, last);
    else
        convert_sources(ordered, pass, cutoff, first, last);
}

void se2p_unload_targets(const se2p_ordered *ordered, double sign, size_t first)
{
    const size_t last = se2p_smaller(first + SE2P_ORDERED_RUN, ordered->near->targets->count);
    const se2p_near_flow flow = ordered->near->context->kernel->near_flow;
    if (flow == SE2P_VELOCITY_ONLY)
        add_velocities(ordered, first, last, sign);
    else if (flow == SE2P_WITH_SPIN)
        add_outputs(ordered, SE2P_SPIN_WIDTH, first, last, sign);
    else
        add_outputs(ordered, SE2P_MAX_NEAR_WIDTH, first, last, sign);
}
