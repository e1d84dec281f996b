#include "kernels/interaction.h"

#include "support/invariant.h"

static void add_term(se2p_interaction *interaction, se2p_term term, unsigned *radial)
{
    interaction->term[interaction->term_count] = term;
    interaction->first_component[interaction->term_count++] = interaction->components;
    interaction->components += se2p_term_components(term);
    SE2P_INVARIANT(interaction->components <= SE2P_MAX_ALL_COMPONENTS);
    *radial |= se2p_term_radial(term, interaction->kernel->near_flow);
}

static void list_radial(se2p_interaction *interaction, unsigned bits)
{
    for (se2p_radial_id id = 0; id < SE2P_RADIAL_COUNT; id++)
        if (bits >> id & 1) {
            interaction->place[id] = interaction->radial_count;
            interaction->radial[interaction->radial_count++] = id;
        }
}

/* Gives the radial functions that they read. */
static unsigned add_terms(se2p_interaction *interaction)
{
    const se2p_kernel *kernel = interaction->kernel;
    unsigned radial = 0;
    if (kernel->near_flow == SE2P_WITH_SPIN) {
        add_term(interaction, SE2P_SPINNING_TERM, &radial);
        if (interaction->mirrored)
            add_term(interaction, SE2P_WALL_SPHERE_TERM, &radial);
        return radial;
    }
    if (interaction->mirrored && kernel->near_flow == SE2P_VELOCITY_ONLY &&
        kernel->source_count == 1 && kernel->source[0]->term == SE2P_FORCE_TERM) {
        add_term(interaction, kernel->spheres ? SE2P_SPHERE_IMAGE_TERM : SE2P_FORCE_IMAGE_TERM,
                 &radial);
        return radial;
    }
    se2p_term potential = SE2P_DIPOLE_TERM;
    for (int i = 0; i < kernel->source_count; i++) {
        add_term(interaction, kernel->source[i]->term, &radial);
        if (kernel->source[i]->potential > potential)
            potential = kernel->source[i]->potential;
    }
    if (interaction->mirrored)
        add_term(interaction, potential, &radial);
    return radial;
}

se2p_interaction se2p_make_interaction(const se2p_kernel *kernel, bool mirrored)
{
    se2p_interaction interaction = {.kernel = kernel, .mirrored = mirrored};
    const unsigned radial = add_terms(&interaction);
    const unsigned joint = radial & SE2P_BIT(P0) ? radial & SE2P_SPHERE_BITS : 0;
    list_radial(&interaction, joint);
    interaction.joint_radials = interaction.radial_count;
    list_radial(&interaction, radial & ~joint);
    interaction.fitted = radial & (SE2P_BIT(FITTED_RADIALS) - 1);
    if (kernel->near_flow == SE2P_WITH_SPIN || se2p_radii_vary(kernel))
        interaction.fitted |= SE2P_BIT(G1) | SE2P_BIT(G2);
    return interaction;
}

/* [begin wall-potential] */
/* A mirrored monopole at the height y has phi = 2 (fz + y f . grad + g d/dz) G. A dipole is minus
 * its derivative along the source's position, which also acts on the factor y. */
static void potential_of(const se2p_jet *image, double y, se2p_term term, double *components)
{
    double *dipole = components + 1, *matrix = components + 4;
    components[0] = 2 * image->value[2];
    for (int i = 0; i < 3; i++)
        dipole[i] = 2 * (y * image->value[i] + image->slope[i][2] - image->slope[2][i]);
    dipole[2] += 2 * image->value[SE2P_SCALAR];
    for (int i = 0; i < 3 && term == SE2P_WALL_SPHERE_TERM; i++)
        matrix[i] = 2 * image->slope[i][SE2P_SCALAR];
    for (int i = 0; i < 3 && term == SE2P_QUADRUPOLE_TERM; i++) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        matrix[i] = 2 * y * image->slope[i][i];
        matrix[3 + i] = y * (image->slope[j][k] + image->slope[k][j]);
    }
}
/* [end wall-potential] */

void se2p_interaction_components(const se2p_interaction *interaction, const double *strengths,
                                 size_t row, double height, double *components)
{
    const se2p_kernel *kernel = interaction->kernel;
    const double *given = strengths + row * kernel->strength_width;
    double mirrored[SE2P_MAX_STRENGTH_WIDTH];
    if (interaction->mirrored) {
        for (int i = 0; i < kernel->source_count; i++)
            for (int c = 0, at = kernel->source_column[i]; c < 3 * kernel->source[i]->vectors; c++)
                mirrored[at + c] = kernel->source[i]->mirror[c] * given[at + c];
        given = mirrored;
    }
    if (interaction->components > (int)kernel->strength_width) {
        const int last = interaction->term_count - 1;
        se2p_jet image;
        se2p_multipole(kernel, given, &image);
        se2p_faxen_at_source(se2p_radius(&kernel->source_radii, row), &image);
        potential_of(&image, -height, interaction->term[last],
                     components + interaction->first_component[last]);
    }
    /* A source has as many components as strengths. */
    for (int i = 0; i < kernel->source_count; i++)
        kernel->source[i]->components(given + kernel->source_column[i],
                                      components + kernel->source_column[i]);
}
