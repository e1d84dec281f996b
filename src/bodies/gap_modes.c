#include "bodies/gap_modes.h"

#include "bodies/modes.h"
#include "bodies/vectors.h"
#include "support/error.h"
#include "support/threads.h"

#include <gsl/gsl_linalg.h>
#include <math.h>
#include <stdlib.h>

/* Eigenvalues above this cost the iteration less than their vectors would. */
#define LARGEST_EIGENVALUE 0.6

enum { MOST_VECTORS = SE2P_SECTORS * SE2P_GAP_MODE_RANK, MOST_SIZE = 3 * SE2P_MAX_MODE_DEGREE };

static float *vector_at(const se2p_gap_modes *gap_modes, size_t modes, size_t contact, size_t k)
{
    return (float *)gap_modes->vectors.data + (contact * MOST_VECTORS + k) * 2 * modes;
}

/* Turns the amplitudes of one end, about the contact's axis, into those about z. By the addition
 * theorem the harmonic of order 0 about an axis has the values there as its coefficients, and that
 * of order 1 their slopes. The harmonics are evaluated at the first end's axis. */
static void turn(const se2p_contact *contact, size_t sector, size_t end, int degree,
                 const se2p_harmonic *harmonics, const double *amplitudes, size_t stride,
                 double scale, float *turned)
{
    double across[3];
    cross3(contact->frame[0], contact->frame[sector], across);
    for (size_t h = 0; h < SE2P_HARMONIC_COUNT(degree); h++) {
        const se2p_harmonic *harmonic = &harmonics[h];
        const int n = harmonic->degree;
        const double unit = scale * sqrt(4 * M_PI / (2 * n + 1) / (sector ? n * (n + 1) / 2 : 1));
        const double cosine =
            sector ? dot3(harmonic->gradient, contact->frame[sector]) : harmonic->value;
        const double sine = sector ? dot3(harmonic->gradient, across) : harmonic->value;
        const bool odd = (n + (sector > 0)) % 2 == 1; /* under the mirror between the ends */
        for (size_t kind = 0; kind < SE2P_MODE_KINDS; kind++) {
            const bool is_x = kind == SE2P_MODE_X;
            turned[3 * h + kind] =
                (float)((end == 1 && odd != is_x ? -unit : unit) * (is_x ? sine : cosine) *
                        amplitudes[(3 * (size_t)(n - 1) + kind) * stride]);
        }
    }
}

/* The pair's matrix is [I N; N^T I], so each singular triple (s, u, v) of N gives the eigenvalue
 * 1 - s, with the vector (u, -v) / sqrt(2). At a wall it is I - N, and the vector is u. */
static size_t find_vectors(const se2p_contact *contact, const se2p_basis *basis, double *work,
                           float *vectors)
{
    const size_t size = 3 * (size_t)basis->degree;
    se2p_harmonic harmonics[SE2P_HARMONIC_COUNT(SE2P_MAX_MODE_DEGREE)];
    se2p_evaluate_harmonics(basis->degree, contact->frame[0], harmonics);
    double singular[MOST_SIZE], scratch[MOST_SIZE];
    gsl_matrix_view u = gsl_matrix_view_array(work, size, size);
    gsl_matrix_view v = gsl_matrix_view_array(work + size * size, size, size);
    gsl_vector_view values = gsl_vector_view_array(singular, size);
    gsl_vector_view spare = gsl_vector_view_array(scratch, size);
    size_t count = 0;
    for (size_t sector = 0; sector < SE2P_SECTORS; sector++) {
        if (sector < SE2P_PAIR_ORDERS) {
            se2p_pair_coupling(contact->pair, (int)sector, basis->degree, 1, basis->degree, work);
            gsl_linalg_SV_decomp(&u.matrix, &v.matrix, &values.vector, &spare.vector);
        }
        for (size_t k = 0; k < SE2P_GAP_MODE_RANK && 1 - singular[k] < LARGEST_EIGENVALUE; k++) {
            const double scale = sqrt(singular[k] / (1 - singular[k]) / (double)contact->ends);
            for (size_t end = 0; end < contact->ends; end++)
                turn(contact, sector, end, basis->degree, harmonics, work + end * size * size + k,
                     size, end == 0 ? scale : -scale, vectors + (2 * count + end) * basis->modes);
            count++;
        }
    }
    return count;
}

