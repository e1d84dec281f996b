/* se2p: fast sums of Stokes flow that is periodic in x and y and free in z.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 *
 * u(x) = sum over images and sources of S(x - x_n + image) f_n, with S = I/r + rr/r^3 and no
 * factor 1/(8 pi mu). Arrays are [n][3] doubles in the caller's order; inputs are never modified,
 * and outputs are untouched when a call fails. The library never prints, exits or aborts.
 * Different plans may be used from different threads at once. One plan may be applied from several
 * at once, but not while its options or points are set. */
#ifndef SE2P_H
#define SE2P_H

#include <stddef.h>

#if defined(__GNUC__)
#define SE2P_API __attribute__((visibility("default")))
#else
#define SE2P_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* Later releases may add codes: treat every non-zero status as a failure. */
typedef enum se2p_status {
    SE2P_OK = 0,
    SE2P_ERROR_ARGUMENT = 1,    /* a bad value, name or pointer */
    SE2P_ERROR_STATE = 2,       /* calls in the wrong order */
    SE2P_ERROR_MEMORY = 3,      /* over the memory limit, or an allocation failed */
    SE2P_ERROR_UNSUPPORTED = 4, /* a combination or geometry that is not offered */
    SE2P_ERROR_CONVERGENCE = 5, /* an iteration stopped short of its goal */
    SE2P_ERROR_FILE = 6,        /* a file could not be read or written */
    SE2P_ERROR_CANCELLED = 7    /* stopped at the caller's request */
} se2p_status;

/* The release, as "major.minor.patch". */
SE2P_API const char *se2p_version(void);

/* Why the calling thread's latest failed call failed. Valid until its next failure. */
SE2P_API const char *se2p_last_error(void);

/* The doubly periodic Stokeslet velocities u at the n sources x, in one call. The RMS error is at
 * most tol * max(RMS of u, sqrt(sum |f|^2 / (Lx Ly))), for tol from 1e-13 to 1e-2. A plan promises
 * that of each output, with the floors in docs/accuracy.md. It rests on an error model, which
 * leaves out rounding where large terms cancel, and strengths that follow the plan's grid or error.
 */
SE2P_API se2p_status se2p_stokeslet(const double period[2], size_t n, const double *x,
                                    const double *f, double tol, double *u);

/* ---- Plans: create, set options, set points, apply many times, query, destroy. ---- */

typedef struct se2p_plan se2p_plan;

/* period_count is 2 (z is free) or 3 (z is periodic too). */
SE2P_API se2p_status se2p_plan_create(se2p_plan **plan, size_t period_count, const double *period,
                                      double tol);

/* A null plan is allowed. */
SE2P_API void se2p_plan_destroy(se2p_plan *plan);

/* Sets an option from a word or a number; a number given as text is read in the C locale. "auto"
 * restores an option's default. After any option but "parts", the points must be set again; on one
 * process, "precision" takes effect at once too. */
SE2P_API se2p_status se2p_plan_set_text(se2p_plan *plan, const char *name, const char *value);
SE2P_API se2p_status se2p_plan_set_number(se2p_plan *plan, const char *name, double value);

/* Called during long work, on the calling thread, with the stage's name and the fraction of it
 * that is done. A null callback turns the reports off. */
typedef void se2p_progress(const char *stage, double fraction, void *context);
SE2P_API se2p_status se2p_plan_set_progress(se2p_plan *plan, se2p_progress *callback,
                                            void *context);

/* Makes every apply or setting of points that is now running on this plan return
 * SE2P_ERROR_CANCELLED soon. Later calls are not affected. It may be called from any thread, a
 * signal handler or the progress callback. After a cancelled apply the plan is as it was; after a
 * cancelled setting of points, set them again. A null plan is allowed. */
SE2P_API void se2p_plan_cancel(se2p_plan *plan);

/* For the kernel "rpy": copies a radius for each source, and for each separate target. They stay in
 * force for every later setting of points, which must follow. A count of 0 leaves that side to the
 * option "radius" or "target_radius". */
SE2P_API se2p_status se2p_plan_set_radii(se2p_plan *plan, size_t source_count,
                                         const double *source_radii, size_t target_count,
                                         const double *target_radii);

/* Copies the points and chooses every parameter that was not set by hand. Call it again when they
 * move. Use se2p_plan_set_points for velocities at the sources themselves. A source that coincides
 * with a target is left out at that target, unless it is a sphere; its images count. */
SE2P_API se2p_status se2p_plan_set_points(se2p_plan *plan, size_t n, const double *x);
SE2P_API se2p_status se2p_plan_set_sources_and_targets(se2p_plan *plan, size_t source_count,
                                                       const double *sources, size_t target_count,
                                                       const double *targets);

/* f is [sources][strength_width]: for each word of the option "kernel" in turn, a force, a torque,
 * or the stresslet's (q, n). u is [targets][output_width]: those of velocity (3), pressure (1),
 * gradient (9, by rows) and vorticity (3) that the option "outputs" names, in this order. Both
 * widths are quantities, and are 3 by default. Spheres take a force and give a velocity; with the
 * option "rotation", a torque and an angular velocity follow those. */
SE2P_API se2p_status se2p_plan_apply(se2p_plan *plan, const double *f, double *u);

/* The same for count strength arrays, one after another in f, and likewise in u. They share
 * the search for pairs, the pair functions, the places of the windows and any stored values. */
SE2P_API se2p_status se2p_plan_apply_many(se2p_plan *plan, size_t count, const double *f,
                                          double *u);

