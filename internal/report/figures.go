package report

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/sts/sts/internal/results"
)

// maxPaired is how many of the best solvers get scatter plots, whose number grows as its square.
const maxPaired = 8

func (c *Comparison) cactus(ranking []score, scale timeScale) *figure {
	f := newFigure("cactus", "instances solved", "wall time (s)", 350, 240)
	f.caption = "The time of each solver's n-th fastest solved instance. Lower and further right is better."
	for _, s := range ranking {
		var times []float64
		for i := range c.Rows {
			if cell := c.Rows[i].cell(s.column); cell.Verdict == Solved {
				times = append(times, max(cell.Wall, scale.floor))
			}
		}
		slices.Sort(times)
		var points plotter.XYs
		for i := (len(times) - 1) % (len(times)/1000 + 1); i >= 0 && i < len(times); i += len(times)/1000 + 1 {
			points = append(points, plotter.XY{X: float64(i + 1), Y: times[i]})
		}
		line := &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: color.Gray{Y: 70}, Width: 1, Dashes: []vg.Length{4, 2}}}
		label := fmt.Sprintf("%s (%d)", shortened(s.name), s.solved())
		if len(points) > 0 {
			f.plot.Add(line)
		}
		if s.column == virtualBest {
			f.legend.Add(label, line)
			continue
		}
		dots := marks{points, lookOf(s.column), 2}
		if len(points) > 100 {
			dots.spacing = 16
		}
		line.Color, line.Dashes = dots.look.color, nil
		f.plot.Add(dots)
		f.legend.Add(label, line, dots)
	}
	most := max(ranking[len(ranking)-1].solved(), 1)
	f.plot.X.Min, f.plot.X.Max, f.plot.X.Tick.Marker = 0, 1.03*float64(most), countTicks(most)
	scale.apply(&f.plot.Y, scale.limit)
	return f
}

// countTicks labels round whole numbers up to most.
func countTicks(most int) plot.ConstantTicks {
	step := 1
	for i := 1; most/step > 8; i++ {
		step = []int{1, 2, 5}[i%3] * int(math.Pow10(i/3))
	}
	var ticks plot.ConstantTicks
	for n := 0; n <= most; n += step {
		ticks = append(ticks, plot.Tick{Value: float64(n), Label: strconv.Itoa(n)})
	}
	return ticks
}

func (c *Comparison) scatters(ranking []score, scale timeScale) []*figure {
	var figures []*figure
	paired := ranking[:min(len(c.Solvers), maxPaired)]
	for i, x := range paired {
		for j := i + 1; j < len(paired); j++ {
			figures = append(figures, c.scatter(fmt.Sprintf("scatter-%d-%d", i+1, j+1), x, paired[j], scale))
		}
	}
	return figures
}

func (c *Comparison) scatter(file string, x, y score, scale timeScale) *figure {
	f := newFigure(file, shortened(x.name)+" (s)", shortened(y.name)+" (s)", 230, 220)
	notSolved, top := scale.beyond(0.1), scale.beyond(0.14)
	place := func(cell Cell) float64 {
		if cell.Verdict != Solved {
			return notSolved
		}
		return max(cell.Wall, scale.floor)
	}
	points := map[results.Status]plotter.XYs{}
	var xFaster, yFaster int
	for _, row := range c.Rows {
		a, b := row.Cells[x.column], row.Cells[y.column]
		if a.Verdict != Solved && b.Verdict != Solved {
			continue
		}
		answer := a.Status
		if a.Verdict != Solved {
			answer = b.Status
		}
		points[answer] = append(points[answer], plotter.XY{X: place(a), Y: place(b)})
		switch cmp.Compare(place(a), place(b)) {
		case -1:
			xFaster++
		case 1:
			yFaster++
		}
	}
	f.caption = fmt.Sprintf("%s is faster on %d (above the diagonal), %s on %d.", x.name, xFaster, y.name, yFaster)
	corner := plotter.XY{X: scale.limit, Y: scale.limit}
	f.guide(plotter.XY{X: scale.floor, Y: scale.floor}, corner)
	f.guide(plotter.XY{X: scale.floor, Y: scale.limit}, corner, plotter.XY{X: scale.limit, Y: scale.floor})
	for series, answer := range []results.Status{results.True, results.False} {
		dots := marks{points[answer], lookOf(series), 1}
		if len(dots.points) > 1000 {
			dots.spacing = 3
		}
		f.plot.Add(dots)
		f.legend.Add(string(answer), dots)
	}
	scale.apply(&f.plot.X, top, plot.Tick{Value: notSolved, Label: "n/s"})
	scale.apply(&f.plot.Y, top, plot.Tick{Value: notSolved, Label: "n/s"})
	return f
}

func shortened(name string) string {
	const longest = 40
	if runes := []rune(name); len(runes) > longest {
		return string(runes[:longest/2]) + "…" + string(runes[len(runes)-longest/2+1:])
	}
	return name
}
