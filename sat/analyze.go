package sat

import "github.com/sts/sts/qbf"

// mark is a variable's state during one analysis.
type mark uint8

const (
	unmarked mark = iota
	seen
	removable // implied by the literals of the learned clause
	poisoned  // known not to be
)

const maxMinimizeDepth = 200

type analysis struct {
	marks    []mark
	involved []qbf.Var // marked while resolving
	explored []qbf.Var // marked while minimising
	clause   []qbf.Lit
	stamps   []uint64 // by depth: the last stamp of a clause that touches it
	stamp    uint64
}

// resolve learns the first-UIP clause of a conflict, backjumps and asserts it.
func (s *cdcl) resolve(conflict ref) {
	if s.depth() == 0 {
		s.refute(s.logLearned(conflict, nil))
		return
	}
	s.conflicts++
	for len(s.stamps) <= len(s.starts) {
		s.stamps = append(s.stamps, 0)
	}
	s.noteTarget()
	s.deriveFirstUIP(conflict)
	s.minimize()
	glue := s.countGlue(s.clause)
	s.noteGlue(glue)
	s.bump(s.involved)
	s.clearMarks()

	lits, id := s.clause, s.logLearned(conflict, s.clause)
	if len(lits) == 1 {
		s.fix(lits[0], id)
		return
	}
	for i := 2; i < len(lits); i++ {
		if s.depthOf(lits[i]) > s.depthOf(lits[1]) {
			lits[1], lits[i] = lits[i], lits[1]
		}
	}
	s.backtrack(s.depthOf(lits[1]))
	c := s.store(lits, glue)
	s.name(c, id)
	s.watch(c)
	s.assign(lits[0], c)
}

func (s *cdcl) deriveFirstUIP(reason ref) {
	s.clause = append(s.clause[:0], qbf.False)
	current, open := s.depth(), 0
	for i := len(s.trail); ; {
		lits := s.lits(reason)
		s.ticks += 2 + len(lits)
		if glue := s.glue(reason); glue > coreGlue {
			s.setGlue(reason, min(glue, s.countGlue(lits)))
			s.markUsed(reason)
		}
		for _, l := range lits {
			v := l.Var()
			d := s.assigned[v].depth
			if s.marks[v] != unmarked || d == 0 {
				continue
			}
			s.marks[v] = seen
			s.involved = append(s.involved, v)
			if d == current {
				open++
			} else {
				s.clause = append(s.clause, l)
			}
		}
		for i--; s.marks[s.trail[i].Var()] == unmarked; {
			i--
		}
		if open--; open == 0 {
			s.clause[0] = s.trail[i].Not()
			return
		}
		reason = s.assigned[s.trail[i].Var()].reason
	}
}

// countGlue counts the decision levels of a clause, and stamps them. The assumptions count as one,
// since no restart separates them.
func (s *cdcl) countGlue(lits []qbf.Lit) int {
	s.stamp++
	glue, assumed := 0, 0
	for _, l := range lits {
		d := s.depthOf(l)
		if s.stamps[d] == s.stamp {
			continue
		}
		s.stamps[d] = s.stamp
		if int(d) > len(s.assumed) {
			glue++
		} else {
			assumed = 1
		}
	}
	return glue + assumed
}

// minimize drops the literals that the others imply.
func (s *cdcl) minimize() {
	s.countGlue(s.clause)
	kept := s.clause[:1]
	for _, l := range s.clause[1:] {
		if !s.implied(l.Var(), 0) {
			kept = append(kept, l)
		}
	}
	s.clause = kept
}

func (s *cdcl) implied(v qbf.Var, distance int) bool {
	a := s.assigned[v]
	if a.reason == noClause || s.stamps[a.depth] != s.stamp || distance > maxMinimizeDepth {
		return false
	}
	s.ticks += 3
	for _, l := range s.lits(a.reason) {
		u := l.Var()
		if m := s.marks[u]; u == v || m == seen || m == removable || s.assigned[u].depth == 0 {
			continue
		} else if m == poisoned {
			return false
		}
		s.explored = append(s.explored, u)
		if !s.implied(u, distance+1) {
			s.marks[u] = poisoned
			return false
		}
		s.marks[u] = removable
	}
	return true
}

func (s *cdcl) clearMarks() {
	for _, v := range s.involved {
		s.marks[v] = unmarked
	}
	for _, v := range s.explored {
		s.marks[v] = unmarked
	}
	s.involved, s.explored = s.involved[:0], s.explored[:0]
}

// findCore collects the assumptions that make the assumption failed false.
func (s *cdcl) findCore(failed qbf.Lit) {
	s.core = s.appendDecisions(append(s.core, failed), failed)
}

// appendDecisions appends the decisions from which the values of lits follow.
func (s *cdcl) appendDecisions(decisions []qbf.Lit, lits ...qbf.Lit) []qbf.Lit {
	s.involve(lits)
	for i := 0; i < len(s.involved); i++ {
		v := s.involved[i]
		if reason := s.assigned[v].reason; reason != noClause {
			s.involve(s.lits(reason))
		} else {
			decisions = append(decisions, v.Is(s.value[v.Lit()] == isTrue))
		}
	}
	s.clearMarks()
	return decisions
}

func (s *cdcl) involve(lits []qbf.Lit) {
	s.ticks += 1 + len(lits)
	for _, l := range lits {
		if v := l.Var(); s.marks[v] == unmarked && s.assigned[v].depth > 0 {
			s.marks[v] = seen
			s.involved = append(s.involved, v)
		}
	}
}
