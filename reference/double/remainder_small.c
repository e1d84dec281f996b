/* The remainder's short waves, whose terms are small, in double. */
typedef double real;
#include "reference/double/remainder_modes.h"

void reference_add_small_block(const reference_remainder *sum, reference_block block,
                               long double *u)
{
    add_block(sum, block, u);
}
