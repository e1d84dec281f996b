/* The k-space and k = 0 parts. The far parts of H and B have the transforms 4 pi g / K^2 and
 * -8 pi g / K^4, with g = (1 + K^2 / 4 xi^2) exp(-K^2 / 4 xi^2). */
#ifndef REFERENCE_MULTI_FOURIER_H
#define REFERENCE_MULTI_FOURIER_H

#include "reference/multi/pair.h"

void reference_pair_fourier(const reference_pair *pair);
void reference_pair_zero(const reference_pair *pair);

/* The k = 0 part with three periods. A uniform force balances the source, and adds 8 pi f / V to
 * each Laplacian in Faxen's laws. Points get nothing. */
void reference_pair_mean_force(const reference_pair *pair);

/* How many numbers reference_pair_fourier keeps on the stack for its tables. */
size_t reference_fourier_room(const reference_pass *pass);

#endif
