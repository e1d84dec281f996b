#include "bodies/contacts.h"

#include "bodies/lubrication.h"
#include "bodies/vectors.h"
#include "support/error.h"
#include "support/threads.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A small sphere samples its neighbour's flow at one spot, and so needs it resolved farther out. */
#define REACH_FOR_SMALL 1.5

typedef struct {
    const se2p_layout *layout;
    double reach;
    size_t larger, count, capacity;
    se2p_contact *list;
} contact_search;

static void add_contact(contact_search *search, const se2p_contact *contact)
{
    if (search->count < search->capacity)
        search->list[search->count] = *contact;
    search->count++;
}

/* Each pair is met from both ends, and a sphere meets its images in opposite twos. Those are
 * told apart by y first, since a skew can leave only rounding in x. */
static bool comes_first(const se2p_layout *layout, size_t index, size_t other,
                        const double offset[3])
{
    const double radius = se2p_layout_sphere(layout, index)->radius;
    const double other_radius = se2p_layout_sphere(layout, other)->radius;
    if (radius != other_radius)
        return radius < other_radius;
    if (index != other)
        return index < other;
    return (offset[1] != 0 ? offset[1] : offset[0] != 0 ? offset[0] : offset[2]) > 0;
}

static void consider_sphere(size_t index, const double offset[3], void *context)
{
    contact_search *search = context;
    const double a = se2p_layout_sphere(search->layout, index)->radius;
    const double b = se2p_layout_sphere(search->layout, search->larger)->radius;
    const double distance = hypot(hypot(offset[0], offset[1]), offset[2]), gap = distance - (a + b);
    const double reach = search->reach * (a + REACH_FOR_SMALL * (b - a));
    if (gap < reach && comes_first(search->layout, index, search->larger, offset))
        add_contact(search, &(se2p_contact){.ends = 2,
                                            .sphere = {index, search->larger},
                                            .radius = {a, b},
                                            .pair = {fmax(gap / a, SE2P_NARROWEST_GAP), a / b},
                                            .frame = {{offset[0] / distance, offset[1] / distance,
                                                       offset[2] / distance}}});
}

/* Counts them all, and lists those that fit. */
static size_t find_contacts(const se2p_layout *layout, double reach, size_t capacity,
                            se2p_contact *list)
{
    se2p_named_wall walls[SE2P_MAX_WALLS];
    const size_t wall_count = se2p_layout_walls(layout, walls);
    contact_search search = {.layout = layout, .reach = reach, .capacity = capacity, .list = list};
    for (; search.larger < layout->count; search.larger++) {
        const se2p_sphere *sphere = se2p_layout_sphere(layout, search.larger);
        for (size_t w = 0; w < wall_count; w++) {
            const double gap = se2p_wall_gap(&walls[w], sphere) / sphere->radius;
            if (gap < reach)
                add_contact(&search, &(se2p_contact){.ends = 1,
                                                     .sphere = {search.larger},
                                                     .radius = {sphere->radius},
                                                     .pair = {fmax(gap, SE2P_NARROWEST_GAP), 0},
                                                     .frame = {{0, 0, -walls[w].side}}});
        }
        se2p_layout_visit(layout, sphere->centre, (2 + REACH_FOR_SMALL * reach) * sphere->radius,
                          consider_sphere, &search);
    }
    return search.count;
}

size_t se2p_count_contacts(const se2p_layout *layout, double reach)
{
    return find_contacts(layout, reach, 0, NULL);
}

static void complete_frame(double frame[SE2P_SECTORS][3])
{
    const bool steep = fabs(frame[0][2]) > 0.5;
    cross3((double[]){0, steep, !steep}, frame[0], frame[1]);
    const double length = sqrt(dot3(frame[1], frame[1]));
    for (size_t d = 0; d < 3; d++)
        frame[1][d] /= length;
    cross3(frame[0], frame[1], frame[2]);
}

