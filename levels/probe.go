package levels

import (
	"github.com/sts/sts/abstraction"
	"github.com/sts/sts/qbf"
)

// Quantifier-independent decision ordering: a scope stops halfway through its search and lets the
// inner scopes play. Its opponent takes every open atom the worst way, and its own inner scopes take it
// the best way. A reason that holds whatever the open atoms turn out to be is a reason like any other.
// Any other result ends the probe, and the search goes on where it stopped.

// backoff spaces a scope's probes: twice as far apart after each, but closer after one that paid.
type backoff struct {
	interval, wait int
	work           int // of the last whole move
}

// choose asks a scope for a move, which is partial if a probe is due.
func (g *Game) choose(s *abstraction.Scope, given []qbf.Lit) abstraction.Move {
	if g.prober == s {
		g.prober = nil
	}
	if g.prober != nil && g.prober.Player == s.Player {
		return s.Choose(abstraction.Optimist, 0, given)
	}
	if g.prober != nil || !g.opts.QIDO || len(s.Children) == 0 {
		return s.Choose(abstraction.Pessimist, 0, given)
	}
	b := &g.historyOf(s).backoff
	patience := 0
	if b.wait--; b.wait < 0 {
		patience = 1 + b.work/2
	}
	move := s.Choose(abstraction.Pessimist, patience, given)
	if move == abstraction.PartialMove {
		*g.probes++
		g.prober, b.interval = s, 2*b.interval+1
		b.wait = b.interval
	} else {
		b.work = min(s.Work(), maxPatience)
	}
	return move
}

const maxPatience = 1 << 20

func (g *Game) noteEarlyRefinement(winner *abstraction.Scope) {
	if winner.Parent() == g.prober {
		*g.earlyRefinements++
		b := &g.historyOf(g.prober).backoff
		b.interval = b.interval * 3 / 8
		b.wait = b.interval
	}
}

// ifSure returns the verdict if the literals behind it hold however a partial move is completed.
func (g *Game) ifSure(result verdict, lits []qbf.Lit) verdict {
	if g.prober != nil && !g.form.Holds(lits) {
		return unclear
	}
	return result
}
