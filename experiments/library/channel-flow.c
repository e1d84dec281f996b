/* The flow of one force in the mid-plane of a narrow channel, and its far field: the source dipole
 * of Liron and Mochon. */
#include "experiments/support/fast.h"
#include "experiments/support/output.h"

#include <math.h>
#include <stdlib.h>

enum { SIDE_POINTS = 241, PLANE_POINTS = SIDE_POINTS * SIDE_POINTS, RAY_POINTS = 81 };
enum { TARGETS = PLANE_POINTS + 2 * RAY_POINTS };

/* In heights of the channel: the cell's side, half that of the picture, and the ends of the rays.
 */
#define SIDE 40.0
#define REACH 3.0
#define NEAREST 0.05
#define FARTHEST 5.0

/* The dipole's flow in the mid-plane, at unit distance, for a unit force there. */
#define DIPOLE (3.0 / 4)

static double *targets_in_mid_plane(void)
{
    double *targets = new_doubles(3 * (size_t)TARGETS), *x = targets;
    for (int row = 0; row < SIDE_POINTS; row++)
        for (int column = 0; column < SIDE_POINTS; column++, x += 3) {
            x[0] = REACH * (2.0 * column / (SIDE_POINTS - 1) - 1);
            x[1] = REACH * (2.0 * row / (SIDE_POINTS - 1) - 1);
        }
    for (int i = 0; i < RAY_POINTS; i++, x += 6)
        x[0] = x[4] = NEAREST * pow(FARTHEST / NEAREST, (double)i / (RAY_POINTS - 1));
    return targets;
}

/* A square array of the dipoles adds a uniform flow, which a lone force does not have. */
static void remove_mean_flow(double *u)
{
    for (size_t m = 0; m < TARGETS; m++)
        u[3 * m] -= M_PI * DIPOLE / (SIDE * SIDE);
}

static void write_flow(const double *x, const double *u)
{
    FILE *data = open_output("channel-flow.dat");
    fputs("# block 0, the mid-plane: x y ux uy\n", data);
    for (int m = 1; m <= PLANE_POINTS; m++, x += 3, u += 3)
        fprintf(data, "%.4f %.4f %.4e %.4e\n%s", x[0], x[1], u[0], u[1],
                m % SIDE_POINTS == 0 ? "\n" : "");
    fputs("\n# block 1, the rays: r, ux ahead of the force, ux beside it\n", data);
    for (int i = 0; i < RAY_POINTS; i++, x += 6, u += 6)
        fprintf(data, "%.5e %.5e %.5e\n", x[0], u[0], u[3]);
    close_output(data);
}

/* The velocity at the position p, by bilinear interpolation; false outside the picture. */
static bool interpolate(const double *u, const double p[2], double v[2])
{
    const double s = (p[0] / REACH + 1) * (SIDE_POINTS - 1) / 2;
    const double t = (p[1] / REACH + 1) * (SIDE_POINTS - 1) / 2;
    if (!(s >= 0 && s < SIDE_POINTS - 1 && t >= 0 && t < SIDE_POINTS - 1))
        return false;
    const double *low = u + 3 * ((size_t)t * SIDE_POINTS + (size_t)s);
    const double *high = low + 3 * (size_t)SIDE_POINTS, a = s - floor(s), b = t - floor(t);
    for (int c = 0; c < 2; c++)
        v[c] = (1 - b) * ((1 - a) * low[c] + a * low[3 + c]) +
               b * ((1 - a) * high[c] + a * high[3 + c]);
    return true;
}

/* One step along the flow, by the midpoint rule. */
static bool advance(const double *u, double length, double p[2])
{
    double from[2] = {p[0], p[1]}, v[2];
    for (int half = 1; half <= 2; half++) {
        if (!interpolate(u, p, v))
            return false;
        for (int c = 0; c < 2; c++)
            p[c] = from[c] + half * length / 2 * v[c] / hypot(v[0], v[1]);
    }
    return true;
}

/* The quarter x > 0, y > 0 of a streamline; the others are its mirror images. */
static void write_streamline(FILE *data, const double *u, double x, double y, double direction)
{
    enum { MOST_STEPS = 2000 };
    double p[2] = {x, y};
    for (int step = 0; step < MOST_STEPS && p[0] >= 0; step++) {
        fprintf(data, "%.4f %.4f\n", p[0], p[1]);
        if (!advance(u, 0.01 * direction, p))
            break;
    }
    fputc('\n', data);
}

/* The closed ones are followed upstream from beside the force, and the others both ways. */
static void write_streamlines(const double *u)
{
    const double beside[] = {0.62, 0.85, 1.1, 1.4, 1.8, 2.3, 2.9};
    const double ahead[][2] = {{2.7, 0}, {2.7, 0.4}, {2.7, 0.9}, {2.7, 1.9}, {2, 2}};
    FILE *data = open_output("channel-flow-lines.dat");
    fputs("# x y\n", data);
    for (size_t i = 0; i < sizeof beside / sizeof *beside; i++)
        write_streamline(data, u, 0, beside[i], -1);
    for (size_t i = 0; i < sizeof ahead / sizeof *ahead; i++)
        for (int direction = -1; direction <= 1; direction += 2)
            write_streamline(data, u, ahead[i][0], ahead[i][1], direction);
    close_output(data);
}

int main(int argc, char **argv)
{
    begin_experiment(argc, argv, "channel-flow");
    const point_system cell = {.sum = {.period = {SIDE, SIDE}, .has_wall = true, .wall = -0.5}};
    double *targets = targets_in_mid_plane(), *u = new_doubles(3 * (size_t)TARGETS);
    se2p_plan *plan = new_plan(&cell, 1e-6, "ceiling=0.5");
    require(se2p_plan_set_sources_and_targets(plan, 1, (const double[3]){0}, TARGETS, targets));
    require(se2p_plan_apply(plan, (const double[3]){1, 0, 0}, u));
    se2p_plan_destroy(plan);
    remove_mean_flow(u);
    write_flow(targets, u);
    write_streamlines(u);
    const double *last = u + 3 * (size_t)(TARGETS - 2), far = DIPOLE / (FARTHEST * FARTHEST);
    write_macro("ChannelDipoleError", fmax(fabs(last[0] / far - 1), fabs(last[3] / far + 1)));
    free(targets);
    free(u);
    return end_experiment();
}
