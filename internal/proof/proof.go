// Package proof records a resolution refutation, and computes interpolants from it.
package proof

import (
	"slices"

	"github.com/sts/sts/internal/budget"
	"github.com/sts/sts/internal/room"
	"github.com/sts/sts/qbf"
)

// ID names a clause of a proof. Clauses are numbered after those that they come from.
type ID uint32

// Label says where an input clause comes from.
type Label int32

const derived Label = -1

// Step resolves the clause so far with one that holds Pivot.
type Step struct {
	Clause ID
	Pivot  qbf.Lit
}

type clause struct {
	label       Label
	start, size uint32 // of its steps; the first has no pivot
}

// Log is a proof in the making.
type Log struct {
	// Label is given to the input clauses that come next.
	Label Label
	// Empty is the empty clause, once the solver has found it.
	Empty ID

	clauses []clause
	steps   []Step
	needed  []ID
	partial []qbf.Lit
}

// Prover is a SAT solver that can log its proof. The log must be set before the first clause, and the
// solver must be given no assumptions.
type Prover interface{ LogTo(*Log) }

// Input records a clause of the problem.
func (p *Log) Input() ID {
	p.clauses = room.Append(p.clauses, clause{label: p.Label})
	return ID(len(p.clauses) - 1)
}

// Derive records the result of some steps, starting from a clause.
func (p *Log) Derive(first ID, steps []Step) ID {
	if len(steps) == 0 {
		return first
	}
	p.clauses = room.Append(p.clauses, clause{derived, uint32(len(p.steps)), uint32(len(steps) + 1)})
	p.steps = room.Append(room.Append(p.steps, Step{Clause: first}), steps...)
	return ID(len(p.clauses) - 1)
}

// Bytes estimates the memory of the log.
func (p *Log) Bytes() int { return 16*cap(p.clauses) + 8*cap(p.steps) }

func (p *Log) stepsOf(id ID) []Step { return p.steps[p.clauses[id].start:][:p.clauses[id].size] }

// Trim finds the clauses that the empty one comes from, and reports each input among them.
func (p *Log) Trim(used func(Label), b *budget.Budget) {
	needed := make([]bool, len(p.clauses))
	needed[p.Empty] = true
	for id := p.Empty + 1; id > 0; {
		if id--; !needed[id] {
			continue
		}
		if p.needed = append(p.needed, id); p.clauses[id].label != derived {
			used(p.clauses[id].label)
		}
		b.Spend(1 + int(p.clauses[id].size))
		for _, step := range p.stepsOf(id) {
			needed[step.Clause] = true
		}
	}
	slices.Reverse(p.needed)
	p.partial = make([]qbf.Lit, len(p.clauses))
}

// Place says where a variable may occur, relative to one part of the input.
type Place uint8

// The places.
const (
	Inside Place = iota
	Outside
	Shared
)

// Partition splits the input clauses into those inside a part and the rest.
type Partition struct {
	Holds func(Label) bool
	Place func(qbf.Var) Place
	// Meaning gives a shared variable as a literal of the interpolant's circuit.
	Meaning func(qbf.Var) qbf.Lit
}

// Interpolant returns a function of the shared variables that the part implies, and that contradicts the
// rest (Pudlák's construction). The log must be trimmed.
func (p *Log) Interpolant(part Partition, c *qbf.Circuit, b *budget.Budget) qbf.Lit {
	for _, id := range p.needed {
		steps := p.stepsOf(id)
		if b.Spend(1 + len(steps)); len(steps) == 0 {
			p.partial[id] = qbf.True.NotIf(part.Holds(p.clauses[id].label))
			continue
		}
		sofar := p.partial[steps[0].Clause]
		for _, step := range steps[1:] {
			other := p.partial[step.Clause]
			if other == sofar {
				continue
			}
			b.Spend(10)
			switch part.Place(step.Pivot.Var()) {
			case Inside:
				sofar = c.Or(sofar, other)
			case Outside:
				sofar = c.And(sofar, other)
			default:
				sofar = c.Ite(part.Meaning(step.Pivot.Var())^step.Pivot&1, sofar, other)
			}
		}
		p.partial[id] = sofar
	}
	return p.partial[p.Empty]
}
