#include "bodies/close.h"

#include "bodies/modes.h"
#include "bodies/weights.h"
#include "support/error.h"
#include "support/threads.h"

#include <gsl/gsl_cblas.h>
#include <string.h>

/* In mesh spacings. At the first gap the surface rule errs by about 4e-3, and at the second the
 * modes miss about 1e-4 of the response. */
#define NARROW_GAP 1.0
#define CONTACT_REACH 2.4

/* The network's solve: in the preconditioner, where a step gains far less than this, and for the
 * first guess, which must remove loads of the order of 1 / gap. */
#define NETWORK_TOL 0.02
#define GUESS_TOL 1e-6

bool se2p_has_narrow_gap(const se2p_layout *layout, size_t point_count)
{
    return se2p_count_contacts(layout, NARROW_GAP * se2p_mesh_spacing(point_count)) > 0;
}

static double contact_reach(size_t point_count)
{
    return CONTACT_REACH * se2p_mesh_spacing(point_count);
}

double se2p_close_bytes(const se2p_layout *layout, size_t point_count)
{
    const size_t modes = SE2P_MODE_KINDS * SE2P_HARMONIC_COUNT(se2p_basis_degree(point_count));
    const size_t contact = sizeof(se2p_contact) + sizeof(double[12][12]) +
                           sizeof(float[SE2P_SECTORS][SE2P_GAP_MODE_RANK][2]) * modes;
    return se2p_basis_bytes(point_count) +
           (double)contact * (double)se2p_count_contacts(layout, contact_reach(point_count));
}

se2p_status se2p_close_place(se2p_close *close, se2p_system *system, const se2p_layout *layout,
                             size_t point_count)
{
    se2p_basis *basis = &close->basis;
    const int threads = system->threads;
    const se2p_reporter *reporter = &system->reporter;
    close->system = system;
    if (basis->mesh.point_count != point_count) {
        se2p_basis_release(basis);
        SE2P_TRY(se2p_basis_create(basis, point_count, threads, reporter));
    }
    SE2P_TRY(se2p_system_lay_points(system, layout, &basis->mesh, basis->depth, 0));
    SE2P_TRY(se2p_buffer_reserve(&close->velocities, system->size, sizeof(double)));
    SE2P_TRY(se2p_buffer_reserve(&close->amplitudes, system->count, basis->modes * sizeof(double)));
    SE2P_TRY(se2p_buffer_reserve(&close->rigid, system->count, 6 * sizeof(double)));
    SE2P_TRY(se2p_contacts_place(&close->contacts, layout, contact_reach(point_count),
                                 basis->degree, threads, reporter));
    SE2P_TRY(se2p_gap_modes_place(&close->gap_modes, &close->contacts, basis, threads, reporter));
    return se2p_network_place(&close->network, layout, basis, &close->contacts, &close->gap_modes);
}

void se2p_close_release(se2p_close *close)
{
    se2p_basis_release(&close->basis);
    se2p_buffer_release(&close->contacts.list);
    se2p_gap_modes_release(&close->gap_modes);
    se2p_network_release(&close->network);
    se2p_buffer_release(&close->velocities);
    se2p_buffer_release(&close->amplitudes);
    se2p_buffer_release(&close->rigid);
}

size_t se2p_close_amplitude_count(const se2p_close *close)
{
    return close->system->count * close->basis.modes;
}

size_t se2p_close_size(const se2p_close *close)
{
    return se2p_close_amplitude_count(close) +
           (close->system->mobility ? 6 * close->system->count : 0);
}

/* v += scale K motions. */
static void add_rigid(const se2p_close *close, double scale, const double *motions, double *v)
{
    const int modes = (int)close->basis.modes;
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, (int)close->system->count, modes, 6,
                scale, motions, 6, close->basis.rigid, modes, 1, v, modes);
}

/* loads = K^T v. */
static void resolved_loads(const se2p_close *close, const double *v, double *loads)
{
    const int modes = (int)close->basis.modes;
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, (int)close->system->count, 6, modes, 1, v,
                modes, close->basis.rigid, modes, 0, loads, 6);
}

/* v += scale K B motions. */
static void add_surface_motion(se2p_close *close, double scale, const double *motions, bool ambient,
                               double *v)
{
    double *surface = close->rigid.data;
    memcpy(surface, motions, 6 * close->system->count * sizeof *surface);
    se2p_contacts_shift(&close->contacts, motions, ambient, surface);
    add_rigid(close, scale, surface, v);
}