/* The two components that coaxial.h takes from the motion of one end, as unit vectors. */
static void find_components(const se2p_contact *contact, size_t sector, size_t end,
                            double components[2][6])
{
    const double facing = end == 0 ? 1 : -1;
    double across[3];
    cross3(contact->frame[0], contact->frame[sector], across);
    memset(components, 0, 2 * sizeof *components);
    for (size_t d = 0; d < 3; d++) {
        components[0][d] = (sector == 0 ? facing : 1) * contact->frame[sector][d];
        components[1][3 + d] = sector == 0 ? -contact->frame[0][d] : -facing * across[d];
    }
}

static void fill_sector(se2p_contact *contact, size_t sector)
{
    const int order = sector > 0;
    double own[2][6], other[2][6], carry[2][2];
    find_components(contact, sector, 0, own);
    find_components(contact, sector, 1, other);
    se2p_pair_carry(contact->pair, order, carry);
    for (size_t i = 0; i < 2; i++) {
        memcpy(contact->relative[2 * sector + i], own[i], sizeof own[i]);
        for (size_t j = 0; contact->ends == 2 && j < 2; j++)
            for (size_t k = 0; k < 6; k++) {
                const double excess_drift = -contact->missed[order].drift[j][i];
                contact->relative[2 * sector + i][6 + k] -= carry[i][j] * other[j][k];
                contact->shift[k][2 * sector + i] +=
                    (own[0][k] * carry[0][j] + own[1][k] * carry[1][j]) * excess_drift;
                contact->shift[6 + k][2 * sector + i] += other[j][k] * excess_drift;
            }
    }
}

se2p_status se2p_contacts_place(se2p_contacts *contacts, const se2p_layout *layout, double reach,
                                int degree, int threads, const se2p_reporter *reporter)
{
    const size_t work_size = se2p_lubrication_work_size(degree);
    contacts->count = se2p_count_contacts(layout, reach);
    SE2P_TRY(se2p_buffer_reserve(&contacts->list, contacts->count, sizeof(se2p_contact)));
    find_contacts(layout, reach, contacts->count, contacts->list.data);
    double *work = se2p_allocate((size_t)threads, work_size * sizeof *work);
    if (!work)
        return SE2P_ERROR_MEMORY;
    SE2P_PARALLEL_FOR(threads, dynamic, 16)
    for (size_t c = 0; c < contacts->count; c++) {
        if (se2p_cancelled(reporter))
            continue;
        se2p_contact *contact = se2p_contact_at(contacts, c);
        complete_frame(contact->frame);
        for (int order = 0; order < SE2P_PAIR_ORDERS; order++)
            contact->missed[order] = se2p_missed_response(
                contact->pair, order, degree, work + (size_t)se2p_thread_number() * work_size);
        for (size_t sector = 0; sector < SE2P_SECTORS; sector++)
            fill_sector(contact, sector);
    }
    free(work);
    return se2p_check_cancelled(reporter);
}

/* w += the part of Q m that comes from one end. */
static void add_relative(const se2p_contact *contact, size_t end, const double motion[6],
                         double w[6])
{
    for (size_t i = 0; i < 6; i++)
        for (size_t k = 0; k < 6; k++)
            w[i] += contact->relative[i][6 * end + k] * motion[k];
}

/* The second end may be an image, which a shear carries along at another speed. */
void se2p_contacts_set_background(se2p_contacts *contacts, const se2p_layout *layout,
                                  const se2p_background *background)
{
    for (size_t c = 0; c < contacts->count; c++) {
        se2p_contact *contact = se2p_contact_at(contacts, c);
        const double z = se2p_layout_sphere(layout, contact->sphere[0])->centre[2];
        const double distance = contact->radius[0] * (1 + contact->pair.gap) + contact->radius[1];
        memset(contact->ambient, 0, sizeof contact->ambient);
        for (size_t end = 0; end < contact->ends; end++) {
            double motion[6];
            se2p_background_motion(background, layout,
                                   z + (double)end * distance * contact->frame[0][2],
                                   contact->radius[end], motion);
            add_relative(contact, end, motion, contact->ambient);
        }
    }
}

