package levels

import (
	"github.com/sts/sts/abstraction"
	"github.com/sts/sts/internal/knob"
)

// refine teaches the parent of a scope that has just won.
func (g *Game) refine(winner *abstraction.Scope) {
	*g.refinements++
	*g.reasonLiterals += int64(len(g.reason))
	if g.prober != nil {
		g.noteEarlyRefinement(winner)
	} else if g.worthExpanding(winner) {
		*g.expansions++
		m := int64(knob.K("FN", 0))
		if g.opts.Functions && winner.Height() == 0 && m > 0 && *g.expansions%m == 0 {
			winner.ExpandByFunctions(int(*g.functions))
			*g.functions++
		} else {
			winner.Expand()
		}
	}
	winner.Learn(g.reason)
}

func (g *Game) worthExpanding(s *abstraction.Scope) bool {
	if !g.opts.Expansion || g.opts.Certify && s.Height() > 0 {
		return false
	}
	_, grown := s.Growth()
	return s.Height() <= knob.K("H", 1) && grown < knob.K("GROW", 2000000)
}
