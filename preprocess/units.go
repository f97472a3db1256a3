package preprocess

import (
	"slices"

	"github.com/sts/sts/qbf"
)

// propagateUnits makes the existential literals true that stand alone in a clause, and those that follow
// from them by binary clauses. It takes them in batches, so that a long clause is rewritten once for many.
func propagateUnits(s *store, t *task) {
	for int(t.next) < len(s.clauses) && s.busy() {
		units := s.units[:0]
		force := func(l qbf.Lit) {
			if !s.universal(l) && !s.marked(l) && !s.marked(l.Not()) {
				s.mark(l)
				units = append(units, l)
			}
		}
		s.markOnly()
		for _, lits := range s.newClauses(t) {
			if s.budget.Spend(1); len(lits) == 1 {
				force(lits[0])
			}
		}
		for i := 0; i < len(units); i++ {
			for _, c := range s.occurrences(units[i].Not()) {
				if lits := s.clause(c); len(lits) == 2 {
					force(lits[0] ^ lits[1] ^ units[i].Not())
				}
			}
			if s.kept[units[i].Var()] {
				s.fixed = append(s.fixed, units[i])
			}
		}
		t.Steps, s.units = t.Steps+int64(len(units)), units
		s.assign(units...)
	}
}

// assign has each literal's player make it true. No two may share a variable.
func (s *store) assign(lits ...qbf.Lit) {
	s.markOnly(lits...)
	for _, l := range lits {
		s.repairUnless(l)
		for _, c := range s.occurrences(l) {
			s.remove(c)
		}
	}
	for _, l := range lits {
		for _, c := range s.occurrences(l.Not()) {
			s.buffer = slices.DeleteFunc(append(s.buffer[:0], s.remove(c)...), func(k qbf.Lit) bool { return s.marked(k.Not()) })
			s.add(s.buffer...)
		}
	}
}