se2p_status se2p_gap_modes_place(se2p_gap_modes *gap_modes, const se2p_contacts *contacts,
                                 const se2p_basis *basis, int threads,
                                 const se2p_reporter *reporter)
{
    const size_t size = 3 * (size_t)basis->degree, work_size = 2 * size * size;
    SE2P_TRY(se2p_buffer_reserve(&gap_modes->counts, contacts->count, sizeof(size_t)));
    SE2P_TRY(se2p_buffer_reserve(&gap_modes->vectors, contacts->count * MOST_VECTORS,
                                 2 * basis->modes * sizeof(float)));
    double *work = se2p_allocate((size_t)threads, work_size * sizeof *work);
    if (!work)
        return SE2P_ERROR_MEMORY;
    size_t *counts = gap_modes->counts.data;
    SE2P_PARALLEL_FOR(threads, dynamic, 16)
    for (size_t c = 0; c < contacts->count; c++)
        if (!se2p_cancelled(reporter))
            counts[c] = find_vectors(se2p_contact_at(contacts, c), basis,
                                     work + (size_t)se2p_thread_number() * work_size,
                                     vector_at(gap_modes, basis->modes, c, 0));
    free(work);
    return se2p_check_cancelled(reporter);
}

void se2p_gap_modes_release(se2p_gap_modes *gap_modes)
{
    se2p_buffer_release(&gap_modes->counts);
    se2p_buffer_release(&gap_modes->vectors);
}

/* Three sums at once, which do not wait for each other. */
static double project(size_t modes, const float *vector, const double *amplitudes)
{
    double sums[SE2P_MODE_KINDS] = {0};
    for (size_t i = 0; i < modes; i += SE2P_MODE_KINDS)
        for (size_t kind = 0; kind < SE2P_MODE_KINDS; kind++)
            sums[kind] += vector[i + kind] * amplitudes[i + kind];
    return sums[0] + sums[1] + sums[2];
}

/* The vectors have unit energy, and an amplitude has the energy of the radius times its square. */
void se2p_gap_modes_add(const se2p_gap_modes *gap_modes, const se2p_contacts *contacts,
                        size_t modes, const double *in, double *out)
{
    const size_t *counts = gap_modes->counts.data;
    for (size_t c = 0; c < contacts->count; c++) {
        const se2p_contact *contact = se2p_contact_at(contacts, c);
        const double roots[2] = {sqrt(contact->radius[0]), sqrt(contact->radius[1])};
        for (size_t k = 0; k < counts[c]; k++) {
            const float *vector = vector_at(gap_modes, modes, c, k);
            double share = 0;
            for (size_t end = 0; end < contact->ends && end < 2; end++)
                share += roots[end] *
                         project(modes, vector + end * modes, in + contact->sphere[end] * modes);
            for (size_t end = 0; end < contact->ends && end < 2; end++) {
                const double scale = share / roots[end];
                double *amplitudes = out + contact->sphere[end] * modes;
                for (size_t i = 0; i < modes; i++)
                    amplitudes[i] += scale * vector[end * modes + i];
            }
        }
    }
}

void se2p_gap_modes_resistance(const se2p_gap_modes *gap_modes, const se2p_contacts *contacts,
                               size_t index, const se2p_basis *basis, double block[12][12])
{
    const se2p_contact *contact = se2p_contact_at(contacts, index);
    const size_t modes = basis->modes;
    for (size_t k = 0; k < ((const size_t *)gap_modes->counts.data)[index]; k++) {
        const float *vector = vector_at(gap_modes, modes, index, k);
        double load[12] = {0};
        for (size_t i = 0; i < 6 * contact->ends; i++)
            load[i] = sqrt(contact->radius[i / 6]) *
                      project(modes, vector + i / 6 * modes, basis->rigid + i % 6 * modes);
        for (size_t i = 0; i < 12; i++)
            for (size_t j = 0; j < 12; j++)
                block[i][j] += load[i] * load[j];
    }
}
