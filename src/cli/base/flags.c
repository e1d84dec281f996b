#include "cli/base/flags.h"

#include <stdbool.h>
#include <string.h>

const cli_flag cli_setup_flags[] = {
    {"wall", "Z", "a no-slip plane at z = Z, under all points"},
    {"ceiling", "Z", "a second no-slip plane, above all points (needs --wall)"},
    {"flux", "free|zero", "along a channel: no mean pressure gradient (default), or no net flux"},
    {"skew", "S", "the lattice vectors are (LX, 0) and (S, LY) (default: the file's tilt, or 0)"},
    {"target-radius", "A",
     "rpy: the radius of all targets (default: a column of their file, or 0)"},
    {"rotation", "no|yes", "rpy: also take torques, and give angular velocities"},
    {0}};

static const cli_flag options[] = {
    {"method", "prolate|paper", "the prolate method, or the paper's (default prolate)"},
    CLI_KERNEL_FLAG,
    CLI_OUTPUTS_FLAG,
    CLI_RADIUS_FLAG,
    {"sqrt_tol", "TOL", "rpy: relative error of the square root (default: --tol)"},
    {"sqrt_max_iterations", "N", "rpy: most applies for the square root (default 500)"},
    {"threads", "N", "threads to use (default: all)"},
    {"rc", "LENGTH", "cut-off of the near sum"},
    {"grid", "M", "grid points along x; y and z follow at that spacing"},
    {"support", "P", "width of the window, in grid points"},
    {"xi", "XI", "paper: Ewald's splitting parameter"},
    {"shape", "M", "paper: shape m of the Gaussian window"},
    {"oversampling", "SF", "paper: oversampling s_f of the transform in z"},
    {"chebyshev", "M0", "paper: Chebyshev nodes of the k = 0 term"},
    {"bandwidth", "C", "prolate: bandwidth c of the split"},
    {"upsampling", "SIGMA", "prolate: upsampling of the grid"},
    {"levels", "N", "most levels of grids for crowded points; 1 is a single grid"},
    {"applies", "N", "hint: applies per set of points (default 1)"},
    {"store_near", "auto|yes|no", "keep the near sum as a sparse matrix"},
    {"store_windows", "auto|yes|no", "keep the window values"},
    {"margin", "LENGTH", "skin of the stored near pattern, for moving points"},
    {"memory_limit", "BYTES",
     "refuse a job that needs more, e.g. 2G (default: what the machine or its cgroup allows)"},
    {"fft_planning", "estimate|measure", "how FFTW plans (default estimate)"},
    {"wisdom", "FILE", "where FFTW's plans are kept between runs"},
    {"fftw_planner", "shared|exclusive", "for host programs that plan FFTs of their own"},
    {"isa", "auto|avx512|avx2|portable|scalar", "instruction set of the hot loops"},
    {"linear", "yes|no", "sum all strengths alike, even among crowded points (default no)"},
    {"precision", "auto|double|mixed",
     "mixed uses floats where tol allows; auto is mixed, but double for rpy or linear"},
    {"dry_run", "yes|no", "only choose the parameters"},
    {"parts", "LIST", "sum only some of real,fourier,zero,self (default all)"}};

/* A flag has - where its option has _. */
static bool names_option(const char *flag, const char *option)
{
    for (; *flag && (*flag == *option || (*flag == '-' && *option == '_')); flag++)
        option++;
    return *flag == *option;
}

cli_flag cli_describe_option(const char *option)
{
    for (size_t i = 0; i < sizeof options / sizeof *options; i++)
        if (strcmp(options[i].name, option) == 0)
            return options[i];
    for (const cli_flag *flag = cli_setup_flags; flag->name; flag++)
        if (names_option(flag->name, option))
            return *flag;
    return (cli_flag){option, "VALUE", "see docs/options.md"};
}
