package defs

// Games are often written so that no variable is quite determined: every clause has a guard such as "the
// game is over", or the next board follows from the last only given its invariants. Such a variable can
// be defined all the same, as true exactly where its ready clauses force it, if no model needs it true
// anywhere else. That is proved from the clauses nearby, for each of its other clauses in turn. Clauses
// that are gone may take part, as the definitions satisfy them.
//
// It pays only under a deep prefix, where a variable that is left free stands in every reason.

import (
	"slices"

	"github.com/sts/sts/internal/budget"
	"github.com/sts/sts/qbf"
	"github.com/sts/sts/sat"
)

// reach is the number of occurrences up to which all the clauses of a neighbouring variable are nearby.
// Of the others only the binary ones are.
type reach int

const (
	guardsOnly reach = 0
	invariants reach = 60
)

const (
	shallow   = 3    // blocks
	maxNearby = 2000 // clauses
	// Failures may take this many ticks, and this many more for each literal. A success pays for three.
	freeWaste, wastePerLiteral, reward = 1_000_000, 10, 3
)

func (x *extractor) defineByNearby(v qbf.Var, r reach) {
	if len(x.prefix) <= shallow || !x.open(v) || x.levels[v] == 0 || x.wasted > budget.Ticks(freeWaste+wastePerLiteral*len(x.lits)) {
		return
	}
	start := x.budget.Spent()
	ready := [2][]clauseID{x.readyClauses(v.Lit()), x.readyClauses(v.Lit().Not())}
	if len(ready[0])+len(ready[1]) == 0 {
		return
	}
	s := x.nearby(v, r)
	for sign := range qbf.Lit(2) {
		if l := v.Lit() ^ sign; len(ready[sign]) > 0 && x.neededOnlyIfForced(s, l, ready[sign]) {
			x.Nearby++
			x.defineByHalves(l, ready[sign], ready[1-sign])
			x.wasted -= reward * (x.budget.Spent() - start)
			return
		}
	}
	x.wasted += x.budget.Spent() - start
}

// nearby returns a solver with clauses around v.
func (x *extractor) nearby(v qbf.Var, r reach) *localSolver {
	s, added, seen := x.newLocalSolver(), map[clauseID]bool{}, map[qbf.Var]bool{}
	around := func(u qbf.Var) []clauseID { return slices.Concat(x.occurrences(u.Lit()), x.occurrences(u.Lit().Not())) }
	for _, own := range around(v) {
		for _, l := range x.clause(own) {
			if seen[l.Var()] || len(added) > maxNearby {
				continue
			}
			seen[l.Var()] = true
			clauses := around(l.Var())
			for _, c := range clauses {
				if (len(clauses) <= int(r) || x.clauses[c].size == 2 || l.Var() == v) && !added[c] && len(added) <= maxNearby {
					added[c] = true
					s.add(x.clause(c), 0)
				}
			}
		}
	}
	return s
}

// neededOnlyIfForced reports whether, in every model in which the forcing clauses could do without l, all
// its other clauses could too.
func (x *extractor) neededOnlyIfForced(s *localSolver, l qbf.Lit, forcing []clauseID) bool {
	unforced := s.newVar().Lit()
	for _, c := range forcing {
		s.add(x.clause(c), l.Var(), unforced.Not())
	}
	return !slices.ContainsFunc(x.occurrences(l), func(c clauseID) bool {
		if x.clauses[c].unsettled == 1 {
			return false
		}
		needed := []qbf.Lit{unforced}
		for _, other := range x.clause(c) {
			needed = append(needed, s.lit(other).NotIf(other != l))
		}
		return s.solve(needed) != sat.Unsatisfiable
	})
}
