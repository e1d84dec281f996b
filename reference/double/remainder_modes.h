/* The modes of a channel's remainder, in the floating type `real` that the including file defines.
 *
 * With s = k (z - H/2), and primes for d/ds, a Stokes flow with the wave vector k has u_z = w,
 * the velocity i w' along k, the velocity v across k, and the pressure k P with P = w^(3) - w'.
 * There are four w and two v. By reciprocity, a source drives each in proportion to its own
 * operator applied to these flows. The four w are chosen to stay independent as k H tends to 0. */
#ifndef REFERENCE_DOUBLE_REMAINDER_MODES_H
#define REFERENCE_DOUBLE_REMAINDER_MODES_H

#include "reference/double/remainder_block.h"

#include <tgmath.h>

/* The w are cosh s and s sinh s, which are even, and sinh s and s cosh s - sinh s. The v are the
 * first of each parity. */
enum { EVEN, ODD, PARITIES };

/* What a flow needs of its w: w, w', w'', P and P'. */
enum { W0, W1, W2, P0, P1, PROFILES };

/* Below |s| = 1, this many terms give s cosh s - sinh s to 1e-22. */
enum { CUBIC_TERMS = 11 };

typedef struct {
    real re, im;
} amplitude;

typedef struct {
    real k, kx, ky, along_x, along_y; /* the last two are k's direction */
    real edge;                        /* s on the ceiling */
    amplitude w[PARITIES][2], v[PARITIES];
} mode;

typedef struct {
    real of[PARITIES][2][PROFILES];
} basis;

/* By component of the Green's function and by the axis of a derivative. */
typedef struct {
    real of[PRESSURE + 1][NONE + 1];
} jet;

/* a + factor * b */
static inline amplitude shifted(amplitude a, real factor, amplitude b)
{
    return (amplitude){a.re + factor * b.re, a.im + factor * b.im};
}

static inline amplitude mixed(real p, amplitude a, real q, amplitude b)
{
    return shifted((amplitude){p * a.re, p * a.im}, q, b);
}

