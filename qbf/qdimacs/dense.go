package qdimacs

import (
	"slices"

	"github.com/sts/sts/qbf"
)

// dense returns the formula with the gaps between its numbers closed. The order of the numbers stays,
// as it tells something of how the formula was built.
func (p *parser) dense() *qbf.CNF {
	if p.bound == int(p.largest) {
		p.f.Grow(p.largest)
		return p.f
	}
	numbers := p.numbers()
	if len(numbers) == int(p.largest) {
		p.f.Grow(p.largest)
		return p.f
	}
	slices.Sort(numbers)
	f, varOf := p.f, &p.blockOf
	for _, number := range numbers {
		v := f.NewVar()
		f.SetNumber(v, uint32(number))
		varOf.Set(uint32(number), uint32(v))
	}
	for _, block := range f.Prefix {
		for i, number := range block.Vars {
			block.Vars[i] = qbf.Var(varOf.Get(uint32(number)))
		}
	}
	// Nobody else has seen these clauses yet, so they can change in place.
	for clause := range f.Clauses() {
		for i, l := range clause {
			clause[i] = qbf.Var(varOf.Get(uint32(l.Var()))).Lit() | l&1
		}
	}
	return f
}

// numbers lists the numbers that are bound or occur, each once.
func (p *parser) numbers() []qbf.Var {
	numbers := make([]qbf.Var, 0, p.bound)
	for _, block := range p.f.Prefix {
		numbers = append(numbers, block.Vars...)
	}
	for clause := range p.f.Clauses() {
		for _, l := range clause {
			if p.blockOf.Get(uint32(l.Var())) == 0 {
				p.blockOf.Set(uint32(l.Var()), 1)
				numbers = append(numbers, l.Var())
			}
		}
	}
	return numbers
}
