package preprocess

import "github.com/sts/sts/qbf"

// selfSubsume replaces a clause by a resolvent that is part of it. The matrix keeps its models, so the
// pivot may be universal.
func selfSubsume(s *store, t *task) {
	for c := range s.newClauses(t) {
		s.compare(c, true, func(_, larger clauseID, opposite qbf.Lit) {
			if len(s.clause(larger)) <= maxRewriteSize {
				t.Steps++
				s.strengthen(larger, opposite)
			}
		})
	}
}
