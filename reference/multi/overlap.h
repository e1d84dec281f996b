/* The mobility of two spheres that overlap (Zuk, Wajnryb, Mizerski and Szymczak, J. Fluid Mech.
 * 741, R5, 2014). The branch is chosen, and the distances to its ends are found, in exact
 * arithmetic. */
#ifndef REFERENCE_MULTI_OVERLAP_H
#define REFERENCE_MULTI_OVERLAP_H

#include "reference/multi/pair.h"

/* For the periodic image at r, which is the pair's displacement plus `shift` lattice vectors. If
 * the spheres overlap there, adds their velocity and twice their spin to the row, and returns true.
 */
bool reference_add_overlap(const reference_pair *pair, const int shift[3], const number r[3]);

#endif
