package abstraction

import "github.com/sts/sts/qbf"

// cost estimates how much of the outer play it takes to show that a literal holds. A scope's own
// variables are free. Under a partial assignment both literals of a node may cost never.
type cost uint32

const (
	never   cost = 1 << 31
	maxCost cost = 1 << 29
	// atomCost is the least cost of an atom. Deeper ones cost more, as they shorten the jump back.
	atomCost cost = 4
)

func costOfValue(value bool) [2]cost {
	if value {
		return [2]cost{0, never}
	}
	return [2]cost{never, 0}
}

func sum(a, b cost) cost {
	if a == never || b == never {
		return never
	}
	return min(a+b, maxCost)
}

func (f *Form) holds(l qbf.Lit) bool { return f.nodes[l.Var()].cost[l&1] != never }

// costs returns what l and its negation cost to a scope at the given depth.
func (f *Form) costs(l qbf.Lit, depth qbf.Level) (cost, cost) {
	n := &f.nodes[l.Var()]
	yes, no := n.cost[l&1], n.cost[l&1^1]
	if n.depth < depth {
		price := atomCost + cost(n.depth)
		return max(yes&never, price), max(no&never, price)
	}
	return yes, no
}

// evaluate computes a gate from its inputs, in three-valued logic, and returns the work.
func (f *Form) evaluate(v qbf.Var) int {
	n, inputs := &f.nodes[v], f.gates.Inputs(v)
	switch f.gates.Op(v) {
	case qbf.OpAnd:
		total, worst, cheapest := uint64(0), cost(0), never
		for _, l := range inputs {
			yes, no := f.costs(l, n.depth)
			total, worst, cheapest = total+uint64(yes), worst|yes, min(cheapest, no)
		}
		n.cost = [2]cost{max(worst&never, cost(min(total, uint64(maxCost)))), cheapest}
	case qbf.OpXor:
		a, notA := f.costs(inputs[0], n.depth)
		b, notB := f.costs(inputs[1], n.depth)
		n.cost = [2]cost{min(sum(a, notB), sum(notA, b)), min(sum(a, b), sum(notA, notB))}
	default:
		c, notC := f.costs(inputs[0], n.depth)
		t, notT := f.costs(inputs[1], n.depth)
		e, notE := f.costs(inputs[2], n.depth)
		n.cost = [2]cost{min(sum(c, t), sum(notC, e)), min(sum(c, notT), sum(notC, notE))}
		// Equal branches can explain a value, but must not give one under an open condition: the
		// gate's clauses do not, so a reason that relied on it would not rule the move out.
		if min(c, notC) != never {
			n.cost = [2]cost{min(n.cost[0], sum(t, e)), min(n.cost[1], sum(notT, notE))}
		}
	}
	return 1 + len(inputs)/2
}

// track makes sure that the gates below l are evaluated now, and after every move of their scopes.
func (f *Form) track(l qbf.Lit) {
	if f.nodes[l.Var()].tracked {
		return
	}
	for stack := []qbf.Var{l.Var()}; len(stack) > 0; {
		v, size := stack[len(stack)-1], len(stack)
		for _, in := range f.gates.Inputs(v) {
			if !f.nodes[in.Var()].tracked {
				stack = append(stack, in.Var())
			}
		}
		if len(stack) > size {
			continue
		}
		if n := &f.nodes[v]; !n.tracked {
			n.tracked = true
			f.scopes[n.scope].gates = append(f.scopes[n.scope].gates, v)
			f.budget.Spend(4 * f.evaluate(v))
		}
		stack = stack[:size-1]
	}
}

// readMove makes the solver's assignment, whole or partial, the scope's move in the current play.
func (s *Scope) readMove(whole bool) {
	f := s.form
	for _, v := range s.inputs {
		switch n, local := &f.nodes[v], s.encoder.Local(v); {
		case local == 0:
		case s.solver.Value(local.Lit()):
			n.cost = costOfValue(true)
		case whole || s.solver.Value(local.Lit().Not()):
			n.cost = costOfValue(false)
		default:
			n.cost = [2]cost{never, never}
		}
	}
	work := len(s.inputs)
	for _, v := range s.gates {
		work += f.evaluate(v)
	}
	f.budget.Spend(work)
}
