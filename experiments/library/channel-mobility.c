/* The mobility of one sphere across a channel. */
#include "experiments/support/fast.h"
#include "experiments/support/output.h"

#include <math.h>

enum { STEPS = 40, MODES = 6 };

/* The channel has unit height. In a cell this wide the periodic images leave only the mean flow. */
#define SIDE 12.0
#define RADIUS 0.1

static se2p_plan *channel_plan(double tol, const char *kernel)
{
    const point_system cell = {.sum = {.period = {SIDE, SIDE}, .has_wall = true}};
    return new_plan(&cell, tol, "ceiling=1 threads=1 %s", kernel);
}

/* The flow of a force in a square cell has half of the Poiseuille flow that carries its flux, and
 * an infinite channel has none. This is that half, at a sphere of radius a at the height z. */
static double mean_flow(double z, double a)
{
    return 12 * M_PI / (SIDE * SIDE) * pow(z * (1 - z) - a * a / 3, 2);
}

/* A unit force and torque along x and along z do not disturb each other's diagonal elements. */
static void write_row(FILE *data, se2p_plan *plan, double z)
{
    const double x[3] = {0, 0, z}, strengths[MODES] = {1, 0, 1, 1, 0, 1};
    const double slide = 4 / (3 * RADIUS), turn = 1 / pow(RADIUS, 3);
    double u[MODES];
    require(se2p_plan_set_points(plan, 1, x));
    require(se2p_plan_apply(plan, strengths, u));
    fprintf(data, "%.4f %.8f %.8f %.8f %.8f\n", z, (u[0] - mean_flow(z, RADIUS)) / slide,
            u[2] / slide, u[3] / turn, u[5] / turn);
}

/* A point force at the distance d from both walls moves at -4 c / 3 d. */
static void write_mid_plane_coefficients(void)
{
    se2p_plan *plan = channel_plan(1e-10, "");
    double u[3];
    require(se2p_plan_set_points(plan, 1, (const double[3]){0, 0, 0.5}));
    require(se2p_plan_apply(plan, (const double[3]){1, 0, 1}, u));
    se2p_plan_destroy(plan);
    const double parallel = -3 * (u[0] - mean_flow(0.5, 0)) / 8, normal = -3 * u[2] / 8;
    /* By quadrature of the Fourier integrals; Faxen published 1.004 for the first. */
    write_macro("ChannelCoefficientError",
                fmax(fabs(parallel - 1.0041210846583), fabs(normal - 1.4515682074037)));
}

int main(int argc, char **argv)
{
    begin_experiment(argc, argv, "channel-mobility");
    se2p_plan *plan = channel_plan(1e-3, "kernel=rpy rotation=yes");
    require(se2p_plan_set_number(plan, "radius", RADIUS));
    FILE *data = open_output("channel-mobility.dat");
    fputs("# z parallel normal spin_x spin_z, each over its value in open fluid\n", data);
    for (int step = 0; step <= STEPS; step++)
        write_row(data, plan, RADIUS + (1 - 2 * RADIUS) * step / STEPS);
    close_output(data);
    se2p_plan_destroy(plan);
    write_mid_plane_coefficients();
    return end_experiment();
}
