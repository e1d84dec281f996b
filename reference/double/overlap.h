/* The mobility of two spheres that overlap (Zuk, Wajnryb, Mizerski and Szymczak, J. Fluid Mech.
 * 741, R5, 2014), factored so that nothing cancels when one radius is far below the other. */
#ifndef REFERENCE_DOUBLE_OVERLAP_H
#define REFERENCE_DOUBLE_OVERLAP_H

/* u = slide f + slide_along (f . r) r + push t x r
 * w = turn t + turn_along (t . r) r + twist f x r */
typedef struct {
    long double slide, slide_along, push, turn, turn_along, twist;
} reference_overlap;

/* For a target of radius a >= 0 and a source of radius b > 0, at the distance r <= a + b. */
reference_overlap reference_overlap_at(long double a, long double b, long double r);

#endif
