package abstraction

import (
	"cmp"
	"slices"

	"github.com/sts/sts/qbf"
)

// Outlook says how a scope takes the atoms that a partial assignment leaves open.
type Outlook uint8

// The outlooks. A pessimist who wins does so in every completion, and an optimist who loses does too.
const (
	Pessimist Outlook = iota
	Optimist
)

// atoms is what a scope's SAT instance reads of outer scopes.
type atoms struct {
	list        []atom
	byLit       map[qbf.Lit]qbf.Var
	unsorted    bool
	assumptions []qbf.Lit
}

// atom ties a variable of the solver to an outer literal.
type atom struct {
	lit   qbf.Lit
	local qbf.Var
}

// atomFor returns the solver's literal for an outer literal, and False for any other. Both signs of a
// node share one variable. For partial assignments each has its own, "surely true" and "surely false",
// which then occur positively only.
func (s *Scope) atomFor(l qbf.Lit) qbf.Lit {
	f := s.form
	if f.depth(l) == s.depth {
		return qbf.False
	}
	key := l
	if !f.opts.Partial {
		key &^= 1
	}
	local, known := s.byLit[key]
	if !known {
		local = s.encoder.NewVar(key)
		s.byLit[key] = local
		s.unsorted = s.unsorted || len(s.list) > 0 && f.depth(s.list[len(s.list)-1].lit) > f.depth(l)
		s.list = append(s.list, atom{key, local})
		f.track(l)
	}
	f.budget.Spend(4)
	return local.Lit() | (l ^ key)
}

// assume lists the atoms' values, outermost first: those change least, so the solver keeps most of
// its trail.
func (s *Scope) assume(outlook Outlook, given []qbf.Lit) {
	f := s.form
	if s.unsorted {
		slices.SortStableFunc(s.list, func(a, b atom) int { return cmp.Compare(f.depth(a.lit), f.depth(b.lit)) })
		s.unsorted = false
		f.budget.Spend(4 * len(s.list))
	}
	s.assumptions = s.assumptions[:0]
	for _, a := range s.list {
		value := f.holds(a.lit) || outlook == Optimist && !f.holds(a.lit.Not())
		s.assumptions = append(s.assumptions, a.local.Is(value))
	}
	for _, l := range given {
		s.assumptions = append(s.assumptions, s.encoder.Lit(l))
	}
	f.budget.Spend(len(s.list))
}

// meaning returns the literal of the form that an assumption stands for.
func (s *Scope) meaning(assumption qbf.Lit) qbf.Lit {
	return s.encoder.Meaning[assumption.Var()-1] ^ assumption&1
}
