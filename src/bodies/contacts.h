/* The narrow gaps, and for each what the modes of its two bodies miss of their exact response.
 *
 * All of it is driven by the relative motion w = Q m of the two, so a rigid motion of the whole
 * system is left alone. The resistance matrix R of the modes becomes B^T R B + Q^T L Q, where L is
 * the missed resistance, and B adds to the pair's motion the rigid motion by which the modes
 * misjudge its drift. Motions and loads are in the unit sphere's terms of system.h. */
#ifndef SE2P_BODIES_CONTACTS_H
#define SE2P_BODIES_CONTACTS_H

#include "bodies/background.h"
#include "bodies/coaxial.h"
#include "support/progress.h"

/* About a contact's axis, motions split into the order 0, and the order 1 along two tangents. */
enum { SE2P_SECTORS = 3 };

typedef struct {
    size_t ends;      /* 2, or 1 at a wall */
    size_t sphere[2]; /* the smaller first; they are the same for a sphere and its image */
    double radius[2];
    se2p_pair pair;
    double frame[SE2P_SECTORS][3]; /* the axis, from the first sphere, and two tangents */
    se2p_pair_response missed[SE2P_PAIR_ORDERS];
    double relative[6][12]; /* Q, by sector; the columns are the motions of both ends */
    double shift[12][6];    /* B - I = shift Q */
    double ambient[6];      /* the background flow's own w */
} se2p_contact;

typedef struct {
    size_t count;
    se2p_buffer list;
} se2p_contacts;

static inline se2p_contact *se2p_contact_at(const se2p_contacts *contacts, size_t index)
{
    return (se2p_contact *)contacts->list.data + index;
}

/* The gaps narrower than `reach` radii of the larger sphere, or up to 1.5 times that if the other
 * is smaller. */
size_t se2p_count_contacts(const se2p_layout *layout, double reach);

/* Lists them, for spheres that have the modes up to the degree. */
se2p_status se2p_contacts_place(se2p_contacts *contacts, const se2p_layout *layout, double reach,
                                int degree, int threads, const se2p_reporter *reporter);

void se2p_contacts_set_background(se2p_contacts *contacts, const se2p_layout *layout,
                                  const se2p_background *background);

/* In these three, motions are [spheres][6], relative to the background flow. `ambient` says whether
 * that flow's own relative motion counts; without it they are linear. */

/* surface += (B - I) motions. */
void se2p_contacts_shift(const se2p_contacts *contacts, const double *motions, bool ambient,
                         double *surface);

/* loads += (B - I)^T resolved + Q^T L Q motions, where `resolved` are the loads of the modes. */
void se2p_contacts_load(const se2p_contacts *contacts, const double *motions, bool ambient,
                        const double *resolved, double *loads);

/* moments, [spheres][3][3], += the missed first moments of force, over 8 pi mu a^2. */
void se2p_contacts_moment(const se2p_contacts *contacts, const double *motions, double *moments);

/* block = Q^T L Q, which takes motions to radii times loads, and is symmetric. */
void se2p_contact_resistance(const se2p_contact *contact, double block[12][12]);

#endif
