package preprocess

import (
	"slices"

	"github.com/sts/sts/qbf"
)

// reduceEqualities replaces literals that binary clauses make equal by the outermost of them, whose
// value is known when the others are played. A new cycle needs a new binary clause, so the search
// starts from those.
func reduceEqualities(s *store, t *task) {
	var roots []qbf.Lit
	for _, lits := range s.newClauses(t) {
		if len(lits) == 2 {
			roots = append(roots, lits[0])
		}
	}
	leaders := map[qbf.Var]qbf.Lit{}
	var replaced []qbf.Lit
	for _, class := range s.cycles(roots) {
		replaced = append(replaced, s.merge(class, leaders)...)
	}
	// All are replaced together, so that a long clause is rewritten once.
	for _, l := range replaced {
		t.Steps++
		for _, c := range slices.Concat(s.occurrences(l), s.occurrences(l.Not())) {
			s.budget.Spend(3 * len(s.clause(c)))
			s.rewrite(c, func(k qbf.Lit) qbf.Lit {
				if leader, found := leaders[k.Var()]; found {
					return leader ^ k&1
				}
				return k
			})
		}
	}
	s.settle()
}

// merge notes the leader of a class for each member that it can replace, and returns those.
func (s *store) merge(class []qbf.Lit, leaders map[qbf.Var]qbf.Lit) (replaced []qbf.Lit) {
	rank := func(l qbf.Lit) int {
		if s.repairable(l) {
			return 2*int(s.level(l)) + 1
		}
		return 2 * int(s.level(l))
	}
	slices.Sort(class)
	leader := slices.MinFunc(class, func(a, b qbf.Lit) int { return rank(a) - rank(b) })
	if slices.Contains(class, leader.Not()) {
		s.add()
		return nil
	}
	for _, l := range class {
		// A universal that must follow an earlier literal is left to reduction, which refutes it.
		if _, mirrored := leaders[l.Var()]; mirrored || l == leader || !s.repairable(l) {
			continue
		}
		leaders[l.Var()], replaced = leader^l&1, append(replaced, l)
		s.repairUnless(l, leader.Not())
		s.repairUnless(l.Not())
	}
	return replaced
}

// cycles returns the strongly connected components, other than single literals, that the roots reach
// through binary clauses (Tarjan's algorithm).
func (s *store) cycles(roots []qbf.Lit) (classes [][]qbf.Lit) {
	const finished = ^uint32(0)
	type call struct {
		lit   qbf.Lit
		index uint32
		next  []clauseID
	}
	if len(roots) == 0 {
		return nil
	}
	s.lowLink = slices.Grow(s.lowLink[:0], len(s.count))[:len(s.count)]
	low := s.lowLink
	var calls []call
	var open []qbf.Lit
	s.markOnly()
	visits := uint32(0)
	enter := func(l qbf.Lit) {
		visits++
		s.mark(l)
		low[l], open = visits, append(open, l)
		calls = append(calls, call{l, visits, s.occurrences(l.Not())})
		s.budget.Spend(6)
	}
	for _, root := range roots {
		if !s.marked(root) {
			enter(root)
		}
		for len(calls) > 0 {
			top := &calls[len(calls)-1]
			if len(top.next) > 0 {
				if lits := s.clause(top.next[0]); len(lits) == 2 {
					implied := lits[0] ^ lits[1] ^ top.lit.Not()
					if !s.marked(implied) {
						enter(implied)
						continue
					}
					low[top.lit] = min(low[top.lit], low[implied])
				}
				top.next = top.next[1:]
				continue
			}
			if calls = calls[:len(calls)-1]; low[top.lit] == top.index {
				start := len(open) - 1
				for ; open[start] != top.lit; start-- {
					low[open[start]] = finished
				}
				if low[top.lit] = finished; start < len(open)-1 {
					classes = append(classes, slices.Clone(open[start:]))
				}
				open = open[:start]
			}
		}
	}
	return classes
}
