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
	for l := range s.touchedLits(t, nil) {
		if s.count[l] == 0 && s.count[l.Not()] > 0 && !s.kept[l.Var()] {
			t.Steps++
			s.assign(l.NotIf(!s.universal(l)))
		}
	}
}
