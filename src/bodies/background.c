#include "bodies/background.h"

#include "bodies/vectors.h"
#include "support/error.h"

#include <math.h>
#include <string.h>

static const char *const kinds[SE2P_BACKGROUND_TERMS] = {"uniform", "shear", "poiseuille"};

se2p_status se2p_background_set(se2p_background *background, const char *kind,
                                const double value[3])
{
    size_t term = 0;
    while (term < SE2P_BACKGROUND_TERMS && strcmp(kind, kinds[term]) != 0)
        term++;
    if (term == SE2P_BACKGROUND_TERMS)
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT,
                         "the background flow must be uniform, shear or poiseuille, not \"%.80s\"",
                         kind);
    for (size_t d = 0; d < 3; d++)
        if (!(fabs(value[d]) <= 1e150))
            return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "the %s flow along %c is %s: %g", kind, "xyz"[d],
                             isfinite(value[d]) ? "too large" : "not finite", value[d]);
    if (term != SE2P_UNIFORM_FLOW && value[2] != 0)
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT,
                         "a %s flow runs along x and y: its z component must be 0, not %g", kind,
                         value[2]);
    memcpy(background->terms[term], value, sizeof background->terms[term]);
    return SE2P_OK;
}

static bool has(const se2p_background *background, size_t term)
{
    const double *value = background->terms[term];
    return value[0] != 0 || value[1] != 0 || value[2] != 0;
}

se2p_status se2p_background_check(const se2p_background *background, const se2p_layout *layout)
{
    if (layout->has_wall && has(background, SE2P_UNIFORM_FLOW))
        return SE2P_FAIL(SE2P_ERROR_UNSUPPORTED,
                         "a uniform background flow is not offered with a wall, on which the fluid "
                         "is at rest: use a %s flow",
                         kinds[layout->has_ceiling ? SE2P_POISEUILLE_FLOW : SE2P_SHEAR_FLOW]);
    if (layout->has_ceiling && has(background, SE2P_SHEAR_FLOW))
        return SE2P_FAIL(SE2P_ERROR_UNSUPPORTED,
                         "a shear flow is not offered with a ceiling, on which the fluid is at "
                         "rest: use a poiseuille flow");
    if (!layout->has_ceiling && has(background, SE2P_POISEUILLE_FLOW))
        return SE2P_FAIL(SE2P_ERROR_UNSUPPORTED,
                         "a poiseuille flow is offered only between a wall and a ceiling");
    return SE2P_OK;
}

/* The velocity and its derivative. */
static void profile(const se2p_background *background, const se2p_layout *layout, double z,
                    double u[3], double slope[3])
{
    const double height = layout->has_wall ? z - layout->wall : z;
    double shapes[SE2P_BACKGROUND_TERMS] = {1, height}, slopes[SE2P_BACKGROUND_TERMS] = {0, 1};
    if (layout->has_ceiling) {
        const double width = layout->ceiling - layout->wall;
        const double below = height / width, above = (layout->ceiling - z) / width;
        shapes[SE2P_POISEUILLE_FLOW] = 4 * below * above;
        slopes[SE2P_POISEUILLE_FLOW] = 4 * (above - below) / width;
    }
    for (size_t d = 0; d < 3; d++) {
        u[d] = slope[d] = 0;
        for (size_t term = 0; term < SE2P_BACKGROUND_TERMS; term++) {
            u[d] += shapes[term] * background->terms[term][d];
            slope[d] += slopes[term] * background->terms[term][d];
        }
    }
}

void se2p_background_motion(const se2p_background *background, const se2p_layout *layout, double z,
                            double radius, double motion[6])
{
    double slope[3];
    profile(background, layout, z, motion, slope);
    cross3((double[]){0, 0, radius / 2}, slope, motion + 3);
}

void se2p_background_strain(const se2p_background *background, const se2p_layout *layout,
                            const se2p_sphere *sphere, const double arm[3], double u[3])
{
    double motion[6], rigid[3], slope[3];
    se2p_background_motion(background, layout, sphere->centre[2], sphere->radius, motion);
    rigid_velocity(motion, arm, rigid);
    profile(background, layout, sphere->centre[2] + sphere->radius * arm[2], u, slope);
    for (size_t d = 0; d < 3; d++)
        u[d] -= rigid[d];
}
