# size: 6.4 3.4
# caption: The mobility of one sphere of radius $a=H/10$ across a channel, over its value in open fluid.
# caption: The cell is $12H$ wide, and the mean flow that the periodic images add along it is taken out.
# caption: Dashed lines add the effects of the two walls, each by Swan and Brady's formula for one wall:
# caption: that overstates the drag. For a point force in the mid-plane the same sum gives the wall coefficients
# caption: 1.00412 (along; Fax\'en's 1.004) and 1.45157 (across), within \ChannelCoefficientError\ of a quadrature.
set xlabel "Height of the centre, z / H"; set ylabel "Mobility / that in open fluid"
set xrange [0:1]; set yrange [0:1.03]
a = 0.1
along(t) = 9 * t / 16 - t**3 / 8 + t**5 / 16
across(t) = 9 * t / 8 - t**3 / 2 + t**5 / 8
inside(z) = z >= a && z <= 1 - a ? 1 : NaN
plot "channel-mobility.dat" using 1:5 with lines ls 4 title "spin, axis across", \
     "" using 1:4 with lines ls 3 title "spin, axis along", \
     "" using 1:2 with lines ls 1 title "motion along", \
     "" using 1:3 with lines ls 2 title "motion across", \
     inside(x) * (1 - along(a / x) - along(a / (1 - x))) with lines ls 1 dt 2 lw 1 notitle, \
     inside(x) * (1 - across(a / x) - across(a / (1 - x))) with lines ls 2 dt 2 lw 1 notitle, \
     NaN with lines ls 8 dt 2 lw 1 title "two walls, added"
