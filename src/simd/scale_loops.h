/* The transform of the Green's function's far part, for a batch of columns. */
#ifndef SE2P_SIMD_SCALE_LOOPS_H
#define SE2P_SIMD_SCALE_LOOPS_H

#include "simd/simd.h"
#include "support/complex_vector.h"

/* Even and odd powers run as two chains. */
SE2P_INLINE vec screen_piece(const se2p_polynomial *piece, vec t)
{
    t -= piece->centre;
    const vec t2 = t * t;
    vec even = {0}, odd = {0};
    for (int power = piece->degree & ~1; power >= 0; power -= 2) {
        even = even * t2 + piece->c[power];
        odd = odd * t2 + piece->c[power + 1];
    }
    return even + t * odd;
}

SE2P_INLINE vec screen_value(const se2p_multiplier *multiplier, vec wave2)
{
    const double band2 = se2p_square(multiplier->band);
    const vec t = wave2 * (2 / band2) - 1;
    vec value =
        vec_keep(t > SE2P_SCREEN_JOINT, screen_piece(&multiplier->screen[SE2P_OUTER_SCREEN], t));
    if (vec_any_at_most(t, SE2P_SCREEN_JOINT))
        value += vec_keep(t <= SE2P_SCREEN_JOINT,
                          screen_piece(&multiplier->screen[SE2P_INNER_SCREEN], t));
    return vec_keep(wave2 <= band2, value);
}

/* [begin stokes-symbol] */
/* The polynomial N in the transform 8 pi N / K^4. Since G transforms to N = K^2 / 2,
 * u = K^2 f - K (K.f) + i K g K^2 / 2, and p = -i K^2 (K.f). */
SE2P_INLINE void stokes_symbol(const vec *wave, vec wave2, cvec along, const cvec *in, cvec *out)
{
    const cvec source = cvec_times_i(cvec_scale(0.5 * wave2, in[SE2P_SCALAR]));
    UNROLLED (int i = 0; i < 3; i++)
        out[i] = cvec_add(cvec_scale(wave2, in[i]), cvec_scale(wave[i], cvec_sub(source, along)));
    out[SE2P_SCALAR] = cvec_times_i(cvec_scale(-wave2, along));
}
/* [end stokes-symbol] */

/* [begin wall-symbol] */
/* The potential phi = 2 G (fz + div(y f) + dg/dz) of mirrored sources, and its flow
 * u = z grad phi - phi e_z, p = 2 dphi/dz. The heights y and z are multiplied in on the grid, where
 * they are those of the nodes; i times the window's log slope makes them those of the points. */
SE2P_INLINE void add_wall_symbol(const vec *wave, vec wave2, vec log_slope, cvec along,
                                 const cvec *in, cvec *out)
{
    const cvec vertical = cvec_scale(wave[2], cvec_add(in[SE2P_NORMAL_LINE], in[SE2P_SCALAR]));
    const cvec charge = cvec_add(cvec_add(in[2], cvec_scale(log_slope, along)),
                                 cvec_times_i(cvec_add(in[SE2P_ALONG_LINE], vertical)));
    const cvec phi = cvec_scale(wave2, charge), rise = cvec_times_i(cvec_scale(wave[2], phi));
    UNROLLED (int i = 0; i < 3; i++)
        out[i] = cvec_sub(out[i], cvec_scale(log_slope * wave[i], phi));
    out[2] = cvec_sub(out[2], phi);
    out[SE2P_SCALAR] = cvec_add(out[SE2P_SCALAR], cvec_add(rise, rise));
    out[SE2P_ALONG_LINE] = phi;
    out[SE2P_NORMAL_LINE] = rise;
}
/* [end wall-symbol] */

/* [begin scale] */
/* Mode j of columns [i, i + LANES). The factors hold 8 pi / volume and 1 / window^2. */
SE2P_INLINE void scale_modes(bool image, const se2p_column *column, size_t i, size_t j, cvec *in,
                             cvec *out)
{
    const vec wave[3] = {vec_load(column->kx + i), vec_load(column->ky + i),
                         vec_splat(column->kappa[j])};
    const vec wave2 = vec_dot(wave, wave);
    const vec factor = vec_load(column->column_factor + i) * column->factor[j] / (wave2 * wave2);
    vec screen = screen_value(column->multiplier, wave2);
    if (column->outer && vec_any_at_most(wave2, se2p_square(column->outer->band)))
        screen -= screen_value(column->outer, wave2);
    const vec scale = vec_keep(wave2 > 0, factor * screen);
    cvec along = cvec_scale(wave[0], in[0]);
    UNROLLED (int axis = 1; axis < 3; axis++)
        along = cvec_add(along, cvec_scale(wave[axis], in[axis]));
    if (column->kernel->spheres)
        in[SE2P_SCALAR] = cvec_add(
            in[SE2P_SCALAR], cvec_times_i(cvec_scale(vec_splat(column->source_faxen), along)));
    stokes_symbol(wave, wave2, along, in, out);
    if (column->kernel->harmonic) /* it has no pressure, and none is made of the window's error */
        out[SE2P_SCALAR] = (cvec){0};
    if (image)
        add_wall_symbol(wave, wave2, vec_splat(column->log_slope[j]), along, in, out);
    if (column->kernel->spheres)
        UNROLLED (int axis = 0; axis < 3; axis++)
            out[axis] = cvec_add(
                out[axis],
                cvec_times_i(cvec_scale(column->target_faxen * wave[axis], out[SE2P_SCALAR])));
    const int lines = image ? SE2P_MAX_LINES : SE2P_FIELDS;
    UNROLLED (int line = 0; line < lines; line++)
        out[line] = cvec_scale(scale, out[line]);
}
/* [end scale] */

SE2P_INLINE void scale_lines(bool image, const se2p_column *shared, double *modes)
{
    const se2p_column column = *shared;
    const int lines = image ? SE2P_MAX_LINES : SE2P_FIELDS;
    const bool has_source = column.kernel->spread.fields > SE2P_SCALAR;
    const bool has_pressure = column.kernel->gathered.fields > SE2P_SCALAR;
    const double band2 = se2p_square(column.multiplier->band);
    for (size_t i = 0; i < SE2P_COLUMN_BATCH; i += LANES) {
        const vec kx = vec_load(column.kx + i), ky = vec_load(column.ky + i);
        for (size_t j = 0; j < column.length; j++) {
            double *mode = modes + 2 * (j * SE2P_COLUMN_BATCH + i);
            cvec in[SE2P_MAX_LINES] = {0}, out[SE2P_MAX_LINES] = {0};
            if (vec_any_at_most(kx * kx + ky * ky, band2 - se2p_square(column.kappa[j]))) {
                UNROLLED (int line = 0; line < lines; line++)
                    if (line != SE2P_SCALAR || has_source)
                        in[line] = cvec_load(mode + line * column.pitch);
                scale_modes(image, &column, i, j, in, out);
            }
            UNROLLED (int line = 0; line < lines; line++)
                if (line != SE2P_SCALAR || has_pressure)
                    cvec_store(mode + line * column.pitch, out[line]);
        }
    }
}

static void scale_column(const se2p_column *column, double *modes)
{
    scale_lines(false, column, modes);
}

static void scale_image_column(const se2p_column *column, double *modes)
{
    scale_lines(true, column, modes);
}

#endif