static inline amplitude product(amplitude a, amplitude b)
{
    return (amplitude){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

static inline basis basis_at(const mode *wave, real s)
{
    const real growth = exp(s), decay = 1 / growth, C = (growth + decay) / 2;
    real S = (growth - decay) / 2, T = s * C - S;
    if (wave->edge < 1) {
        real series = 0;
        for (int n = CUBIC_TERMS; n > 0; n--)
            series = 1 + s * s / (2 * n * (2 * n + 3)) * series;
        T = s * s * s / 3 * series;
        S = s * C - T;
    }
    const real sS = s * S, slope = S + s * C;
    return (basis){{[EVEN] = {{C, S, C, 0, 0}, {sS, slope, 2 * C + sS, 2 * S, 2 * C}},
                    [ODD] = {{S, C, S, 0, 0}, {T, sS, slope, 2 * C, 2 * S}}}};
}

/* phase[i] = exp(i k . x) for the block's modes */
static inline void fill_phases(const reference_phase *point, reference_block block,
                               amplitude phase[BLOCK_MODES])
{
    long double complex value = reference_turn((uint64_t)block.m * point->fraction[0] +
                                               (uint64_t)block.first_n * point->fraction[1]);
    for (int i = 0; i < block.count; i++) {
        phase[i] = (amplitude){(real)creall(value), (real)cimagl(value)};
        value *= point->step;
    }
}

/* Adds to the mode's amplitudes a source's weights, applied to the conjugate of each flow. */
static inline void add_source(mode *wave, const jet *weight, real height, amplitude phase)
{
    amplitude value[PRESSURE + 1];
    real rise[PRESSURE + 1]; /* the weight of d/ds */
#pragma GCC unroll 4
    for (int c = X; c <= PRESSURE; c++) {
        const real *of = weight->of[c];
        value[c] = (amplitude){of[NONE], -wave->kx * of[X] - wave->ky * of[Y]};
        rise[c] = wave->k * of[Z];
    }
    const real ex = wave->along_x, ey = wave->along_y, k = wave->k;
    const amplitude along = mixed(ex, value[X], ey, value[Y]), turn = {phase.re, -phase.im};
    const amplitude across = product(turn, mixed(ex, value[Y], -ey, value[X]));
    const amplitude q[PROFILES] = {
        [W0] = product(turn, value[Z]),
        [W1] = product(turn, (amplitude){rise[Z] + along.im, -along.re}),
        [W2] = product(turn, (amplitude){0, -ex * rise[X] - ey * rise[Y]}),
        [P0] = product(turn, (amplitude){k * value[PRESSURE].re, k * value[PRESSURE].im}),
        [P1] = {k * rise[PRESSURE] * turn.re, k * rise[PRESSURE] * turn.im}};
    const real shear = ex * rise[Y] - ey * rise[X];
    const basis f = basis_at(wave, k * height);
#pragma GCC unroll 2
    for (int parity = EVEN; parity <= ODD; parity++) {
        const real *first = f.of[parity][0], *second = f.of[parity][1];
        amplitude *w = wave->w[parity];
        w[0] = shifted(shifted(w[0], first[W0], shifted(q[W0], 1, q[W2])), first[W1], q[W1]);
#pragma GCC unroll 5
        for (int n = 0; n < PROFILES; n++)
            w[1] = shifted(w[1], second[n], q[n]);
        wave->v[parity] =
            shifted(shifted(wave->v[parity], first[W0], across), first[W1] * shear, turn);
    }
}

/* Turns what the sources gave into the amplitudes of the remainder. On the ceiling, the w of the
 * wall's image is -(2 pi / A k) (1 + a + b + 2 a b) exp(-a - b) and its v is -(4 pi / A k)
 * exp(-a - b), with a = k H and b = k h. Cancelling w, w' and v there gives a symmetric matrix for
 * each parity. The factor 2 stands for the mode -k. */
static inline void respond(mode *wave, real area)
{
    const real s = wave->edge, unit = 4 * (real)PI_LONG / (area * wave->k) * exp(-3 * s);
    const basis f = basis_at(wave, s);
    const real C = f.of[EVEN][0][W0], S = f.of[ODD][0][W0], T = f.of[ODD][1][W0];
    const real value = 1 + s * (3 + 4 * s), slope = -s * (1 + 4 * s);
    const real determinant[PARITIES] = {C * S + s, s * S * S - T * C};
    const real matrix[PARITIES][3] = {
        [EVEN] = {(S + s * C) * value - s * S * slope, C * slope - S * value,
                  S * (1 + 4 * s) - C * (1 - 4 * s)},
        [ODD] = {s * s * S * (1 - 4 * s) - T * (1 - s * (3 - 4 * s)),
                 s * S * (1 + 4 * s) - T * (1 - 4 * s), S * (1 - 4 * s) - C * (1 + 4 * s)}};
    for (int parity = EVEN; parity <= ODD; parity++) {
        const real *m = matrix[parity], scale = unit / determinant[parity];
        const amplitude first = wave->w[parity][0], second = wave->w[parity][1];
        wave->w[parity][0] = mixed(scale * m[0], first, scale * m[1], second);
        wave->w[parity][1] = mixed(scale * m[1], first, scale * m[2], second);
        const real across = 2 * unit / (parity == EVEN ? C : -S);
        wave->v[parity] = product(wave->v[parity], (amplitude){across, 0});
    }
}

static inline void add_at_target(const mode *wave, real height, amplitude phase, jet *flow)
{
    const real ex = wave->along_x, ey = wave->along_y, k = wave->k;
    const basis f = basis_at(wave, k * height);
    amplitude w[PROFILES], v[2];
#pragma GCC unroll 5
    for (int n = 0; n < PROFILES; n++) {
        const real even = f.of[EVEN][0][n], odd = f.of[ODD][0][n];
        const amplitude second =
            mixed(f.of[EVEN][1][n], wave->w[EVEN][1], f.of[ODD][1][n], wave->w[ODD][1]);
        w[n] =
            product(phase, shifted(shifted(second, even, wave->w[EVEN][0]), odd, wave->w[ODD][0]));
        if (n <= W1)
            v[n] = product(phase, mixed(even, wave->v[EVEN], odd, wave->v[ODD]));
    }
    const amplitude along = {-w[W1].im, w[W1].re};
    const amplitude value[PRESSURE + 1] = {mixed(ex, along, -ey, v[0]),
                                           mixed(ey, along, ex, v[0]),
                                           w[W0],
                                           {k * w[P0].re, k * w[P0].im}};
    const real rise[PRESSURE + 1] = {-ex * w[W2].im - ey * v[1].re, ex * v[1].re - ey * w[W2].im,
                                     w[W1].re, k * w[P1].re};
#pragma GCC unroll 4
    for (int c = X; c <= PRESSURE; c++) {
        flow->of[c][X] -= wave->kx * value[c].im;
        flow->of[c][Y] -= wave->ky * value[c].im;
        flow->of[c][Z] += k * rise[c];
        flow->of[c][NONE] += value[c].re;
    }
}

static inline void spread(const reference_remainder *sum, reference_block block, mode *waves)
{
    const reference_problem *problem = sum->problem;
    for (size_t n = 0; n < problem->sources.count; n++) {
        const reference_point *source = &problem->sources.point[n];
        jet weight = {0};
        for (int c = 0; c < problem->layout.inputs; c++) {
            const reference_operator *of = &sum->source_operator[c];
            for (int i = 0; i < of->count; i++)
                weight.of[of->part[i].component][of->part[i].axis] +=
                    of->part[i].factor * source->input[c];
        }
        amplitude phase[BLOCK_MODES];
        fill_phases(&sum->source_phase[n], block, phase);
        const real height = (real)(source->z - problem->wall - sum->half_height);
        for (int i = 0; i < block.count; i++)
            add_source(&waves[i], &weight, height, phase[i]);
    }
}

static inline void gather(const reference_remainder *sum, reference_block block, const mode *waves,
                          long double *u)
{
    const reference_problem *problem = sum->problem;
    for (size_t m = 0; m < problem->targets.count; m++) {
        amplitude phase[BLOCK_MODES];
        fill_phases(&sum->target_phase[m], block, phase);
        const real height = (real)(problem->targets.point[m].z - problem->wall - sum->half_height);
        jet flow = {0};
        for (int i = 0; i < block.count; i++)
            add_at_target(&waves[i], height, phase[i], &flow);
        for (int c = 0; c < problem->layout.outputs; c++, u++) {
            const reference_operator *of = &sum->target_operator[c];
            for (int i = 0; i < of->count; i++)
                *u += of->part[i].factor * flow.of[of->part[i].component][of->part[i].axis];
        }
    }
}

static inline void add_block(const reference_remainder *sum, reference_block block, long double *u)
{
    mode waves[BLOCK_MODES];
    for (int i = 0; i < block.count; i++) {
        long double exact[2];
        reference_wave_vector(sum->problem, block.m, block.first_n + i, exact);
        const real kx = (real)exact[0], ky = (real)exact[1], k = sqrt(kx * kx + ky * ky);
        waves[i] = (mode){k, kx, ky, kx / k, ky / k, .edge = k * (real)sum->half_height};
    }
    spread(sum, block, waves);
    for (int i = 0; i < block.count; i++)
        respond(&waves[i], (real)reference_area(sum->problem));
    gather(sum, block, waves, u);
}

#endif
