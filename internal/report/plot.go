package report

// The figures are drawn on gonum/plot's canvases. Its package plot is left out on purpose: it parses a
// dozen fonts when a program starts, which every run of the solver would pay for.

import (
	"bytes"
	"image/color"
	"math"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// figure is a framed plot with its legend on the right, where it hides no data.
type figure struct {
	file, caption string
	frame         vg.Point // its size
	x, y          axis
	// guides are dashed lines.
	guides [][]point
	series []series
}

type point struct{ x, y float64 }

type series struct {
	label  string
	points []point
	look   look
	// joined draws a line through the points, dashed if the look has no mark.
	joined bool
	// spacing is the distance below which two marks count as one.
	spacing vg.Length
}

// The layout, in points.
const (
	fontSize                vg.Length = 9
	left, bottom, margin    vg.Length = 48, 34, 8
	sampleWidth, legendLine vg.Length = 18, 14
)

func (f *figure) size(face font.Face) (width, height vg.Length) {
	var longest vg.Length
	for _, s := range f.series {
		longest = max(longest, face.Width(s.label))
	}
	return left + f.frame.X + sampleWidth + longest + 3*margin, bottom + max(f.frame.Y, legendLine*vg.Length(len(f.series))) + margin
}

// svg returns an svg element, fit for a file and for a page.
func (f *figure) svg(face font.Face) []byte {
	canvas := vgsvg.New(f.size(face))
	f.draw(pen{canvas, face, func(text string) string { return text }})
	var b bytes.Buffer
	_, _ = canvas.WriteTo(&b) // a buffer takes everything
	element := b.Bytes()[bytes.Index(b.Bytes(), []byte("<svg")):]
	// The text was measured in Liberation Sans, which few machines have. The others have its widths.
	return bytes.ReplaceAll(element, []byte(`"font-family:Liberation Sans;`), []byte(`"font-family:Liberation Sans,Arial,Helvetica,sans-serif;`))
}

func (f *figure) pdf(face font.Face) *vgpdf.Canvas {
	canvas := vgpdf.New(f.size(face))
	codePage := encoding.ReplaceUnsupported(charmap.Windows1252.NewEncoder())
	f.draw(pen{canvas, face, func(text string) string {
		text, _ = codePage.String(text) // it replaces what it cannot encode
		return text
	}})
	return canvas
}

func (f *figure) place(points ...point) []vg.Point {
	placed := make([]vg.Point, len(points))
	for i, p := range points {
		placed[i] = vg.Point{X: left + f.frame.X*vg.Length(f.x.share(p.x)), Y: bottom + f.frame.Y*vg.Length(f.y.share(p.y))}
	}
	return placed
}

func (f *figure) draw(p pen) {
	width, height := f.size(p.face)
	p.SetColor(color.White)
	p.Fill(vg.Rectangle{Max: vg.Point{X: width, Y: height}}.Path())
	f.drawAxes(p)
	for _, guide := range f.guides {
		p.stroke(through(f.place(guide...)...), color.Gray{Y: 110}, 0.5, 3, 2)
	}
	for i, s := range f.series {
		centres := f.place(s.points...)
		p.series(s, centres, centres)
		start := vg.Point{X: left + f.frame.X + 1.5*margin, Y: height - margin - legendLine*(vg.Length(i)+0.4)}
		p.series(s, []vg.Point{start, start.Add(vg.Point{X: sampleWidth})}, []vg.Point{start.Add(vg.Point{X: sampleWidth / 2})})
		p.text(s.label, start.Add(vg.Point{X: sampleWidth + margin/2}), 0)
	}
}

func (f *figure) drawAxes(p pen) {
	var grid, ticks vg.Path
	// A tick starts at from and points outward; its grid line crosses the frame.
	mark := func(t tick, from, outward, across vg.Point) {
		length := vg.Length(2)
		if t.label != "" {
			length, grid = 4, append(grid, through(from, from.Add(across))...)
		}
		ticks = append(ticks, through(from, from.Add(outward.Scale(length)))...)
	}
	for _, t := range f.x.ticks {
		from := f.place(point{t.value, f.y.min})[0]
		mark(t, from, vg.Point{Y: -1}, vg.Point{Y: f.frame.Y})
		p.text(t.label, from.Add(vg.Point{Y: -11}), 0.5)
	}
	for _, t := range f.y.ticks {
		from := f.place(point{f.x.min, t.value})[0]
		mark(t, from, vg.Point{X: -1}, vg.Point{X: f.frame.X})
		p.text(t.label, from.Add(vg.Point{X: -6}), 1)
	}
	origin := vg.Point{X: left, Y: bottom}
	p.stroke(grid, color.Gray{Y: 225}, 0.4)
	p.stroke(append(ticks, vg.Rectangle{Min: origin, Max: origin.Add(f.frame)}.Path()...), color.Black, 0.6)
	p.text(f.x.label, vg.Point{X: left + f.frame.X/2, Y: margin}, 0.5)
	p.Push()
	p.Rotate(math.Pi / 2)
	p.text(f.y.label, vg.Point{X: bottom + f.frame.Y/2, Y: -margin}, 0.5)
	p.Pop()
}

type pen struct {
	vg.Canvas
	face   font.Face
	encode func(string) string
}

// text writes a line with the given share of its width to the left of at.
func (p pen) text(text string, at vg.Point, share vg.Length) {
	if text != "" {
		p.SetColor(color.Black)
		p.FillString(p.face, at.Sub(vg.Point{X: share * p.face.Width(text), Y: fontSize / 3}), p.encode(text))
	}
}

func (p pen) stroke(path vg.Path, ink color.Color, width vg.Length, dashes ...vg.Length) {
	if len(path) > 1 {
		p.SetColor(ink)
		p.SetLineWidth(width)
		p.SetLineDash(dashes, 0)
		p.Stroke(path)
	}
}

func (p pen) series(s series, line, marks []vg.Point) {
	switch {
	case s.joined && len(s.look.outline) == 0:
		p.stroke(through(line...), s.look.color, 1, 4, 2)
	case s.joined:
		p.stroke(through(line...), s.look.color, 1)
	}
	p.stroke(s.look.stamps(marks, s.spacing), s.look.color, 0.7)
}

func through(points ...vg.Point) vg.Path {
	var path vg.Path
	for i, p := range points {
		if i == 0 {
			path.Move(p)
		} else {
			path.Line(p)
		}
	}
	return path
}
