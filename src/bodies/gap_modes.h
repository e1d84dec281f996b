/* The preconditioner for close spheres.
 *
 * Equal and opposite densities on the two sides of a narrow gap hardly move the fluid. So the
 * matrix of a pair alone has a few small eigenvalues, the same that slow the iteration for all.
 * With their eigenvectors e, the approximate inverse is P = I + the sum of (1 / eigenvalue - 1) e
 * e^T. */
#ifndef SE2P_BODIES_GAP_MODES_H
#define SE2P_BODIES_GAP_MODES_H

#include "bodies/basis.h"
#include "bodies/contacts.h"

/* The most eigenvectors of one order that a contact keeps. */
enum { SE2P_GAP_MODE_RANK = 3 };

typedef struct {
    se2p_buffer counts; /* of size_t, by contact */
    se2p_buffer
        vectors; /* of float, [contacts][sectors * rank][2][modes], times their gain's root */
} se2p_gap_modes;

se2p_status se2p_gap_modes_place(se2p_gap_modes *gap_modes, const se2p_contacts *contacts,
                                 const se2p_basis *basis, int threads,
                                 const se2p_reporter *reporter);
void se2p_gap_modes_release(se2p_gap_modes *gap_modes);

/* out += (P - I) in, for amplitudes [spheres][modes]. */
void se2p_gap_modes_add(const se2p_gap_modes *gap_modes, const se2p_contacts *contacts,
                        size_t modes, const double *in, double *out);

/* block += what one contact's part of P adds to the resistance, as in se2p_contact_resistance. */
void se2p_gap_modes_resistance(const se2p_gap_modes *gap_modes, const se2p_contacts *contacts,
                               size_t index, const se2p_basis *basis, double block[12][12]);

#endif
