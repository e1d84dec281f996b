/* Measures the fitted constants of the error model, and prints src/params/fitted_errors.h.
 *
 * Each constant scales one estimate. Its trials set parameters by hand so that this error is far
 * above all others, and compare with the reference. The constant is then scaled by the largest
 * ratio of the measured error to the estimate. So a right header is printed unchanged; after a
 * change to the method, install the output and run this again until it is. The ratios go to the
 * standard error. Nothing here depends on the machine's speed. */
#include "experiments/calibrate/errors_systems.h"
#include "experiments/support/fast.h"
#include "experiments/support/output.h"
#include "params/fitted_errors.h"
#include "plan/plan.h"

#include <math.h>

/* A constant whose ratio is as near to 1 as two digits allow stays as it is. */
static const double SETTLED = 0.05;

/* Sets, as a bit for each member. */
enum {
    FREE = 1 << CUBE | 1 << SMALL_CUBE | 1 << MIDDLE_CUBE | 1 << LARGE_CUBE | 1 << SLAB | 1 << FILM,
    EQUAL = 1 << SETTLING | 1 << LATTICE | 1 << LINE,
    UNEVEN = 1 << BULK | 1 << ONE_FORCE | 1 << WAVE,
    WALL = 1 << WALL_SLAB | 1 << WALL_FILM | 1 << WALL_PLANE
};

/* Sets of responses: a bit for each output, within a digit for each kernel. */
enum {
    STOKESLET_VELOCITY = 0x001,
    WITHOUT_SLOPES = 0x003, /* and the Stokeslet's pressure */
    GRADIENTS = 0x444,
    VORTICITIES = 0x888,
    EVERY = 0xfdf /* rotlets have no pressure of their own */
};

enum { MOST_TRIALS = 4 };

typedef struct {
    double tol;
    const char *settings;
} trial;

typedef struct {
    const char *name;
    double value;
    const char *estimate; /* the plan's quantity; null for the estimate of rounding */
    unsigned arrangements, responses;
    const trial *trials; /* MOST_TRIALS, or ended by a tol of 0 */
} constant;

static const trial NARROW_BAND[MOST_TRIALS] = {
    {1e-13, "rc=0.25 bandwidth=10 support=14 upsampling=1.5"},
    {1e-13, "rc=0.25 bandwidth=17 support=16 upsampling=1.5"},
    {1e-13, "rc=0.3 bandwidth=24 support=18 upsampling=1.5"}};

static const trial NARROW_WINDOW[MOST_TRIALS] = {{1e-13, "rc=0.3 bandwidth=24 support=5 grid=40"},
                                                 {1e-13, "rc=0.3 bandwidth=28 support=8 grid=36"},
                                                 {1e-13, "rc=0.3 bandwidth=32 support=9 grid=50"},
                                                 {1e-13, "rc=0.3 bandwidth=34 support=10 grid=48"}};

/* A degree is a whole number, so several tolerances are needed to come near the allowed error. The
 * portable loops take the polynomials in one piece, which errs more than pieces do. */
static const trial LOW_DEGREE[MOST_TRIALS] = {
    {1e-3, "rc=0.3 bandwidth=40 support=16 grid=56 isa=portable"},
    {1e-4, "rc=0.3 bandwidth=40 support=16 grid=56 isa=portable"},
    {1e-5, "rc=0.3 bandwidth=40 support=16 grid=56 isa=portable"},
    {1e-6, "rc=0.3 bandwidth=40 support=16 grid=56 isa=portable"}};

static const trial SHORT_CUTOFF[MOST_TRIALS] = {
    {1e-13, "method=paper xi=10 rc=0.25 grid=40 support=24"},
    {1e-13, "method=paper xi=10 rc=0.42 grid=40 support=24"}};

static const trial COARSE_GRID[MOST_TRIALS] = {
    {1e-13, "method=paper xi=12 rc=0.5 grid=24 support=24"},
    {1e-13, "method=paper xi=12 rc=0.5 grid=32 support=24"}};

static const trial NARROW_GAUSSIAN[MOST_TRIALS] = {
    {1e-13, "method=paper xi=10 rc=0.6 grid=36 support=8"},
    {1e-13, "method=paper xi=10 rc=0.6 grid=36 support=12"},
    {1e-13, "method=paper xi=10 rc=0.6 grid=36 support=16"}};

static const trial BEYOND_ROUNDING[MOST_TRIALS] = {
    {1e-13, "rc=0.6 bandwidth=42 support=18 grid=24"}};

#define FITTED(NAME) #NAME, SE2P_FITTED_##NAME

