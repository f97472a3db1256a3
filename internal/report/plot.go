package report

import (
	"bytes"
	"image/color"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// figure is a plot with its legend on the right, where it hides no data.
type figure struct {
	file, caption string
	plot          *plot.Plot
	legend        plot.Legend
	// width is that of the plot alone.
	width, height vg.Length
}

func newFigure(file, xLabel, yLabel string, width, height vg.Length) *figure {
	sans := func(size vg.Length) font.Font { return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size} }
	f := &figure{file: file, plot: plot.New(), legend: plot.NewLegend(), width: width, height: height}
	f.plot.X.Label.Text, f.plot.Y.Label.Text = xLabel, yLabel
	for _, axis := range []*plot.Axis{&f.plot.X, &f.plot.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = sans(10), sans(9)
		axis.Label.Padding, axis.Padding, axis.Tick.Length = 4, 0, 4
	}
	f.legend.TextStyle.Font = sans(9)
	f.legend.Top, f.legend.Left, f.legend.Padding, f.legend.ThumbnailWidth = true, true, 4, 18
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 225}, color.Gray{Y: 225}
	f.plot.Add(grid)
	return f
}

const margin vg.Length = 6

func (f *figure) size() (width, height vg.Length) {
	legend := f.legend.Rectangle(draw.Canvas{}).Size()
	return f.width + legend.X + 4*margin, max(f.height, legend.Y) + 2*margin
}

func (f *figure) draw(on vg.CanvasSizer) {
	whole := draw.New(on)
	whole.SetColor(color.White)
	whole.Fill(whole.Path())
	inner := draw.Crop(whole, margin, -margin, margin, -margin)
	f.plot.Draw(draw.Crop(inner, 0, f.width-inner.Size().X, 0, 0))
	f.legend.Draw(draw.Crop(inner, f.width+2*margin, 0, 0, 0))
}

// svg returns an svg element, fit for a file and for a page.
func (f *figure) svg() []byte {
	canvas := vgsvg.New(f.size())
	f.draw(canvas)
	var b bytes.Buffer
	_, _ = canvas.WriteTo(&b) // a buffer takes everything
	element := b.Bytes()[bytes.Index(b.Bytes(), []byte("<svg")):]
	// The text was measured in Liberation Sans, which few machines have. The others have its widths.
	return bytes.ReplaceAll(element, []byte(`"font-family:Liberation Sans;`), []byte(`"font-family:Liberation Sans,Arial,Helvetica,sans-serif;`))
}

func (f *figure) pdf() *vgpdf.Canvas {
	canvas := vgpdf.New(f.size())
	f.draw(canvas)
	return canvas
}

// guide draws a dashed line.
func (f *figure) guide(points ...plotter.XY) {
	f.plot.Add(&plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: color.Gray{Y: 110}, Width: 0.5, Dashes: []vg.Length{3, 2}}})
}

// timeScale is a logarithmic axis from a power of ten up to the time limit.
type timeScale struct{ floor, limit float64 }

func (c *Comparison) timeScale() timeScale {
	fastest := c.Limits.Seconds / 10
	for i := range c.Rows {
		if cell := c.Rows[i].cell(virtualBest); cell.Verdict == Solved {
			fastest = min(fastest, max(cell.Wall, 0.001)) // below that it is all start-up
		}
	}
	return timeScale{math.Pow10(int(math.Floor(math.Log10(fastest) + 1e-9))), c.Limits.Seconds}
}

// beyond returns the place that lies the given share of the axis past the limit.
func (s timeScale) beyond(share float64) float64 { return s.limit * math.Pow(s.limit/s.floor, share) }

func (s timeScale) apply(axis *plot.Axis, top float64, extra ...plot.Tick) {
	label := func(value float64) string { return strconv.FormatFloat(value, 'f', -1, 32) }
	ticks := append(extra, plot.Tick{Value: s.limit, Label: label(s.limit)})
	for decade := s.floor; decade < s.limit; decade *= 10 {
		for digit := 1.0; digit < 10 && digit*decade < s.limit; digit++ {
			tick := plot.Tick{Value: digit * decade}
			if digit == 1 && decade < s.beyond(-0.09) { // clear of the limit's label
				tick.Label = label(decade)
			}
			ticks = append(ticks, tick)
		}
	}
	axis.Min, axis.Max, axis.Scale, axis.Tick.Marker = s.floor, top, plot.LogScale{}, plot.ConstantTicks(ticks)
}

// marks draws open marks as one path. Of those that would cover each other it draws one, so that a
// figure stays small however many runs there are.
type marks struct {
	points plotter.XYs
	look   look
	// spacing is the distance below which two marks count as one.
	spacing vg.Length
}

// Plot implements [plot.Plotter].
func (m marks) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	var centres []vg.Point
	covered := map[[2]int]bool{}
	for _, point := range m.points {
		centre := vg.Point{X: x(point.X), Y: y(point.Y)}
		if spot := [2]int{int(centre.X / m.spacing), int(centre.Y / m.spacing)}; !covered[spot] {
			covered[spot] = true
			centres = append(centres, centre)
		}
	}
	m.look.stamp(&c, centres...)
}

// Thumbnail implements [plot.Thumbnailer].
func (m marks) Thumbnail(c *draw.Canvas) { m.look.stamp(c, c.Center()) }

// look is a colour and a shape, which tells series apart in grey print too.
type look struct {
	color color.Color
	// outline is a line through points around the centre.
	outline []vg.Point
}

func lookOf(series int) look {
	// The palette of Okabe and Ito, for readers who confuse colours.
	palette := []uint32{0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x000000}
	shapes := [][]vg.Length{
		{-1.7, -1.7, 1.7, -1.7, 1.7, 1.7, -1.7, 1.7, -1.7, -1.7}, // square
		{-2, -2, 2, 2, 0, 0, -2, 2, 2, -2},                       // cross
		{-2.3, -1.6, 2.3, -1.6, 0, 2.4, -2.3, -1.6},              // triangle
		{-2.4, 0, 0, 2.4, 2.4, 0, 0, -2.4, -2.4, 0},              // diamond
		{-2.5, 0, 2.5, 0, 0, 0, 0, 2.5, 0, -2.5},                 // plus
		{-2.3, 1.6, 2.3, 1.6, 0, -2.4, -2.3, 1.6},                // triangle, point down
	}
	rgb, shape := palette[series%len(palette)], shapes[series%len(shapes)]
	l := look{color: color.RGBA{uint8(rgb >> 16), uint8(rgb >> 8), uint8(rgb), 255}}
	for i := 0; i < len(shape); i += 2 {
		l.outline = append(l.outline, vg.Point{X: shape[i], Y: shape[i+1]})
	}
	return l
}

func (l look) stamp(c *draw.Canvas, centres ...vg.Point) {
	var path vg.Path
	for _, centre := range centres {
		path.Move(centre.Add(l.outline[0]))
		for _, corner := range l.outline[1:] {
			path.Line(centre.Add(corner))
		}
	}
	if len(path) > 0 {
		c.SetLineStyle(draw.LineStyle{Color: l.color, Width: 0.7})
		c.Stroke(path)
	}
}
