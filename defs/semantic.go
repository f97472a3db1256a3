package defs

import (
	"slices"

	"github.com/sts/sts/qbf"
	"github.com/sts/sts/sat"
)

// Bounds on the SAT calls about one variable.
const (
	maxTries         = 6
	maxReadyClauses  = 200
	maxReadyLiterals = 1000
	queryEffort      = 20_000
)

// defineByClauses finds the definitions that match no pattern. This is Padoa's test on the ready
// clauses alone: they determine v if, with v taken out of them, they are contradictory.
func (x *extractor) defineByClauses(v qbf.Var) {
	if !x.open(v) || x.tries[v] == maxTries {
		return
	}
	x.tries[v]++
	positive, negative := x.readyClauses(v.Lit()), x.readyClauses(v.Lit().Not())
	if len(positive) == 0 || len(negative) == 0 {
		return
	}
	core := x.contradiction(slices.Concat(positive, negative), v)
	if core == nil {
		return
	}
	x.Others++
	positive, negative = nil, nil
	for _, c := range core {
		if slices.Contains(x.clause(c), v.Lit()) {
			positive = append(positive, c)
		} else {
			negative = append(negative, c)
		}
	}
	// A negative clause that is blocked holds wherever v is forced, so the definition satisfies it.
	for _, n := range negative {
		x.clauses[n].gone = !slices.ContainsFunc(positive, func(p clauseID) bool { return !x.clash(p, n, v) })
	}
	x.defineAsForced(v.Lit(), positive)
}

// determined reports whether v's clauses fix it once all their other variables have values.
func (x *extractor) determined(v qbf.Var) bool {
	positive, negative := x.occurrences(v.Lit()), x.occurrences(v.Lit().Not())
	literals := 0
	for _, list := range [...][]clauseID{positive, negative} {
		for _, c := range list {
			literals += len(x.clause(c))
		}
	}
	return literals <= maxReadyLiterals && x.contradiction(slices.Concat(positive, negative), v) != nil
}

func (x *extractor) readyClauses(l qbf.Lit) []clauseID {
	var ready []clauseID
	literals := 0
	for _, c := range x.occurrences(l) {
		if x.clauses[c].unsettled == 1 {
			ready = append(ready, c)
			if literals += len(x.clause(c)); len(ready) > maxReadyClauses || literals > maxReadyLiterals {
				return nil
			}
		}
	}
	return ready
}

// clash reports whether the resolvent of two clauses on v is a tautology.
func (x *extractor) clash(a, b clauseID, v qbf.Var) bool {
	x.budget.Spend(2 * len(x.clause(a)))
	return slices.ContainsFunc(x.clause(a), func(l qbf.Lit) bool {
		_, found := slices.BinarySearch(x.clause(b), l.Not())
		return found && l.Var() != v
	})
}

// contradiction returns some of the clauses that cannot all hold without v, or nil if it finds none.
func (x *extractor) contradiction(clauses []clauseID, v qbf.Var) []clauseID {
	if clauses = x.withoutPure(clauses, v); len(clauses) == 0 {
		return nil
	}
	solver, local := sat.New(), map[qbf.Var]qbf.Var{}
	selectors := make([]qbf.Lit, len(clauses))
	for i, c := range clauses {
		selectors[i] = qbf.Var(i + 1).Lit()
		x.buffer = append(x.buffer[:0], selectors[i].Not())
		for _, l := range x.clause(c) {
			if l.Var() == v {
				continue
			}
			if local[l.Var()] == 0 {
				local[l.Var()] = qbf.Var(len(clauses) + len(local) + 1)
			}
			x.buffer = append(x.buffer, local[l.Var()].Is(!l.Negated()))
		}
		solver.Add(x.buffer...)
	}
	status, ticks := solver.Solve(selectors, queryEffort)
	x.budget.Spend(500 + 2*ticks)
	if status != sat.Unsatisfiable {
		return nil
	}
	var core []clauseID
	for _, l := range solver.Core() {
		core = append(core, clauses[l.Var()-1])
	}
	return core
}

// withoutPure drops the clauses that a literal of one sign satisfies. Mostly that leaves none, and
// saves the SAT call.
func (x *extractor) withoutPure(clauses []clauseID, v qbf.Var) []clauseID {
	for before := 0; len(clauses) != before; {
		before = len(clauses)
		x.buffer = x.buffer[:0]
		for _, c := range clauses {
			x.buffer = append(x.buffer, x.clause(c)...)
		}
		x.budget.Spend(3 * len(x.buffer))
		for _, l := range x.buffer {
			x.present[l] = true
		}
		clauses = slices.DeleteFunc(clauses, func(c clauseID) bool {
			return slices.ContainsFunc(x.clause(c), func(l qbf.Lit) bool { return l.Var() != v && !x.present[l.Not()] })
		})
		for _, l := range x.buffer {
			x.present[l] = false
		}
	}
	return clauses
}