/* For spheres at their own centres, u = M^(1/2) w: the symmetric root of the matrix of an apply, to
 * the option "sqrt_tol". w and u are [spheres][strength_width], and may be one array. With two
 * periods and no wall M can be indefinite, and this is the root of P M P, where P takes away the
 * mean over the spheres in x and y. Like the next call, it counts as an apply for threads and for
 * cancelling. */
SE2P_API se2p_status se2p_plan_apply_sqrt(se2p_plan *plan, const double *w, double *u);

/* One sample of the thermal drift, by a finite difference along w: for standard normal w, the mean
 * of u is div M. The arrays are as above. With rotation, only the first three numbers in a row of w
 * count, and u has the angular part too. */
SE2P_API se2p_status se2p_plan_drift(se2p_plan *plan, const double *w, double *u);

/* Reads a parameter, an estimate or a stage time. Every quantity has a text form, valid until the
 * next call on this plan; se2p_plan_get_number fails for those that are words. */
SE2P_API se2p_status se2p_plan_get_number(const se2p_plan *plan, const char *name, double *value);
SE2P_API se2p_status se2p_plan_get_text(se2p_plan *plan, const char *name, const char **value);

/* Null, or why the tolerance may be missed, with the estimated error: parameters set by hand are
 * too coarse for the current points, or the latest apply lost digits to cancellation. */
SE2P_API const char *se2p_plan_warning(const se2p_plan *plan);

/* The names of all options and of all quantities, by index from 0; null past the last. */
SE2P_API const char *se2p_option_name(size_t index);
SE2P_API const char *se2p_quantity_name(size_t index);

/* ---- Rigid spheres: create, set options, place, solve, and ask for the flow. ---- */

typedef struct se2p_spheres se2p_spheres;

/* The periods are those of a plan. tol, from 1e-12 to 1e-2, is the relative residual at which the
 * iteration stops; the error of the discretisation is set by the option "points". */
SE2P_API se2p_status se2p_spheres_create(se2p_spheres **spheres, size_t period_count,
                                         const double *period, double tol);

/* Null is allowed. */
SE2P_API void se2p_spheres_destroy(se2p_spheres *spheres);

/* The options are "viscosity", "points", "rule", "coarse", "max_iterations", "tol" and "sum_tol".
 * Any other name, such as "wall", "ceiling", "skew" or "threads", goes to the plan that does the
 * sums. "auto" restores an option's default. After any option, the spheres must be placed again. */
SE2P_API se2p_status se2p_spheres_set_text(se2p_spheres *spheres, const char *name,
                                           const char *value);
SE2P_API se2p_status se2p_spheres_set_number(se2p_spheres *spheres, const char *name, double value);

/* Called after each iteration, on the calling thread, with the relative residual. A null callback
 * turns the reports off. */
typedef void se2p_monitor(size_t iteration, double residual, void *context);
SE2P_API se2p_status se2p_spheres_set_monitor(se2p_spheres *spheres, se2p_monitor *callback,
                                              void *context);

/* As se2p_plan_cancel, for the placing, solve or flow that is now running. */
SE2P_API void se2p_spheres_cancel(se2p_spheres *spheres);

/* Copies n centres, [n][3], and n radii. Call it again when they move. Spheres that overlap or
 * touch each other, an image or a wall are refused by their index. */
SE2P_API se2p_status se2p_spheres_place(se2p_spheres *spheres, size_t n, const double *centres,
                                        const double *radii);

/* Sets one part of the flow that there would be without the spheres; the parts add up, and start at
 * zero. For the kind "uniform", value is the velocity. For "shear" it is du/dz, whose z component
 * is 0; that flow vanishes on the wall, or else at z = 0. For "poiseuille" it is the velocity
 * midway between the wall and the ceiling; a channel takes no other kind. The spheres stay placed.
 */
SE2P_API se2p_status se2p_spheres_set_background(se2p_spheres *spheres, const char *kind,
                                                 const double value[3]);

/* motion is [n][6]: velocity, then angular velocity. load is [n][6]: the force, then the torque
 * about the centre, that drive each sphere, and that it passes on to the fluid. These are physical:
 * alone in a wide cell, a sphere has F = 6 pi mu a U. */
SE2P_API se2p_status se2p_spheres_resistance(se2p_spheres *spheres, const double *motion,
                                             double *load);
SE2P_API se2p_status se2p_spheres_mobility(se2p_spheres *spheres, const double *load,
                                           double *motion);

/* Each sphere's stresslet in the latest solution, [n][3][3]: symmetric and traceless. Alone in a
 * flow with the rate of strain E, a sphere has S = (20/3) pi mu a^3 E. */
SE2P_API se2p_status se2p_spheres_stresslets(se2p_spheres *spheres, double *stresslets);

/* The velocity u, [count][3], of the latest solution at any targets, however near a sphere. Inside
 * a sphere it is that sphere's rigid motion. */
SE2P_API se2p_status se2p_spheres_flow(se2p_spheres *spheres, size_t count, const double *targets,
                                       double *u);

/* Reads "iterations", "coarse_iterations", "residual" or "solve_seconds" of the latest solve,
 * converged or not, or "spheres", "contacts", "points" or "viscosity"; any other name is a
 * quantity of the plan. */
SE2P_API se2p_status se2p_spheres_get_number(const se2p_spheres *spheres, const char *name,
                                             double *value);

/* Null, or why results for the placed spheres may be inaccurate, such as too loose a sum_tol. */
SE2P_API const char *se2p_spheres_warning(const se2p_spheres *spheres);

#ifdef __cplusplus
}
#endif

#endif
