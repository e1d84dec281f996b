/* The MEX gateway behind se2p_plan.m and se2p_spheres.m: se2p_mex(command, id, ...). Arrays arrive
 * transposed, with a column per point. */
#include "gateway.h"
#include "spheres_commands.h"

static se2p_plan *plan_of(const mxArray *id)
{
    const entry *found = *find(id);
    if (!found || !found->plan)
        fail("se2p:state", "the plan has been deleted");
    return found->plan;
}

static size_t count_of(const se2p_plan *plan, const char *name)
{
    double value = 0;
    check(se2p_plan_get_number(plan, name, &value));
    return (size_t)value;
}

static mxArray *create(const mxArray *in[])
{
    se2p_plan *plan = NULL;
    check(se2p_plan_create(&plan, mxGetNumberOfElements(in[0]), doubles(in[0]), scalar(in[1])));
    return add_entry(plan, NULL);
}

static mxArray *destroy(const mxArray *in[])
{
    entry **link = find(in[0]);
    entry *removed = *link;
    if (removed) {
        *link = removed->next;
        se2p_plan_destroy(removed->plan);
        se2p_spheres_destroy(removed->spheres);
        free(removed);
    }
    return NULL;
}

static mxArray *set(const mxArray *in[])
{
    const entry *found = *find(in[0]);
    if (found && found->spheres) {
        check(mxIsChar(in[2])
                  ? se2p_spheres_set_text(found->spheres, text(in[1]), text(in[2]))
                  : se2p_spheres_set_number(found->spheres, text(in[1]), scalar(in[2])));
        return NULL;
    }
    se2p_plan *plan = plan_of(in[0]);
    check(mxIsChar(in[2]) ? se2p_plan_set_text(plan, text(in[1]), text(in[2]))
                          : se2p_plan_set_number(plan, text(in[1]), scalar(in[2])));
    return NULL;
}

static mxArray *get(const mxArray *in[])
{
    se2p_plan *plan = plan_of(in[0]);
    double number = 0;
    if (se2p_plan_get_number(plan, text(in[1]), &number) == SE2P_OK)
        return mxCreateDoubleScalar(number);
    const char *word = NULL;
    check(se2p_plan_get_text(plan, text(in[1]), &word));
    return mxCreateString(word);
}

static mxArray *set_radii(const mxArray *in[])
{
    check(se2p_plan_set_radii(plan_of(in[0]), mxGetNumberOfElements(in[1]), doubles(in[1]),
                              mxGetNumberOfElements(in[2]), doubles(in[2])));
    return NULL;
}

static mxArray *set_points(const mxArray *in[])
{
    check(se2p_plan_set_points(plan_of(in[0]), point_count(in[1]), doubles(in[1])));
    return NULL;
}

static mxArray *set_sources_and_targets(const mxArray *in[])
{
    check(se2p_plan_set_sources_and_targets(plan_of(in[0]), point_count(in[1]), doubles(in[1]),
                                            point_count(in[2]), doubles(in[2])));
    return NULL;
}

/* Checks the shape of the strengths, and gives an array for their results. */
static mxArray *new_results(se2p_plan *plan, const char *name, const mxArray *strengths)
{
    /* An apply to no arrays does nothing, but says why if the plan is not ready. */
    check(se2p_plan_apply_many(plan, 0, NULL, NULL));
    const size_t width = count_of(plan, "strength_width");
    const size_t sources = count_of(plan, "sources");
    const size_t rank = mxGetNumberOfDimensions(strengths);
    const mwSize *given = mxGetDimensions(strengths);
    if (rank > 3 || (size_t)given[0] != width || (size_t)given[1] != sources)
        mexErrMsgIdAndTxt("se2p:argument", "%s is %.0f-by-%.0f, but these points need %.0f-by-%.0f",
                          name, (double)given[1], (double)given[0], (double)sources, (double)width);
    const mwSize shape[3] = {(mwSize)count_of(plan, "output_width"),
                             (mwSize)count_of(plan, "targets"), rank == 3 ? given[2] : 1};
    return mxCreateNumericArray(3, shape, mxDOUBLE_CLASS, mxREAL);
}

static size_t page_count(const mxArray *array)
{
    return mxGetNumberOfDimensions(array) > 2 ? (size_t)mxGetDimensions(array)[2] : 1;
}

static mxArray *apply(const mxArray *in[])
{
    se2p_plan *plan = plan_of(in[0]);
    mxArray *u = new_results(plan, "f", in[1]);
    check(se2p_plan_apply_many(plan, page_count(in[1]), doubles(in[1]), mxGetPr(u)));
    return u;
}

static mxArray *thermal(se2p_status call(se2p_plan *, const double *, double *),
                        const mxArray *in[])
{
    se2p_plan *plan = plan_of(in[0]);
    mxArray *u = new_results(plan, "w", in[1]);
    if (page_count(in[1]) != 1)
        fail("se2p:argument", "w must have one page");
    check(call(plan, doubles(in[1]), mxGetPr(u)));
    return u;
}

static mxArray *apply_sqrt(const mxArray *in[])
{
    return thermal(se2p_plan_apply_sqrt, in);
}

static mxArray *drift(const mxArray *in[])
{
    return thermal(se2p_plan_drift, in);
}

static mxArray *warning(const mxArray *in[])
{
    const char *message = se2p_plan_warning(plan_of(in[0]));
    return mxCreateString(message ? message : "");
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[])
{
    static const struct {
        const char *name;
        int argument_count;
        mxArray *(*run)(const mxArray *in[]);
    } commands[] = {{"create", 2, create},
                    {"destroy", 1, destroy},
                    {"set", 3, set},
                    {"get", 2, get},
                    {"radii", 3, set_radii},
                    {"points", 2, set_points},
                    {"sources and targets", 3, set_sources_and_targets},
                    {"apply", 2, apply},
                    {"sqrt", 2, apply_sqrt},
                    {"drift", 2, drift},
                    {"warning", 1, warning},
                    {"create spheres", 2, create_spheres},
                    {"get of spheres", 2, get_of_spheres},
                    {"background", 3, set_background},
                    {"place", 3, place},
                    {"resistance", 2, resistance},
                    {"mobility", 2, mobility},
                    {"stresslets", 1, stresslets},
                    {"flow", 2, flow}};
    (void)nlhs;
    /* `clear` must not unload code that OpenMP's threads and FFTW's planner still point into. */
    if (!mexIsLocked())
        mexLock();
    const char *name = nrhs > 0 ? text(prhs[0]) : "";
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++) {
        if (strcmp(name, commands[i].name) == 0 && nrhs == 1 + commands[i].argument_count) {
            mxArray *result = commands[i].run(prhs + 1);
            if (result)
                plhs[0] = result;
            return;
        }
    }
    fail("se2p:argument", "unknown call: use se2p_stokeslet, se2p_plan or se2p_spheres");
}
