package preprocess

import (
	"slices"

	"github.com/sts/sts/qbf"
)

// Bounds on one elimination.
const (
	maxPairs         = 4000
	maxResolventSize = 24
	// A longer resolvent is accepted in place of a clause as long. Beyond this size, rewriting a clause
	// for each of its literals would be quadratic.
	maxRewriteSize = 1000
)

// eliminateVariables replaces an existential variable's clauses by their resolvents, if those are no
// more. The clauses of one sign must hold no later variable. Then the player can make that sign true
// exactly where they force it, and the resolvents are the other clauses under that definition.
func eliminateVariables(s *store, t *task) {
	for v := range s.eliminationCandidates(t) {
		for _, l := range [...]qbf.Lit{v.Lit(), v.Lit().Not()} {
			forcing := s.occurrences(l)
			if slices.ContainsFunc(forcing, func(c clauseID) bool { return s.readsLater(c, l) }) {
				continue
			}
			if s.resolvents = s.resolvents[:0]; s.resolve(l, forcing, s.occurrences(l.Not()), s.room(v)) >= 0 {
				t.Steps++
				s.replaceByResolvents(l, forcing)
			}
			break
		}
	}
}

// eliminationCandidates yields the touched existential variables, those with few resolvents first.
func (s *store) eliminationCandidates(t *task) func(func(qbf.Var) bool) {
	pairs := func(l qbf.Lit) int { return int(s.count[l]) * int(s.count[l.Not()]) }
	return func(yield func(qbf.Var) bool) {
		last := qbf.Var(0)
		for l := range s.touchedLits(t, pairs) {
			if v := l.Var(); v != last && s.repairable(l) && s.active(v) && pairs(l) <= maxPairs && !yield(v) {
				return
			}
			last = l.Var()
		}
	}
}

// room returns how many clauses may take the place of v's.
func (s *store) room(v qbf.Var) int { return int(s.count[v.Lit()] + s.count[v.Lit().Not()]) }

func (s *store) readsLater(c clauseID, l qbf.Lit) bool {
	s.budget.Spend(2 + len(s.clause(c))/2)
	return slices.ContainsFunc(s.clause(c), func(k qbf.Lit) bool { return s.level(k) > s.level(l) })
}

// resolve appends the resolvents on l that are no tautologies, and returns the room that is left: less
// than none if they are too many or too long.
func (s *store) resolve(l qbf.Lit, with, without []clauseID, room int) int {
	for _, c := range with {
		s.markOnly(s.clause(c)...)
		s.budget.Spend(len(s.clause(c)))
	pairs:
		for _, d := range without {
			start := len(s.resolvents)
			s.budget.Spend(3 + len(s.clause(d)))
			for _, k := range s.clause(d) {
				if k == l.Not() || s.marked(k) {
					continue
				}
				if s.marked(k.Not()) {
					s.resolvents = s.resolvents[:start]
					continue pairs
				}
				s.resolvents = append(s.resolvents, k)
			}
			size := len(s.resolvents) - start + len(s.clause(c)) - 1
			if room--; room < 0 || size > max(maxResolventSize, min(maxRewriteSize, max(len(s.clause(c)), len(s.clause(d))))) {
				return -1
			}
			s.budget.Spend(size / 2)
			for _, k := range s.clause(c) {
				if k != l {
					s.resolvents = append(s.resolvents, k)
				}
			}
			s.resolvents = append(s.resolvents, qbf.False)
		}
	}
	return room
}

// replaceByResolvents eliminates l, which is to be true exactly where the given clauses force it.
func (s *store) replaceByResolvents(l qbf.Lit, forcing []clauseID) {
	for _, c := range forcing {
		s.repairUnless(l, s.clause(c)...)
	}
	s.repairUnless(l.Not())
	for _, sign := range [...]qbf.Lit{l, l.Not()} {
		for _, c := range s.occurrences(sign) {
			s.remove(c)
		}
	}
	for rest := s.resolvents; len(rest) > 0; {
		end := slices.Index(rest, qbf.False)
		s.add(rest[:end]...)
		rest = rest[end+1:]
	}
	s.settle()
}
