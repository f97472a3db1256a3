package sat

import "github.com/sts/sts/qbf"

// vivifyShare is how many ticks of search pay for one of vivification.
const vivifyShare = 8

// vivify shortens the good learned clauses, newest first: it falsifies a clause literal by literal, and
// if propagation ends early, the decisions that it needed form an implied clause. It starts and ends at
// the root.
func (s *cdcl) vivify(effort int) {
	if s.log != nil {
		return // its steps are not logged
	}
	deadline := s.ticks + effort
	s.saved = append(s.saved[:0], s.phase...)
	for i := len(s.learned) - 1; i >= 0 && s.ticks < deadline && !s.refuted; i-- {
		c := s.learned[i]
		if s.glue(c) > tierGlue || s.has(c, vivified|garbage) || len(s.lits(c)) == 2 {
			continue
		}
		s.set(c, vivified)
		if shorter := s.shortened(c); len(shorter) < len(s.lits(c)) {
			s.replace(c, shorter)
		}
	}
	copy(s.phase, s.saved)
}

func (s *cdcl) shortened(c ref) []qbf.Lit {
	s.added = append(s.added[:0], s.lits(c)...)
	s.clause = s.clause[:0]
	var forced qbf.Lit
	cause := s.added
	for i, l := range s.added {
		if s.value[l] == isTrue {
			forced, cause = l, s.added[i:i+1]
			break
		}
		if s.value[l] == unassigned {
			s.openLevel()
			s.assign(l.Not(), noClause)
			if conflict := s.propagate(); conflict != noClause {
				cause = s.lits(conflict)
				break
			}
		}
	}
	s.clause = s.appendDecisions(s.clause, cause...)
	for i, decision := range s.clause {
		s.clause[i] = decision.Not()
	}
	if forced != qbf.False {
		s.clause = append(s.clause, forced)
	}
	s.backtrack(0)
	return s.clause
}

func (s *cdcl) replace(c ref, lits []qbf.Lit) {
	s.set(c, garbage)
	if len(lits) > 1 {
		shorter := s.store(lits, min(s.glue(c), len(lits)))
		s.set(shorter, vivified)
		s.watch(shorter)
		return
	}
	s.Add(lits...)
	s.refuted = s.refuted || s.propagate() != noClause
}
