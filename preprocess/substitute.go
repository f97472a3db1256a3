package preprocess

import (
	"slices"

	"github.com/sts/sts/qbf"
)

// substituteGates replaces a variable by its definition, if that adds no clauses. No input may be later
// than the variable; its other clauses may hold anything. Each definition is looked up afresh in the
// current clauses and goes with its variable, which cuts every cycle of definitions.
func substituteGates(s *store, t *task) {
	for v := range s.eliminationCandidates(t) {
		l := v.Lit()
		up, down := s.findAnd(l)
		if up == nil {
			down, up = s.findAnd(l.Not())
		}
		if up == nil {
			up, down = s.findEquivalence(l)
		}
		if up == nil {
			continue
		}
		others := func(l qbf.Lit, own []clauseID) []clauseID {
			s.budget.Spend(len(own) * int(s.count[l]) / 4)
			return slices.DeleteFunc(slices.Clone(s.occurrences(l)), func(c clauseID) bool { return slices.Contains(own, c) })
		}
		s.resolvents = s.resolvents[:0]
		room := s.resolve(l, up, others(l.Not(), down), s.room(v))
		if room >= 0 && s.resolve(l.Not(), down, others(l, up), room) >= 0 {
			t.Steps++
			s.replaceByResolvents(l, up)
		}
	}
}

// findAnd returns the clauses, with out and with its negation, that make out a conjunction.
func (s *store) findAnd(out qbf.Lit) (up, down []clauseID) {
	s.markOnly(out)
	binaries := s.occurrences(out.Not())
	for _, c := range binaries {
		if lits := s.clause(c); len(lits) == 2 {
			s.mark((lits[0] ^ lits[1] ^ out.Not()).Not())
		}
	}
	for _, c := range s.occurrences(out) {
		if slices.ContainsFunc(s.clause(c), func(l qbf.Lit) bool { return !s.marked(l) }) || s.readsLater(c, out) {
			continue
		}
		s.markOnly(s.clause(c)...)
		for _, d := range binaries {
			if lits := s.clause(d); len(lits) == 2 && s.marked(lits[0].Not()) && s.marked(lits[1].Not()) {
				down = append(down, d)
			}
		}
		return []clauseID{c}, down
	}
	return nil, nil
}

// findEquivalence returns the four clauses that make out the equivalence of two literals.
func (s *store) findEquivalence(out qbf.Lit) (up, down []clauseID) {
	for _, c := range s.occurrences(out) {
		lits := s.clause(c)
		if len(lits) != 3 || s.readsLater(c, out) {
			continue
		}
		up, down = append(up[:0], c), down[:0]
		for kept := range lits {
			want := [3]qbf.Lit{lits[0].Not(), lits[1].Not(), lits[2].Not()}
			want[kept] = lits[kept]
			list := s.occurrences(out.NotIf(lits[kept] != out))
			i := slices.IndexFunc(list, func(d clauseID) bool { return slices.Equal(s.clause(d), want[:]) })
			if i < 0 {
				break
			} else if lits[kept] == out {
				up = append(up, list[i])
			} else {
				down = append(down, list[i])
			}
		}
		if len(up)+len(down) == 4 {
			return up, down
		}
	}
	return nil, nil
}
