package preprocess

import (
	"slices"

	"github.com/sts/sts/qbf"
)

// reduceUniversals drops the universal literals that come after every existential one of their clause.
// Where the rest is false, the universal player falsifies them too. That could change a kept
// variable's value, so it counts as existential, unless the clause is false outright.
func reduceUniversals(s *store, t *task) {
	for c, lits := range s.newClauses(t) {
		innermost, innermostKept := qbf.NoLevel, qbf.NoLevel
		for _, l := range lits {
			if !s.universal(l) {
				innermost = max(innermost, s.level(l))
			} else if s.kept[l.Var()] {
				innermostKept = max(innermostKept, s.level(l))
			}
		}
		if innermost == qbf.NoLevel {
			s.falsified = slices.DeleteFunc(slices.Clone(lits), func(l qbf.Lit) bool { return !s.kept[l.Var()] })
		} else {
			innermost = max(innermost, innermostKept)
		}
		s.budget.Spend(len(lits))
		trailing := func(l qbf.Lit) bool { return s.level(l) > innermost }
		if !slices.ContainsFunc(lits, trailing) {
			continue
		}
		t.Steps++
		s.buffer = slices.DeleteFunc(append(s.buffer[:0], s.remove(c)...), trailing)
		rest := s.trail.keep(s.buffer)
		for _, l := range lits {
			if trailing(l) {
				s.trail.repairs[qbf.ForAll] = append(s.trail.repairs[qbf.ForAll], repair{l.Not(), rest})
			}
		}
		s.add(s.buffer...)
	}
}
