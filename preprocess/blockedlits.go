package preprocess

import "github.com/sts/sts/qbf"

// removeBlockedLiterals takes a universal literal out of a clause that is blocked on it. Where the
// clause's earlier literals are false, the universal player loses nothing by falsifying this one too:
// every clause with its negation is satisfied already.
func removeBlockedLiterals(s *store, t *task) {
	for c, l := range s.blockedClauses(t, func(l qbf.Lit) bool { return s.universal(l) && !s.kept[l.Var()] }) {
		t.Steps++
		s.repairUnless(l.Not(), s.clause(c)...)
		s.strengthen(c, l)
	}
}
