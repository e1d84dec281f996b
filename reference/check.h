/* The argument checks that both sums make. */
#ifndef REFERENCE_CHECK_H
#define REFERENCE_CHECK_H

#include "reference/message.h"

/* Checks that the kernel may be one of `count`. */
se2p_status reference_check_mixing(reference_kernel kernel, int count);

/* Checks that the system is there, and its kernels and outputs. */
se2p_status reference_check_flow(const reference_system *system);

/* Checks that, and the lattice, the walls and their combination. */
se2p_status reference_check_cell(const reference_system *system);

/* Checks that count rows of width numbers are there and finite. */
se2p_status reference_check_rows(const char *name, const double *rows, size_t count, size_t width);

/* Checks that element `index` of the positions is near enough to keep its place in the cell. */
se2p_status reference_check_coordinate(bool is_source, size_t index, double value,
                                       const double period[3]);

/* The signs of the point's distances into the fluid from each plane, or 1 if there is no plane. */
se2p_status reference_check_sides(bool is_source, size_t index, int above_wall, int under_ceiling);

/* Refuses radii unless the system has spheres. */
se2p_status reference_check_radii_allowed(const reference_system *system, bool has_radii);

/* height is the distance from the wall to the ceiling, or infinite. */
se2p_status reference_check_radius(bool is_source, size_t index, double radius,
                                   const double period[3], double height);

/* Checks the options, which may be null, and fills in the parts and the thread count. */
se2p_status reference_check_options(const reference_options *given, reference_options *options);

/* Refuses a cut-off that reaches more images than any run could sum. */
se2p_status reference_check_images(const double period[3], double rc);

#endif
