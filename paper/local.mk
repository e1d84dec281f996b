## `make paper`. `make paper/report.pdf` typesets the figures as they are, even if they are stale.
EXTRA_DIST += paper/extract.awk paper/extract.sh paper/typeset.sh paper/literate.sty \
	paper/report.tex paper/introduction.tex paper/split.tex paper/direct.tex paper/near.tex \
	paper/grid.tex paper/paper-method.tex paper/prolate.tex paper/free-direction.tex \
	paper/kernels.tex paper/choice.tex paper/spheres.tex paper/reproduction.tex \
	paper/wall.tex paper/levels.tex paper/brownian.tex paper/mpi.tex \
	paper/channel.tex paper/channel-figures.tex paper/particles.tex \
	paper/measurements.tex paper/errata.tex paper/references.tex
CLEANFILES += paper/report.pdf paper/draft.*
clean_folders += paper/code

## Without TeX, say so before the minutes that the figures take.
if HAVE_TEX
paper: figures
endif
.PHONY: paper/report.pdf
paper paper/report.pdf:
	@echo "  TEX      paper/report.pdf"; bash $(srcdir)/paper/typeset.sh "$(PDFLATEX)" paper
