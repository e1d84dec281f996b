libcore_la_SOURCES += \
	src/support/call.h \
	src/support/cell.h \
	src/support/clock.h \
	src/support/error.c src/support/error.h \
	src/support/complex_vector.h \
	src/support/floats.h \
	src/support/inverse_root.h \
	src/support/leaf_vector.h \
	src/support/host.c src/support/host.h \
	src/support/invariant.h \
	src/support/machine.c src/support/machine.h \
	src/support/memory.c src/support/memory.h \
	src/support/network.h \
	src/support/number.c src/support/number.h \
	src/support/option.c src/support/option.h \
	src/support/parameters.h \
	src/support/problem.h \
	src/support/progress.c src/support/progress.h \
	src/support/ranks.c src/support/ranks.h \
	src/support/replace.c src/support/replace.h \
	src/support/threads.c src/support/threads.h \
	src/support/times.h \
	src/support/vector.h \
	src/kernels/force_image.h \
	src/kernels/interaction.c src/kernels/interaction.h \
	src/kernels/kernel.c src/kernels/kernel.h \
	src/kernels/pair.h \
	src/kernels/radial.c src/kernels/radial.h \
	src/kernels/rotlet.h \
	src/kernels/sphere_functions.h \
	src/kernels/spheres.h \
	src/kernels/stokeslet.h \
	src/kernels/stresslet.h \
	src/kernels/terms.h \
	src/kernels/wall_potential.h \
	src/split/gaussian_split.c \
	src/split/prolate.c src/split/prolate.h \
	src/split/prolate_split.c \
	src/split/series.c src/split/series.h \
	src/split/split.c src/split/split.h \
	src/simd/context.h \
	src/simd/element_loops.h \
	src/simd/float_element_loops.h \
	src/simd/float_loops.h \
	src/simd/gather_loops.h \
	src/simd/halving_loops.h \
	src/simd/loops.h \
	src/simd/packing_loops.h \
	src/simd/pairs.h \
	src/simd/parting_loops.h \
	src/simd/placing_loops.h \
	src/simd/product_loops.h \
	src/simd/scale_loops.h \
	src/simd/search_loops.h \
	src/simd/select.c \
	src/simd/sift_loops.h \
	src/simd/simd.h \
	src/simd/spread_loops.h \
	src/simd/tail_loops.h \
	src/simd/tile_loops.h \
	src/simd/transform_loops.h \
	src/simd/twofold_loops.h \
	src/simd/window_loops.h \
	src/near/bisection.c src/near/bisection.h \
	src/near/cell_order.c src/near/cell_order.h \
	src/near/cells.c src/near/cells.h \
	src/near/float_table.c src/near/float_table.h \
	src/near/matrix.c src/near/matrix.h \
	src/near/near.c src/near/near.h \
	src/near/pair_sum.c src/near/pair_sum.h \
	src/near/rows.c src/near/rows.h \
	src/near/search.c src/near/search.h \
	src/far/bands.c src/far/bands.h \
	src/far/boundaries.c src/far/boundaries.h \
	src/far/boundary.h \
	src/far/channel.c src/far/channel.h \
	src/far/columns.c src/far/columns.h \
	src/far/distant.c src/far/distant.h \
	src/far/exponentials.c src/far/exponentials.h \
	src/far/far.c src/far/far.h \
	src/far/fft.c src/far/fft.h \
	src/far/fft_size.c src/far/fft_size.h \
	src/far/grid.c src/far/grid.h \
	src/far/heights.c src/far/heights.h \
	src/far/layout.c src/far/layout.h \
	src/far/mean_column.c src/far/mean_column.h \
	src/far/mean_flow.c src/far/mean_flow.h \
	src/far/mean_shift.c src/far/mean_shift.h \
	src/far/placement.c src/far/placement.h \
	src/far/planes.c src/far/planes.h \
	src/far/slabs.c src/far/slabs.h \
	src/far/tails.c src/far/tails.h \
	src/far/transpose.c src/far/transpose.h \
	src/far/wall.c src/far/wall.h \
	src/far/window.c src/far/window.h \
	src/far/wisdom.c src/far/wisdom.h \
	src/far/zero_mode.c src/far/zero_mode.h \
	src/params/aliasing.c src/params/aliasing.h \
	src/params/candidates.c src/params/candidates.h \
	src/params/choose.c src/params/choose.h \
	src/params/choose_paper.c \
	src/params/choose_prolate.c \
	src/params/cost.c src/params/cost.h \
	src/params/crowding.c src/params/crowding.h src/params/distances.c src/params/distances.h \
	src/params/fitted_errors.h \
	src/params/fitted_times.h \
	src/params/gains.c src/params/gains.h \
	src/params/methods.h \
	src/params/model.h \
	src/params/order.c src/params/order.h \
	src/params/paper_errors.c src/params/paper_errors.h \
	src/params/paper_estimates.c src/params/paper_estimates.h \
	src/params/prolate_errors.c src/params/prolate_errors.h \
	src/params/survey.c src/params/survey.h \
	src/params/work.h \
	src/levels/crowds.c src/levels/crowds.h \
	src/levels/members.c src/levels/members.h \
	src/levels/patches.c src/levels/patches.h \
	src/levels/prices.c src/levels/prices.h \
	src/levels/samples.c src/levels/samples.h \
	src/ranks/cuts.c src/ranks/cuts.h \
	src/ranks/ghosts.c src/ranks/ghosts.h \
	src/ranks/route.c src/ranks/route.h \
	src/ranks/rows.c src/ranks/rows.h \
	src/ranks/share.c src/ranks/share.h \
	src/plan/apply.c \
	src/plan/build.c src/plan/build.h \
	src/plan/options.c src/plan/options.h \
	src/plan/plan.c src/plan/plan.h \
	src/plan/points.c src/plan/points.h \
	src/plan/quantities.c \
	src/plan/radii.c src/plan/radii.h \
	src/plan/results.c src/plan/results.h \
	src/plan/rounding.c src/plan/rounding.h \
	src/plan/set_up.c \
	src/plan/strengths.c src/plan/strengths.h \
	src/plan/sum.c src/plan/sum.h \
	src/plan/sum_list.c src/plan/sum_list.h \
	src/plan/workspace.c src/plan/workspace.h

## The hot loops, once per instruction set. They rely on full unrolling and on fused multiply-adds.
loop_cflags = $(AM_CFLAGS) -ffp-contract=fast -fno-math-errno

noinst_LTLIBRARIES += libportable.la libscalar.la
libportable_la_SOURCES = src/simd/portable.c src/simd/portable_floats.c
libportable_la_CFLAGS = $(loop_cflags)
libscalar_la_SOURCES = src/simd/scalar.c src/simd/scalar_floats.c
libscalar_la_CFLAGS = $(loop_cflags) -fno-tree-vectorize -fno-tree-slp-vectorize
libcore_la_LIBADD += libportable.la libscalar.la

if HAVE_AVX2
noinst_LTLIBRARIES += libavx2.la
libavx2_la_SOURCES = src/simd/avx2.c src/simd/avx2_floats.c
libavx2_la_CFLAGS = $(loop_cflags) $(AVX2_CFLAGS)
libcore_la_LIBADD += libavx2.la
endif

if HAVE_AVX512
noinst_LTLIBRARIES += libavx512.la
libavx512_la_SOURCES = src/simd/avx512.c src/simd/avx512_floats.c
libavx512_la_CFLAGS = $(loop_cflags) $(AVX512_CFLAGS)
libcore_la_LIBADD += libavx512.la
endif
