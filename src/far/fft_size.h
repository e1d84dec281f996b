/* Which transform lengths are fast. Lengths are doubles, so that absurd ones can be priced and
 * refused without overflow. */
#ifndef SE2P_FAR_FFT_SIZE_H
#define SE2P_FAR_FFT_SIZE_H

enum { SE2P_MAX_LENGTHS = 208 }; /* the fast lengths that an int can hold */

/* The least fast length that is at least `wanted`. */
double se2p_fast_length(double wanted);

/* The least length with no prime factor above 7 that is at least `wanted`. */
double se2p_smooth_length(double wanted);

/* The radix of our own step that makes a transform fastest; 1 is a plain copy. */
int se2p_fft_radix(double length);

/* The work of a transform per complex point, in passes of radix 2 by FFTW's straight-line code. */
double se2p_fft_work(double length);

#endif
