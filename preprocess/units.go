package preprocess

import "github.com/sts/sts/qbf"

// propagateUnits makes the existential literals true that stand alone in a clause.
func propagateUnits(s *store, t *task) {
	for _, lits := range s.newClauses(t) {
		s.budget.Spend(1)
		if len(lits) > 1 || s.universal(lits[0]) {
			continue
		}
		t.Steps++
		if s.kept[lits[0].Var()] {
			s.fixed = append(s.fixed, lits[0])
		}
		s.assign(lits[0])
	}
}

// assign has l's player make it true.
func (s *store) assign(l qbf.Lit) {
	s.repairUnless(l)
	for _, c := range s.occurrences(l) {
		s.remove(c)
	}
	for _, c := range s.occurrences(l.Not()) {
		s.strengthen(c, l.Not())
	}
}
