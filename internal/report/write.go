package report

import (
	_ "embed" // the page's template
	"errors"
	"html/template"
	"io"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/font"

	"github.com/sts/sts/internal/atomicfile"
	"github.com/sts/sts/internal/results"
)

// PageFile is the name of the report's page.
const PageFile = "report.html"

//go:embed page.html
var pageTemplate string

type page struct {
	Setting                      string
	Disagreements, Notes, Hosts  []string
	Solvers                      []results.Solver
	Summary, Families, Instances table
	Cactus                       picture
	Scatters                     []picture
}

type picture struct {
	File, Caption string
	SVG           template.HTML
}

// Write puts the page, the results as CSV, and each table and figure by itself into dir.
func (c *Comparison) Write(dir string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	sans, err := sfnt.Parse(liberationsansregular.TTF)
	if err != nil {
		return err
	}
	face := font.Face{Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: fontSize}, Face: sans}
	err = removeScatters(dir)
	write := func(name string, fill func(io.Writer) error) {
		if err == nil {
			err = atomicfile.Write(filepath.Join(dir, name), fill)
		}
	}
	writeFrom := func(name string, contents io.WriterTo) {
		write(name, func(w io.Writer) error {
			_, err := contents.WriteTo(w)
			return err
		})
	}
	publish := func(f *figure) picture {
		svg := string(f.svg(face))
		writeFrom(f.file+".svg", strings.NewReader(svg))
		writeFrom(f.file+".pdf", f.pdf(face))
		return picture{f.file, f.caption, template.HTML(svg)} // the canvas escapes all text
	}

	write("results.csv", c.writeCSV)
	ranking, scale := c.ranking(), c.timeScale()
	p := page{
		Setting: c.setting(), Disagreements: c.Disagreements(), Notes: c.Notes, Hosts: c.hosts(), Solvers: c.Solvers,
		Summary: summaryTable(ranking), Families: c.familyTable(ranking), Instances: c.instanceTable(ranking),
		Cactus: publish(c.cactus(ranking, scale)),
	}
	for _, f := range c.scatters(ranking, scale) {
		p.Scatters = append(p.Scatters, publish(f))
	}
	writeFrom("summary.tex", strings.NewReader(p.Summary.latex()))
	writeFrom("families.tex", strings.NewReader(p.Families.latex()))
	write(PageFile, func(w io.Writer) error {
		layout, err := template.New(PageFile).Funcs(template.FuncMap{"rows": htmlRows}).Parse(pageTemplate)
		if err != nil {
			return err
		}
		return layout.Execute(w, p)
	})
	return err
}

// htmlRows does what a template would take seconds for on a large table.
func htmlRows(lines [][]entry) template.HTML {
	var b strings.Builder
	attribute := func(name, value string) {
		if value != "" {
			b.WriteString(" " + name + `="` + template.HTMLEscapeString(value) + `"`)
		}
	}
	for _, line := range lines {
		b.WriteString("<tr>")
		for _, e := range line {
			b.WriteString("<td")
			attribute("class", string(e.Style))
			attribute("data-order", e.Order)
			attribute("title", e.Hint)
			b.WriteString(">" + template.HTMLEscapeString(e.Text) + "</td>")
		}
		b.WriteString("</tr>\n")
	}
	return template.HTML(b.String())
}

// removeScatters clears the plots of an earlier report, which may have had more solvers.
func removeScatters(dir string) error {
	ours := regexp.MustCompile(`^scatter-\d-\d\.(svg|pdf)$`)
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		if ours.MatchString(entry.Name()) {
			err = errors.Join(err, os.Remove(filepath.Join(dir, entry.Name())))
		}
	}
	return err
}

func (c *Comparison) hosts() []string {
	seen := map[string]bool{}
	for _, row := range c.Rows {
		for _, cell := range row.Cells {
			seen[cell.Host] = true
		}
	}
	delete(seen, "")
	return slices.Sorted(maps.Keys(seen))
}
