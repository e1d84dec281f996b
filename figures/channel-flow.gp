# size: 7.2 3.4
# caption: A unit force along $x$ in the mid-plane of a channel, in a cell $40H$ wide whose uniform
# caption: flow is taken out. Left: the speed and the streamlines in that plane. Right: the velocity along the
# caption: force, ahead of it and beside it. Within $H$ the flow is a Stokeslet's. Beyond, the walls take up the
# caption: momentum, and what is left is the two-dimensional source dipole of Liron and Mochon, $\pm3H/4r^2$, which
# caption: runs backwards beside the force. At $r=5H$ the sum differs from it by a relative \ChannelDipoleError,
# caption: the effect of the periodic images.
set multiplot
set tmargin at screen 0.96; set bmargin at screen 0.16
set lmargin at screen 0.075; set rmargin at screen 0.453
set xlabel "x / H"; set ylabel "y / H" offset 1
set xrange [-3:3]; set yrange [-3:3]
set logscale cb; set cbrange [0.04:10]; set cbtics (0.1, 1, 10)
set palette maxcolors 28
set colorbox user origin 0.463, 0.16 size 0.014, 0.8
unset key; unset grid
speed(x, y, u, v) = x == 0 && y == 0 ? 10 : sqrt(u**2 + v**2)
set arrow 1 from -0.3, 0 to 0.45, 0 head filled size 0.22, 22 fixed ls 7 lw 2 front
plot "channel-flow.dat" index 0 using 1:2:(speed($1, $2, $3, $4)) with image, \
     for [i = -1:1:2] for [j = -1:1:2] "channel-flow-lines.dat" using (i * $1):(j * $2) \
         with lines lc rgb "white" lw 0.55

unset arrow 1; unset colorbox
set lmargin at screen 0.635; set rmargin at screen 0.98
set grid
set xlabel "r / H"; set ylabel "|u_x| H" offset 1
set logscale xy; set xrange [0.05:5]; set yrange [0.02:50]
set key inside right top Right noreverse samplen 1.6
plot "channel-flow.dat" index 1 using 1:2 with lines ls 1 title "ahead", \
     "" index 1 using 1:($3 > 0 ? $3 : NaN) with lines ls 3 title "beside", \
     "" index 1 using 1:($3 < 0 ? -$3 : NaN) with lines ls 2 title "beside, back", \
     x > 0.4 ? 0.75 / x**2 : NaN with lines ls 7 dt 2 lw 1 title "dipole"
unset multiplot