/* A constant that shares its estimate with another comes after it. */
static const constant CONSTANTS[] = {
    {FITTED(BAND), "estimated_error_fourier", FREE, STOKESLET_VELOCITY, NARROW_BAND},
    {FITTED(EDGE), "estimated_error_fourier", FREE, EVERY & ~STOKESLET_VELOCITY, NARROW_BAND},
    {FITTED(EDGE_WALL), "estimated_error_fourier", WALL, EVERY, NARROW_BAND},
    {FITTED(CLUSTER), "estimated_error_fourier", 1 << WALL_SPHERE, EVERY, NARROW_BAND},
    {FITTED(WINDOW), "estimated_error_window", FREE | EQUAL | UNEVEN | WALL, WITHOUT_SLOPES,
     NARROW_WINDOW},
    {FITTED(SLOPE), "estimated_error_window", FREE | EQUAL | UNEVEN | WALL, EVERY & ~WITHOUT_SLOPES,
     NARROW_WINDOW},
    {FITTED(POLYNOMIAL), "estimated_error_near", FREE | WALL, EVERY, LOW_DEGREE},
    {FITTED(GAUSSIAN_NEAR), "estimated_error_near", FREE | EQUAL, STOKESLET_VELOCITY, SHORT_CUTOFF},
    {FITTED(GAUSSIAN_BAND), "estimated_error_fourier", FREE | EQUAL, STOKESLET_VELOCITY,
     COARSE_GRID},
    {FITTED(GAUSSIAN_WINDOW), "estimated_error_window", FREE | EQUAL, STOKESLET_VELOCITY,
     NARROW_GAUSSIAN},
    /* An output that takes a slope has the grid's rounding too, which varies with the window. */
    {FITTED(SUM_ROUNDING), NULL, 1 << LINE, EVERY & ~GRADIENTS & ~VORTICITIES & ~STOKESLET_VELOCITY,
     BEYOND_ROUNDING},
    {FITTED(GRID_ROUNDING), NULL, 1 << TOWER, GRADIENTS, BEYOND_ROUNDING}};

/* The estimates are relative to the floor. Strengths in phase may drive far more, and an error in
 * proportion to it, so theirs is taken as the promise takes it. */
static double measured_over_estimated(const constant *fitted, const trial *run,
                                      const known_system *system, reference_output output)
{
    se2p_plan *plan = new_plan(&system->points, run->tol, "threads=1 outputs=%s %s",
                               reference_output_name(output), run->settings);
    const output_sizes sizes = measure_output(plan, system, output);
    const double estimate = fitted->estimate ? quantity(plan, fitted->estimate)
                                             : se2p_pool_outcome(plan->pool).rounding_error;
    se2p_plan_destroy(plan);
    const double scale = system->equal || !fitted->estimate ? fmax(sizes.flow, 1) : 1;
    return sizes.error / scale / estimate;
}

static double largest_ratio(const constant *fitted, arrangement shape)
{
    double largest = 0;
    for (unsigned bit = 0; bit < REFERENCE_KERNELS * REFERENCE_OUTPUTS; bit++) {
        if (!(fitted->responses >> bit & 1))
            continue;
        const known_system *system = known(shape, (reference_kernel)(bit / REFERENCE_OUTPUTS));
        const reference_output output = (reference_output)(bit % REFERENCE_OUTPUTS);
        for (int i = 0; i < MOST_TRIALS && fitted->trials[i].tol > 0; i++)
            largest =
                fmax(largest, measured_over_estimated(fitted, &fitted->trials[i], system, output));
    }
    return largest;
}

static double calibrate(const constant *fitted)
{
    double ratio = 0;
    for (arrangement shape = 0; shape < ARRANGEMENTS; shape++)
        if (fitted->arrangements >> shape & 1)
            ratio = fmax(ratio, largest_ratio(fitted, shape));
    fprintf(stderr, "%-16s measured over estimated: at most %.2f\n", fitted->name, ratio);
    /* Rounding changes severalfold by chance with any parameter, so its constants only rise. */
    const bool settled = fabs(ratio - 1) <= SETTLED || (!fitted->estimate && ratio < 1);
    return settled ? fitted->value : fitted->value * ratio;
}

int main(void)
{
    enum { COUNT = sizeof CONSTANTS / sizeof *CONSTANTS };
    double values[COUNT];
    for (size_t i = 0; i < COUNT; i++)
        values[i] = calibrate(&CONSTANTS[i]);
    release_known_systems();
    puts(
        "/* The fitted constants of the error model. experiments/calibrate/errors.c measures each, "
        "and says\n * on what; `make calibrate` prints this file. */\n"
        "#ifndef SE2P_PARAMS_FITTED_ERRORS_H\n#define SE2P_PARAMS_FITTED_ERRORS_H\n");
    for (size_t i = 0; i < COUNT; i++)
        printf("#define SE2P_FITTED_%s %#.2g\n", CONSTANTS[i].name, values[i]);
    puts("\n#endif");
    return fflush(stdout) != 0 || ferror(stdout);
}