static void find_relative(const se2p_contact *contact, const double *motions, bool ambient,
                          double w[6])
{
    for (size_t i = 0; i < 6; i++)
        w[i] = ambient ? contact->ambient[i] : 0;
    for (size_t end = 0; end < contact->ends; end++)
        add_relative(contact, end, motions + 6 * contact->sphere[end], w);
}

void se2p_contacts_shift(const se2p_contacts *contacts, const double *motions, bool ambient,
                         double *surface)
{
    for (size_t c = 0; c < contacts->count; c++) {
        const se2p_contact *contact = se2p_contact_at(contacts, c);
        double w[6];
        find_relative(contact, motions, ambient, w);
        for (size_t k = 0; k < 6 * contact->ends; k++)
            for (size_t i = 0; i < 6; i++)
                surface[6 * contact->sphere[k / 6] + k % 6] += contact->shift[k][i] * w[i];
    }
}

/* Component i of L w. */
static double missed_load(const se2p_contact *contact, size_t i, const double w[6])
{
    const double *row = contact->missed[i >= 2].resistance[i % 2], *sector = w + i - i % 2;
    return contact->radius[0] * (row[0] * sector[0] + row[1] * sector[1]);
}

/* [begin contact-load] */
void se2p_contacts_load(const se2p_contacts *contacts, const double *motions, bool ambient,
                        const double *resolved, double *loads)
{
    for (size_t c = 0; c < contacts->count; c++) {
        const se2p_contact *contact = se2p_contact_at(contacts, c);
        double w[6];
        find_relative(contact, motions, ambient, w);
        for (size_t i = 0; i < 6; i++) {
            double between = missed_load(contact, i, w);
            for (size_t k = 0; k < 6 * contact->ends; k++)
                between += contact->shift[k][i] * contact->radius[k / 6] *
                           resolved[6 * contact->sphere[k / 6] + k % 6];
            for (size_t k = 0; k < 6 * contact->ends; k++)
                loads[6 * contact->sphere[k / 6] + k % 6] +=
                    contact->relative[i][k] * between / contact->radius[k / 6];
        }
    }
}
/* [end contact-load] */

/* Entry k of the unit rate of strain of coaxial.h. */
static double unit_strain(const se2p_contact *contact, size_t sector, size_t end, size_t k)
{
    const double *axis = contact->frame[0], *tangent = contact->frame[sector];
    const size_t i = k / 3, j = k % 3;
    if (sector == 0)
        return (3 * axis[i] * axis[j] - (i == j)) / sqrt(6);
    return (end == 0 ? 1 : -1) * (axis[i] * tangent[j] + tangent[i] * axis[j]) / M_SQRT2;
}

void se2p_contacts_moment(const se2p_contacts *contacts, const double *motions, double *moments)
{
    for (size_t c = 0; c < contacts->count; c++) {
        const se2p_contact *contact = se2p_contact_at(contacts, c);
        double w[6];
        find_relative(contact, motions, true, w);
        for (size_t end = 0; end < contact->ends; end++)
            for (size_t sector = 0; sector < SE2P_SECTORS; sector++) {
                const double *row = contact->missed[sector > 0].moment[end];
                const double size = (row[0] * w[2 * sector] + row[1] * w[2 * sector + 1]) *
                                    contact->radius[0] / contact->radius[end];
                for (size_t k = 0; k < 9; k++)
                    moments[9 * contact->sphere[end] + k] +=
                        size * unit_strain(contact, sector, end, k);
            }
    }
}

void se2p_contact_resistance(const se2p_contact *contact, double block[12][12])
{
    memset(block, 0, 12 * sizeof *block);
    for (size_t j = 0; j < 12; j++) {
        double w[6];
        for (size_t i = 0; i < 6; i++)
            w[i] = contact->relative[i][j];
        for (size_t i = 0; i < 6; i++)
            for (size_t k = 0; k < 12; k++)
                block[j][k] += contact->relative[i][k] * missed_load(contact, i, w);
    }
}
