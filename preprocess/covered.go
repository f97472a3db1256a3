package preprocess

import (
	"slices"

	"github.com/sts/sts/qbf"
)

// removeCovered removes the clauses that are blocked or implied once hidden and covered literals are
// added. A literal is covered if every resolution partner on some pivot has it, and it is not later than
// the pivot. Where it is true and the clause's earlier literals are false, the pivot can be made true.
func removeCovered(s *store, t *task) {
	var candidates []clauseID
	for _, l := range t.touched.take() {
		candidates = append(candidates, s.scannable(l.Not())...)
	}
	for c := range s.newClauses(t) {
		candidates = append(candidates, c)
	}
	slices.Sort(candidates)
	for _, c := range slices.Compact(candidates) {
		if s.removed(c) || !s.busy() {
			continue
		}
		repairs, lits := len(s.trail.repairs[qbf.Exists]), len(s.trail.lits)
		if s.covered(c) {
			t.Steps++
			s.remove(c)
		} else {
			s.trail.repairs[qbf.Exists], s.trail.lits = s.trail.repairs[qbf.Exists][:repairs], s.trail.lits[:lits]
		}
	}
}

// covered extends c until it is redundant, and records the repairs on the way.
func (s *store) covered(c clauseID) bool {
	s.startExtension(c)
	for i := 0; i < len(s.extended) && s.effort > 0; i++ {
		if s.addHidden(c) {
			return true
		}
		pivot := s.extended[i]
		if !s.repairable(pivot) || s.count[pivot.Not()] > maxScan {
			continue
		}
		if s.findCommon(pivot) {
			s.repairUnless(pivot, s.extended...)
			return true
		}
		for _, l := range s.common {
			s.repairUnless(pivot, append(s.extended, l.Not())...)
			s.effort -= len(s.extended)
			s.budget.Spend(len(s.extended))
		}
		for _, l := range s.common {
			s.extend(l)
		}
	}
	return false
}

// findCommon collects the covered literals of a pivot, and reports whether the extension is blocked on it.
func (s *store) findCommon(pivot qbf.Lit) (blocked bool) {
	s.common, blocked = s.common[:0], true
	for _, d := range s.occurrences(pivot.Not()) {
		if s.effort--; s.clashes(d, pivot) {
			continue
		}
		if blocked {
			s.common, blocked = append(s.common, s.clause(d)...), false
		}
		s.budget.Spend(2 * len(s.common))
		s.common = slices.DeleteFunc(s.common, func(l qbf.Lit) bool {
			_, shared := slices.BinarySearch(s.clause(d), l)
			return !shared || s.marked(l) || l == pivot.Not() || s.level(l) > s.level(pivot)
		})
		if len(s.common) == 0 {
			break
		}
	}
	return blocked
}
