package qcdcl

// Each player gets its own copy of the gates, as variables that it must set to the gates' values. The
// existential player's constraints then say that the output is true, and the universal player's that it
// is false. Each set alone is a formula with the same winner and the same winning moves as the circuit,
// and the two share only the inputs. Once those are assigned, one of the sets is in conflict.
//
// A copy is bound in its player's first block that is not before any of its inputs. That is as early as
// is sound, and the earlier it is bound, the more reduction can drop.

import (
	"github.com/sts/sts/internal/budget"
	"github.com/sts/sts/qbf"
)

// encoding turns a circuit into the axioms of both players.
type encoding struct {
	circuit *qbf.Circuit
	levels  levels
	sides   [2]side
}

// side is one player's view of the circuit.
type side struct {
	// goals are the literals that the player must make true. A disjunction among them needs no variable.
	goals []qbf.Lit
	// copies gives, by node, the variable that stands for it, or 0 if none is needed.
	copies []qbf.Var
}

func newEncoding(c *qbf.Circuit, b *budget.Budget) *encoding {
	e := &encoding{circuit: c, levels: levelsOf(c.Prefix, c.MaxVar())}
	for player := range e.sides {
		e.sides[player] = e.newSide(qbf.Quantifier(player), b)
	}
	return e
}

func (e *encoding) newSide(player qbf.Quantifier, b *budget.Budget) side {
	c := e.circuit
	d := side{goals: conjuncts(c, c.Output.NotIf(player == qbf.ForAll), b), copies: make([]qbf.Var, c.MaxVar()+1)}
	used := make([]bool, c.MaxVar()+1)
	use := func(v qbf.Var) {
		b.Spend(1 + len(c.Inputs(v)))
		for _, l := range c.Inputs(v) {
			used[l.Var()] = true
		}
	}
	for _, goal := range d.goals {
		if c.Op(goal.Var()) == qbf.OpAnd {
			use(goal.Var())
		} else {
			used[goal.Var()] = true
		}
	}
	for v := c.MaxVar(); v > 0; v-- {
		if used[v] {
			use(v)
		}
	}
	for v := qbf.Var(1); v <= c.MaxVar(); v++ {
		if c.Op(v) == qbf.OpVar {
			d.copies[v] = v
		} else if used[v] {
			b.Spend(2 + len(c.Inputs(v)))
			at := level(0)
			for _, l := range c.Inputs(v) {
				at = max(at, e.levels[d.copies[l.Var()]])
			}
			if at.player() != player {
				at++
			}
			d.copies[v] = qbf.Var(len(e.levels))
			e.levels = append(e.levels, at)
		}
	}
	return d
}

// conjuncts splits a literal at its conjunctions, as far as they go.
func conjuncts(c *qbf.Circuit, root qbf.Lit, b *budget.Budget) []qbf.Lit {
	var found []qbf.Lit
	seen := make([]bool, 2*(c.MaxVar()+1))
	for stack := []qbf.Lit{root}; len(stack) > 0; {
		b.Spend(2)
		l := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		switch {
		case seen[l] || l == qbf.True:
		case c.Op(l.Var()) == qbf.OpAnd && !l.Negated():
			stack = append(stack, c.Inputs(l.Var())...)
		default:
			found = append(found, l)
		}
		seen[l] = true
	}
	return found
}

func (e *encoding) addAxioms(s *solver) {
	c := e.circuit
	var in []qbf.Lit
	for player, d := range e.sides {
		add := func(lits ...qbf.Lit) { s.addAxiom(qbf.Quantifier(player), lits) }
		copyOf := func(l qbf.Lit) qbf.Lit { return d.copies[l.Var()].Lit().NotIf(l.Negated()) }
		readInputs := func(v qbf.Var, negate bool) {
			in = in[:0]
			for _, l := range c.Inputs(v) {
				in = append(in, copyOf(l).NotIf(negate))
			}
		}
		for v := qbf.Var(1); v <= c.MaxVar(); v++ {
			if c.Op(v) == qbf.OpVar || d.copies[v] == 0 {
				continue
			}
			out := d.copies[v].Lit()
			readInputs(v, c.Op(v) == qbf.OpAnd)
			switch c.Op(v) {
			case qbf.OpAnd:
				for _, l := range in {
					add(out.Not(), l.Not())
				}
				add(append(in, out)...)
			case qbf.OpXor:
				defineIte(add, out, in[0], in[1].Not(), in[1])
			case qbf.OpIte:
				defineIte(add, out, in[0], in[1], in[2])
			default:
				panic("qcdcl: the circuit is not prenex")
			}
		}
		for _, goal := range d.goals {
			switch {
			case goal == qbf.False:
				add()
			case c.Op(goal.Var()) == qbf.OpAnd:
				readInputs(goal.Var(), true)
				add(in...)
			default:
				add(copyOf(goal))
			}
		}
	}
}

func defineIte(add func(...qbf.Lit), out, cond, then, otherwise qbf.Lit) {
	add(out.Not(), cond.Not(), then)
	add(out, cond.Not(), then.Not())
	add(out.Not(), cond, otherwise)
	add(out, cond, otherwise.Not())
}