static void find_loads(se2p_close *close, const double *v, const double *motions, bool ambient,
                       double *loads)
{
    double *resolved = close->rigid.data;
    resolved_loads(close, v, resolved);
    memcpy(loads, resolved, 6 * close->system->count * sizeof *loads);
    se2p_contacts_load(&close->contacts, motions, ambient, resolved, loads);
}

static void find_strengths(se2p_close *close, const double *v)
{
    const se2p_system *system = close->system;
    const size_t field = 3 * close->basis.mesh.point_count;
    const double *radii = system->radii.data;
    SE2P_PARALLEL_FOR(system->count > 1 ? system->threads : 1, static)
    for (size_t s = 0; s < system->count; s++)
        se2p_basis_forces(&close->basis, radii[s], v + s * close->basis.modes,
                          (double *)system->strengths.data + s * field);
}

/* Tests the velocities of all spheres, as se2p_basis_test does for one. */
static void test_velocities(const se2p_close *close, const double *own, double *tested)
{
    const size_t field = 3 * close->basis.mesh.point_count, modes = close->basis.modes;
    const double *u = close->velocities.data;
    SE2P_PARALLEL_FOR(close->system->count > 1 ? close->system->threads : 1, static)
    for (size_t s = 0; s < close->system->count; s++)
        se2p_basis_test(&close->basis, u + s * field, own ? own + s * modes : NULL,
                        tested + s * modes);
}

void se2p_close_right_side(se2p_close *close, const se2p_layout *layout,
                           const se2p_background *background, const double *given,
                           double *right_side)
{
    const se2p_system *system = close->system;
    const size_t count = se2p_close_amplitude_count(close);
    memset(close->velocities.data, 0, system->size * sizeof(double));
    se2p_system_add_strain(system, layout, background, -1, close->velocities.data);
    test_velocities(close, NULL, right_side);
    se2p_contacts_set_background(&close->contacts, layout, background);
    if (!system->mobility) {
        add_surface_motion(close, 1, given, true, right_side);
        return;
    }
    double *zero = close->amplitudes.data, *loads = right_side + count;
    memset(zero, 0, count * sizeof *zero);
    add_surface_motion(close, 1, zero, true, right_side);
    find_loads(close, zero, zero, true, loads);
    for (size_t i = 0; i < 6 * system->count; i++)
        loads[i] = given[i] - loads[i];
}

se2p_status se2p_close_apply(void *context, const double *in, double *out)
{
    se2p_close *close = context;
    const se2p_system *system = close->system;
    const size_t count = se2p_close_amplitude_count(close);
    find_strengths(close, in);
    SE2P_TRY(se2p_system_sum(system, close->velocities.data));
    test_velocities(close, in, out);
    if (system->mobility) {
        add_surface_motion(close, -1, in + count, false, out);
        find_loads(close, in, in + count, false, out + count);
    }
    return SE2P_OK;
}

/* out = P in. */
static void invert_pairs(const se2p_close *close, const double *in, double *out)
{
    memcpy(out, in, se2p_close_amplitude_count(close) * sizeof *out);
    se2p_gap_modes_add(&close->gap_modes, &close->contacts, close->basis.modes, in, out);
}

/* Solves the equations with P^-1 for the flow and I for B, by eliminating v. */
static void solve_locally(se2p_close *close, double tol, const double *in, double *out)
{
    const size_t count = se2p_close_amplitude_count(close);
    double *loads = close->rigid.data, *slip = close->amplitudes.data;
    invert_pairs(close, in, out);
    resolved_loads(close, out, loads);
    for (size_t i = 0; i < 6 * close->system->count; i++)
        loads[i] = in[count + i] - loads[i];
    se2p_network_solve(&close->network, &close->contacts, tol, loads, out + count);
    memcpy(slip, in, count * sizeof *slip);
    add_rigid(close, 1, out + count, slip);
    invert_pairs(close, slip, out);
}

se2p_status se2p_close_precondition(void *context, const double *in, double *out)
{
    se2p_close *close = context;
    if (close->system->mobility) {
        solve_locally(close, NETWORK_TOL, in, out);
        return SE2P_OK;
    }
    invert_pairs(close, in, out);
    return close->coarse ? se2p_coarse_correct_modes(close->coarse, close->basis.modes, in, out)
                         : SE2P_OK;
}

void se2p_close_guess(se2p_close *close, const double *right_side, double *guess)
{
    solve_locally(close, GUESS_TOL, right_side, guess);
}

void se2p_close_finish(se2p_close *close, const double *solution, const double *given,
                       double *found)
{
    find_strengths(close, solution);
    if (close->system->mobility)
        memcpy(found, solution + se2p_close_amplitude_count(close),
               6 * close->system->count * sizeof *found);
    else
        find_loads(close, solution, given, true, found);
}
