package defs

import (
	"github.com/sts/sts/internal/budget"
	"github.com/sts/sts/qbf"
	"github.com/sts/sts/sat"
)

const queryEffort = 20_000

// localSolver holds a few of the formula's clauses, under numbers of its own.
type localSolver struct {
	sat.Solver
	budget *budget.Budget
	local  map[qbf.Var]qbf.Var
	vars   qbf.Var
	clause []qbf.Lit
}

func (x *extractor) newLocalSolver() *localSolver {
	x.budget.Spend(500)
	return &localSolver{Solver: sat.New(), budget: x.budget, local: map[qbf.Var]qbf.Var{}}
}

func (s *localSolver) newVar() qbf.Var {
	s.vars++
	return s.vars
}

// lit returns the solver's literal for one of the formula.
func (s *localSolver) lit(l qbf.Lit) qbf.Lit {
	if s.local[l.Var()] == 0 {
		s.local[l.Var()] = s.newVar()
	}
	return s.local[l.Var()].Is(!l.Negated())
}

// add adds a clause of the formula without one variable, and with some of the solver's literals.
func (s *localSolver) add(clause []qbf.Lit, without qbf.Var, with ...qbf.Lit) {
	s.clause = append(s.clause[:0], with...)
	for _, l := range clause {
		if l.Var() != without {
			s.clause = append(s.clause, s.lit(l))
		}
	}
	s.budget.Spend(10 + 4*len(clause))
	s.Add(s.clause...)
}

func (s *localSolver) solve(assumptions []qbf.Lit) sat.Status {
	status, ticks := s.Solve(assumptions, queryEffort)
	s.budget.Spend(2 * ticks)
	return status
}
