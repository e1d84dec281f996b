/* The square root of a plan's mobility matrix. */
#include "brownian/lanczos.h"
#include "brownian/request.h"
#include "plan/strengths.h"

/* The matrix that Lanczos's method sees: M, or P M P, over 4^power. */
typedef struct {
    const se2p_brownian_request *request;
    int power;
} scaled_mobility;

/* With two periods and no wall, M is sure to be positive only on forces whose sum in the plane is
 * zero. P takes the mean in x and y out of the forces, or of the velocities. */
static void project(const se2p_brownian_request *request, double *v)
{
    const se2p_problem *problem = &request->plan->problem;
    if (problem->cell.axes == 3 || problem->wall_count > 0)
        return;
    double sum[2] = {0, 0};
    for (size_t n = 0; n < request->count; n++)
        for (int axis = 0; axis < 2; axis++)
            sum[axis] += v[n * request->width + axis];
    se2p_reduce(problem->ranks, sum, 2, SE2P_SUM);
    for (size_t n = 0; n < request->count; n++)
        for (int axis = 0; axis < 2; axis++)
            v[n * request->width + axis] -= sum[axis] / (double)se2p_total(&problem->sources);
}

static void rescale(const se2p_brownian_request *request, int power, double *v)
{
    for (size_t i = 0; i < request->count * request->width; i++)
        v[i] = se2p_times_power_of_two(v[i], power);
}

/* Rounding takes the Lanczos vectors out of P's range, so both sides are projected. */
static se2p_status apply_mobility(void *context, const double *in, double *out)
{
    const scaled_mobility *mobility = context;
    const se2p_brownian_request *request = mobility->request;
    SE2P_TRY(se2p_request_goes_on(request));
    for (size_t i = 0; i < request->count * request->width; i++)
        out[i] = se2p_times_power_of_two(in[i], -2 * mobility->power);
    project(request, out);
    SE2P_TRY(se2p_plan_apply(request->plan, out, out));
    project(request, out);
    return SE2P_OK;
}

static se2p_status add_up_ranks(void *context, double *partial_sums, size_t count)
{
    const se2p_brownian_request *request = ((const scaled_mobility *)context)->request;
    SE2P_TRY(se2p_request_goes_on(request));
    se2p_reduce(request->plan->ranks, partial_sums, count, SE2P_SUM);
    return SE2P_OK;
}

/* Of entries that are about 1 / length, and 1 / length^3 with rotation, the greater one's log2. */
static double log_of_entries(const se2p_plan *plan, double length)
{
    const double first = -log2(length * plan->unit);
    return plan->options.rotation ? fmax(first, 3 * first) : first;
}

static se2p_status take_root(const se2p_brownian_request *request)
{
    se2p_plan *plan = request->plan;
    const double largest = se2p_largest_entry(request, request->width);
    const int power_of_w = largest > 0 ? ilogb(largest) : 0;
    rescale(request, -power_of_w, request->v);
    project(request, request->v);

    scaled_mobility mobility = {request,
                                (int)(log_of_entries(plan, plan->kernel.source_radii.largest) / 2)};
    /* The promise's floors, as a norm of the matrix. */
    const double spacing =
        sqrt(se2p_cell_area(&plan->problem.cell) / (double)se2p_total(&plan->problem.sources));
    const se2p_symmetric_operator matrix = {
        .size = request->count * request->width,
        .apply = apply_mobility,
        .add_up = add_up_ranks,
        .context = &mobility,
        .tol = plan->options.tol,
        .floor = exp2(log_of_entries(plan, spacing) - 2 * mobility.power)};
    const se2p_root_limits limits = {
        .tol = plan->options.sqrt_tol > 0 ? plan->options.sqrt_tol : plan->options.tol,
        .most_iterations = (size_t)plan->options.sqrt_max_iterations,
        .most_bytes = request->spare_bytes - (double)atomic_load(&plan->twin_bytes)};
    size_t iterations = 0;
    const se2p_status status = se2p_lanczos_root(&matrix, &limits, request->v, &iterations);
    atomic_store(&plan->sqrt_iterations, iterations);
    rescale(request, power_of_w + mobility.power, request->v);
    return status;
}

se2p_status se2p_plan_apply_sqrt(se2p_plan *plan, const double *w, double *u)
{
    return se2p_serve_request(plan, "square root", take_root, w, u);
}
