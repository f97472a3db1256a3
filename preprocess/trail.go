package preprocess

import (
	"slices"

	"github.com/sts/sts/internal/budget"
	"github.com/sts/sts/internal/game"
	"github.com/sts/sts/qbf"
)

// repair tells a player to make a literal true wherever some others, none of them later, are all false.
// Applied last to first, a player's repairs turn its strategy for the result into one for the original.
type repair struct {
	lit         qbf.Lit
	start, size uint32
}

type trail struct {
	repairs [2][]repair // by player
	lits    []qbf.Lit
}

// repairUnless records that l must be made true unless a literal of clause that is not later is.
func (s *store) repairUnless(l qbf.Lit, clause ...qbf.Lit) {
	t := &s.trail
	start := len(t.lits)
	for _, k := range clause {
		if k.Var() != l.Var() && s.level(k) <= s.level(l) {
			t.lits = append(t.lits, k)
		}
	}
	player := s.player[l.Var()]
	t.repairs[player] = append(t.repairs[player], repair{l, uint32(start), uint32(len(t.lits) - start)})
}

// Undo turns an outcome for the simplified formula into one for the original, and takes over its strategy.
func (r *Result) Undo(solved game.Outcome, b *budget.Budget) game.Outcome {
	winner := game.Winner(solved.Answer)
	// The outermost move is the same in every play, so one play is enough to find it.
	play := make([]qbf.Lit, r.CNF.MaxVar()+1)
	for _, l := range solved.Values {
		play[l.Var()] = qbf.True.NotIf(l.Negated())
	}
	r.trail.replay(winner, &qbf.Strategy{Gates: &qbf.Circuit{}, Of: play}, b)
	outcome := game.Decided(r.original.Prefix, winner, func(v qbf.Var) bool { return play[v] == qbf.True })
	if outcome.Strategy = solved.Strategy; solved.Strategy != nil {
		for _, block := range r.original.Prefix {
			if block.Quantifier != winner {
				for _, v := range block.Vars {
					outcome.Strategy.Of[v] = v.Lit()
				}
			}
		}
		r.trail.replay(winner, outcome.Strategy, b)
	}
	return outcome
}

func (t *trail) replay(winner qbf.Quantifier, strategy *qbf.Strategy, b *budget.Budget) {
	value := func(l qbf.Lit) qbf.Lit { return strategy.Of[l.Var()] ^ l&1 }
	var unless []qbf.Lit
	for _, r := range slices.Backward(t.repairs[winner]) {
		b.Spend(8 + 2*int(r.size))
		unless = unless[:0]
		for _, l := range t.lits[r.start:][:r.size] {
			unless = append(unless, value(l))
		}
		repaired := strategy.Gates.Or(value(r.lit), strategy.Gates.Or(unless...).Not())
		strategy.Of[r.lit.Var()] = repaired.NotIf(r.lit.Negated())
	}
}
