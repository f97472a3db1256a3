package preprocess

import "github.com/sts/sts/qbf"

// maxScan bounds an occurrence list that is read on behalf of a single clause.
const maxScan = 1000

// subsume removes the clauses that contain another: those that a new clause is part of (backward), and
// a new clause that an old one is part of (forward).
func subsume(s *store, t *task) {
	for c := range s.newClauses(t) {
		s.compare(c, false, func(_, larger clauseID, _ qbf.Lit) {
			t.Steps++
			s.remove(larger)
		})
	}
}

// compare finds the pairs of c and another clause in which the smaller is part of the larger. With
// clash set, that is but for one literal, which the larger has negated. It stops when c is removed.
func (s *store) compare(c clauseID, clash bool, found func(smaller, larger clauseID, opposite qbf.Lit)) {
	lits, signature := s.clause(c), s.clauses[c].signature
	rarest := lits[0]
	s.budget.Spend(2 * len(lits))
	for _, l := range lits {
		if s.count[l]+s.count[l.Not()] < s.count[rarest]+s.count[rarest.Not()] {
			rarest = l
		}
	}
	// Among the input's clauses, the backward direction alone meets every pair.
	if int(c) >= s.original {
		for _, l := range lits {
			for _, d := range s.scannable(l) {
				if s.clauses[d].signature&^signature == 0 && d != c {
					if opposite, ok := s.within(s.clause(d), lits, clash); ok {
						found(d, c, opposite)
						return
					}
				}
			}
		}
	}
	for _, l := range [...]qbf.Lit{rarest, rarest.Not()} {
		for _, d := range s.scannable(l) {
			if signature&^s.clauses[d].signature == 0 && d != c {
				if opposite, ok := s.within(lits, s.clause(d), clash); ok {
					found(c, d, opposite)
				}
			}
		}
		if !clash {
			return
		}
	}
}

// scannable returns the occurrences of l, or none if there are too many.
func (s *store) scannable(l qbf.Lit) []clauseID {
	if s.count[l] > maxScan {
		return nil
	}
	return s.occurrences(l)
}

func (s *store) within(smaller, larger []qbf.Lit, clash bool) (opposite qbf.Lit, ok bool) {
	if len(smaller) > len(larger) {
		return qbf.False, false
	}
	i := 0
	for _, l := range smaller {
		for i < len(larger) && larger[i].Var() < l.Var() {
			i++
		}
		if i == len(larger) || larger[i] != l && (larger[i] != l.Not() || !clash || opposite != qbf.False) {
			s.budget.Spend(2 + i)
			return qbf.False, false
		}
		if larger[i] != l {
			opposite = larger[i]
		}
	}
	s.budget.Spend(2 + i)
	return opposite, clash == (opposite != qbf.False)
}
