/* The near field of one source, with the table of terms written out for speed, in the floating type
 * `real` that the including file defines. For a radial function F, F[n] is (1/r d/dr)^n F. */
#ifndef REFERENCE_DOUBLE_PAIR_H
#define REFERENCE_DOUBLE_PAIR_H

#include "reference/double/problem.h"

typedef struct {
    real x, y, z;
} vector;

static inline vector load(const double v[3])
{
    return (vector){v[0], v[1], v[2]};
}

static inline real dot(vector a, vector b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline vector cross(vector a, vector b)
{
    return (vector){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

/* u + factor * v */
static inline vector plus(vector u, real factor, vector v)
{
    return (vector){u.x + factor * v.x, u.y + factor * v.y, u.z + factor * v.z};
}

static inline vector scaled(real factor, vector v)
{
    return (vector){factor * v.x, factor * v.y, factor * v.z};
}

typedef struct {
    vector x, y, z; /* its rows */
} matrix;

/* m += a b */
static inline void add_outer(matrix *m, vector a, vector b)
{
    *m = (matrix){plus(m->x, a.x, b), plus(m->y, a.y, b), plus(m->z, a.z, b)};
}

/* m += diagonal * I + factor * n */
static inline void add_matrix(matrix *m, real diagonal, real factor, const matrix *n)
{
    *m = (matrix){plus(m->x, factor, n->x), plus(m->y, factor, n->y), plus(m->z, factor, n->z)};
    m->x.x += diagonal;
    m->y.y += diagonal;
    m->z.z += diagonal;
}

typedef struct {
    vector velocity, vorticity, pressure_slope;
    real pressure;
    matrix gradient;
} flow;

/* E is erfc(xi r) / r, which is B[1], and H is the near part of 1/r. */
typedef struct {
    real E[ORDERS], H[ORDERS];
} radial;

/* A source at the displacement r: its force, torque, sink dipole and stresslet, each 0 if it is not
 * summed. */
typedef struct {
    vector r, f, t, g, Dr;
    matrix D;
    real trace, rDr;
} pair;

static inline bool wants(const reference_problem *problem, reference_output output)
{
    return problem->layout.first_output[output] != ABSENT;
}

static inline void set_tensor(pair *p, matrix D)
{
    p->D = D;
    p->Dr = (vector){dot(D.x, p->r), dot(D.y, p->r), dot(D.z, p->r)};
    p->trace = D.x.x + D.y.y + D.z.z;
    p->rDr = dot(p->r, p->Dr);
}

static inline pair pair_of(const reference_problem *problem, const double *input, vector r)
{
    const int *first = problem->layout.first_input;
    pair p = {.r = r};
    if (first[REFERENCE_STOKESLET] != ABSENT)
        p.f = load(input + first[REFERENCE_STOKESLET]);
    if (first[REFERENCE_ROTLET] != ABSENT)
        p.t = load(input + first[REFERENCE_ROTLET]);
    if (first[REFERENCE_STRESSLET] != ABSENT) {
        const double *D = input + first[REFERENCE_STRESSLET];
        set_tensor(&p, (matrix){{D[0], D[3], D[4]}, {D[3], D[1], D[5]}, {D[4], D[5], D[2]}});
    }
    if (first[SINK_DIPOLE] != ABSENT)
        p.g = load(input + first[SINK_DIPOLE]);
    return p;
}

/* u = v - grad psi, with v = 2 f H + (4 D + 2 trace D) grad H + grad H x t and
 * psi = (f . grad + 2 D : grad grad) B. The pressure is -2 times that operator on H. */
static inline void add_open(const reference_problem *problem, const pair *p, const radial *F,
                            flow *sum)
{
    /* [begin reference-double-real] */
    const real *E = F->E, *H = F->H, a = dot(p->f, p->r) + 2 * p->trace, b = 2 * p->rDr;
    const vector r = p->r, w = plus(plus(cross(r, p->t), 4, p->Dr), 2 * p->trace, r);
    const real psi1 = a * E[1] + b * E[2];
    if (wants(problem, REFERENCE_VELOCITY)) {
        const vector u = plus(plus(scaled(2 * H[0] - E[0], p->f), H[1], w), -4 * E[1], p->Dr);
        sum->velocity = plus(sum->velocity, 1, plus(u, -psi1, r));
    }
    sum->pressure -= 2 * (a * H[1] + b * H[2]);
    /* [end reference-double-real] */
    if (!wants(problem, REFERENCE_VORTICITY) && !wants(problem, REFERENCE_GRADIENT))
        return;
    const vector v1 = plus(scaled(2 * H[1], p->f), H[2], w);
    sum->vorticity = plus(sum->vorticity, 1, plus(cross(r, v1), -2 * H[1], p->t));
    if (!wants(problem, REFERENCE_GRADIENT))
        return;
    const vector e = plus(scaled(-E[1], p->f), -4 * E[2], p->Dr), t = p->t;
    const matrix turn = {{0, t.z, -t.y}, {-t.z, 0, t.x}, {t.y, -t.x, 0}};
    matrix m = {0};
    add_outer(&m, plus(plus(v1, 1, e), -(a * E[2] + b * E[3]), r), r);
    add_outer(&m, r, e);
    add_matrix(&m, 2 * p->trace * H[1] - psi1, 4 * (H[1] - E[1]), &p->D);
    add_matrix(&m, 0, H[1], &turn);
    add_matrix(&sum->gradient, 0, 1, &m);
}

/* The velocity of the sink dipole and the gradient of the force's pressure: -2 grad grad H on each.
 */
static inline void add_faxen(const pair *p, const real H[ORDERS], flow *sum)
{
    const vector r = p->r;
    sum->velocity = plus(sum->velocity, -2, plus(scaled(H[1], p->g), H[2] * dot(p->g, r), r));
    sum->pressure_slope =
        plus(sum->pressure_slope, -2, plus(scaled(H[1], p->f), H[2] * dot(p->f, r), r));
}

/* u = e_z phi - z grad phi and p = -2 d_z phi, for an image at the depth h, with
 * phi = (c + d . grad + w D : grad grad) H. A stresslet has w = 4 h. A sphere has none, and the
 * symmetric part of 4 g e_z takes the place of w D. */
static inline void add_wall_correction(const reference_problem *problem, pair *p, real h,
                                       const real H[ORDERS], flow *sum)
{
    const vector r = p->r, g = p->g, e_z = {0, 0, 1};
    const vector d = plus(scaled(2 * h, p->f), -2, (vector){p->t.y, -p->t.x, 2 * p->trace});
    const bool is_sphere = reference_sums_spheres(&problem->layout);
    if (is_sphere)
        set_tensor(p, (matrix){{0, 0, g.x}, {0, 0, g.y}, {g.x, g.y, 2 * g.z}});
    const real w = is_sphere ? 2 : 4 * h;
    const real z = r.z - h, c = -2 * p->f.z, a = dot(d, r) + w * p->trace, b = w * p->rDr;
    const real phi = c * H[0] + a * H[1] + b * H[2], phi1 = c * H[1] + a * H[2] + b * H[3];
    const vector slope = plus(plus(scaled(phi1, r), H[1], d), 2 * w * H[2], p->Dr);
    sum->velocity = plus(sum->velocity, 1, plus((vector){0, 0, phi}, -z, slope));
    sum->pressure -= 2 * slope.z;
    sum->vorticity = plus(sum->vorticity, 2, (vector){slope.y, -slope.x, 0});
    if (!is_sphere && !wants(problem, REFERENCE_GRADIENT))
        return;
    const vector e = plus(scaled(H[2], d), 2 * w * H[3], p->Dr);
    matrix m = {0}; /* grad grad phi */
    add_outer(&m, plus(e, c * H[2] + a * H[3] + b * H[4], r), r);
    add_outer(&m, r, e);
    add_matrix(&m, phi1, 2 * w * H[2], &p->D);
    sum->pressure_slope = plus(sum->pressure_slope, -2, m.z);
    add_matrix(&sum->gradient, 0, -z, &m);
    add_outer(&sum->gradient, e_z, (vector){slope.x, slope.y, 0});
    add_outer(&sum->gradient, (vector){-slope.x, -slope.y, 0}, e_z);
}

static inline void add_pair(const reference_problem *problem, const reference_point *source,
                            vector r, const radial *F, flow *sum)
{
    pair p = pair_of(problem, source->input, r);
    add_open(problem, &p, F, sum);
    if (reference_sums_spheres(&problem->layout))
        add_faxen(&p, F->H, sum);
    if (problem->green == GREEN_WALL)
        add_wall_correction(problem, &p, (real)-source->z, F->H, sum);
}

static inline void add_vector(vector v, long double *sum)
{
    sum[0] += v.x;
    sum[1] += v.y;
    sum[2] += v.z;
}

/* Adds the outputs that are asked for to a row of the result. */
static inline void add_to_row(const reference_problem *problem, const flow *sum, long double *row)
{
    const int *first = problem->layout.first_output;
    if (wants(problem, REFERENCE_VELOCITY))
        add_vector(sum->velocity, row + first[REFERENCE_VELOCITY]);
    if (wants(problem, REFERENCE_PRESSURE))
        row[first[REFERENCE_PRESSURE]] += sum->pressure;
    if (wants(problem, REFERENCE_GRADIENT)) {
        add_vector(sum->gradient.x, row + first[REFERENCE_GRADIENT]);
        add_vector(sum->gradient.y, row + first[REFERENCE_GRADIENT] + 3);
        add_vector(sum->gradient.z, row + first[REFERENCE_GRADIENT] + 6);
    }
    if (wants(problem, REFERENCE_VORTICITY))
        add_vector(sum->vorticity, row + first[REFERENCE_VORTICITY]);
    if (reference_sums_spheres(&problem->layout))
        add_vector(sum->pressure_slope, row + first[PRESSURE_SLOPE]);
}

#endif
