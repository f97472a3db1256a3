package preprocess

import "github.com/sts/sts/qbf"

// assignPure fixes the variables that occur with one sign only. That sign is never worse for the
// existential player, nor the other for the universal one.
func assignPure(s *store, t *task) {
	if t.next == 0 {
		for l := range qbf.Lit(len(s.count)) {
			t.touched.add(l)
		}
	}
	t.next = clauseID(len(s.clauses))
	for len(t.touched.items) > 0 && s.busy() {
		var pure []qbf.Lit
		for _, l := range t.touched.take() {
			if s.budget.Spend(2); s.count[l] == 0 && s.count[l.Not()] > 0 && !s.kept[l.Var()] {
				pure = append(pure, l.NotIf(!s.universal(l)))
			}
		}
		t.Steps += int64(len(pure))
		s.assign(pure...)
	}
}
