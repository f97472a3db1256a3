package sat

import (
	"time"

	"github.com/sts/sts/qbf"
)

// Gini is the part of the method set of github.com/go-air/gini that [FromGini] needs. L is gini's
// literal type, which is encoded like [qbf.Lit].
type Gini[L ~uint32] interface {
	Add(L)
	Assume(...L)
	Try(time.Duration) int
	Value(L) bool
	Why([]L) []L
}

// FromGini wraps a fresh gini instance:
//
//	opts.NewSAT = func() sat.Solver { return sat.FromGini[z.Lit](gini.New()) }
//
// Gini measures effort by the clock, so runs are not repeatable. It takes no phase hints, and shows no
// partial assignment.
func FromGini[L ~uint32](g Gini[L]) Solver { return &giniAdapter[L]{gini: g} }

const (
	giniTick    = 10 * time.Nanosecond
	giniMinTry  = 5 * time.Millisecond
	giniPerCall = 100 // ticks
)

type giniAdapter[L ~uint32] struct {
	gini     Gini[L]
	status   Status
	refuted  bool   // gini may end the process if it is given a clause after this
	known    []bool // by variable; gini panics when asked about any other
	literals int
	buffer   []L
	core     []qbf.Lit
}

func (a *giniAdapter[L]) Add(clause ...qbf.Lit) {
	if a.refuted = a.refuted || len(clause) == 0; a.refuted {
		return
	}
	for _, l := range clause {
		for int(l.Var()) >= len(a.known) {
			a.known = append(a.known, false)
		}
		a.known[l.Var()] = true
		a.gini.Add(L(l))
	}
	a.gini.Add(0)
	a.literals += len(clause)
}

func (a *giniAdapter[L]) knows(l qbf.Lit) bool {
	return int(l.Var()) < len(a.known) && a.known[l.Var()]
}

func (a *giniAdapter[L]) Solve(assumptions []qbf.Lit, effort int) (Status, int) {
	a.core, a.buffer, a.status = a.core[:0], a.buffer[:0], Unsatisfiable
	if a.refuted {
		return a.status, giniPerCall
	}
	for _, l := range assumptions {
		if !a.knows(l) {
			a.Add(l, l.Not())
		}
		a.buffer = append(a.buffer, L(l))
	}
	a.gini.Assume(a.buffer...)
	start := time.Now()
	switch a.gini.Try(max(giniMinTry, time.Duration(min(effort, 1<<50))*giniTick)) {
	case 1:
		a.status = Satisfiable
	case 0:
		a.status = Paused
	default:
		a.buffer = a.gini.Why(a.buffer[:0])
		for _, l := range a.buffer {
			a.core = append(a.core, qbf.Lit(l))
		}
		a.refuted = len(a.core) == 0
	}
	return a.status, giniPerCall + int(time.Since(start)/giniTick)
}

func (a *giniAdapter[L]) Value(l qbf.Lit) bool {
	return a.status == Satisfiable && a.knows(l) && a.gini.Value(L(l))
}

func (a *giniAdapter[L]) Core() []qbf.Lit { return a.core }
func (a *giniAdapter[L]) Prefer(qbf.Lit)  {}
func (a *giniAdapter[L]) Bytes() int      { return 16*a.literals + 100*len(a.known) }
