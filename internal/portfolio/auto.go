package portfolio

import (
	"github.com/sts/sts/internal/expand"
	"github.com/sts/sts/internal/qcdcl"
	"github.com/sts/sts/levels"
	"github.com/sts/sts/preprocess"
	"github.com/sts/sts/qbf"
)

// Settings holds the options of the engines that [Auto] may choose.
type Settings struct {
	CEGAR  levels.Options
	Expand expand.Options
	QCDCL  qcdcl.Options
}

// Auto chooses views and engines from the shape of a closed formula.
func Auto(f qbf.Formula, s Settings) []View {
	engines := []Engine{CEGAR(s.CEGAR)}
	if !s.CEGAR.Certify {
		engines = append(engines, QCDCL(s.QCDCL), Expand(s.Expand))
	}
	return []View{
		{Name: "none", Defs: true, Engines: engines},
		{Name: "full", Defs: true, Passes: preprocess.Full(), Engines: engines},
	}
}

// Plan names what [Auto] runs, as engine/view.
func Plan(f qbf.Formula) []string {
	var names []string
	for _, view := range Auto(f, Settings{}) {
		for _, e := range view.Engines {
			names = append(names, e.Name+"/"+view.Name)
		}
	}
	return names
}

// Single chooses the view for an engine that runs alone.
func Single(f qbf.Formula, e Engine) []View {
	if _, isCircuit := f.(*qbf.Circuit); isCircuit {
		return []View{{Name: "none", Defs: true, Engines: []Engine{e}}}
	}
	return []View{{Name: "full", Defs: true, Passes: preprocess.Full(), Engines: []Engine{e}}}
}
