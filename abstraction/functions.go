package abstraction

import (
	"slices"

	"github.com/sts/sts/qbf"
)

// stages splits the gates of a scope by the last of its variables that they read, in some order.
type stages struct {
	inputs []qbf.Var
	of     []int32 // by node; 0 outside the scope
	gates  [][]qbf.Var
	needs  [][]qbf.Lit
}

// ExpandByFunctions is [Scope.Expand] for a scope without children, with functions of the outer nodes in
// place of its move. Any functions would be sound. These take the variables in turn: each keeps its
// value unless that falsifies a gate on which the win rests, and which no later variable can mend. So
// one refinement covers all the plays in which the variables merely have to follow the outer ones.
//
// No one order suits all formulas, nor one notion of what the win rests on: the conjuncts alone, or
// their whole justification (deep). The rounds go through the four combinations.
func (s *Scope) ExpandByFunctions(round int) {
	f := s.form
	f.growImage()
	deep, direction := round&1 == 1, round>>1&1
	order := &s.stages[direction]
	if order.inputs == nil {
		s.sortIntoStages(direction)
	}
	s.findNeeds(order, deep)
	for i, v := range order.inputs {
		value := qbf.False.NotIf(f.holds(v.Lit()))
		if len(order.needs[i]) > 0 {
			keep := s.needsMet(order, i, value)
			if deep && keep != qbf.True {
				// A justification is one way to win of many, so flip only where that restores it.
				keep = f.adopt(f.gates.Or(keep, s.needsMet(order, i, value.Not()).Not()))
			}
			value = keep.NotIf(value == qbf.False)
		}
		f.image[v] = value
		s.instantiate(order.gates[i])
	}
	move := make([]qbf.Lit, len(s.inputs))
	for i, v := range s.inputs {
		move[i] = f.image[v]
	}
	s.teach(s.imageOf(s.theory), move)
}

// needsMet returns the condition under which a value of the i-th variable meets that stage's needs.
func (s *Scope) needsMet(order *stages, i int, value qbf.Lit) qbf.Lit {
	f := s.form
	f.image[order.inputs[i]] = value
	s.instantiate(order.gates[i])
	f.buffer = f.image.Append(f.buffer[:0], order.needs[i])
	return f.build(qbf.OpAnd, f.buffer)
}

// stageTable returns the table for one of the two orders. Scopes share it: they have no node in common,
// and only those without children write to it, whose nodes no other scope reads.
func (f *Form) stageTable(direction int) []int32 {
	if f.stageOf[direction] == nil {
		f.stageOf[direction] = make([]int32, len(f.image))
	}
	return f.stageOf[direction]
}

// sortIntoStages takes the variables upward in direction 0, and downward in direction 1.
func (s *Scope) sortIntoStages(direction int) {
	order := &s.stages[direction]
	if order.inputs = slices.Sorted(slices.Values(s.inputs)); direction == 1 {
		slices.Reverse(order.inputs)
	}
	order.of = s.form.stageTable(direction)
	order.gates, order.needs = make([][]qbf.Var, len(s.inputs)), make([][]qbf.Lit, len(s.inputs))
	for i, v := range order.inputs {
		order.of[v] = int32(i)
	}
	for _, v := range s.gates[:s.original] {
		last := int32(0)
		for _, l := range s.form.gates.Inputs(v) {
			last = max(last, order.of[l.Var()])
		}
		order.of[v], order.gates[last] = last, append(order.gates[last], v)
		s.form.budget.Spend(10 * len(s.form.gates.Inputs(v)))
	}
}

// findNeeds lists for each stage its literals that the goal or a later stage relies on.
func (s *Scope) findNeeds(order *stages, deep bool) {
	f := s.form
	for i := range order.needs {
		order.needs[i] = order.needs[i][:0]
	}
	type step struct {
		lit  qbf.Lit
		from int32
	}
	for queue := []step{{s.theory.NotIf(!s.NeedsAll), -1}}; len(queue) > 0; queue = queue[1:] {
		l := queue[0].lit
		n := &f.nodes[l.Var()]
		if n.depth < s.depth || l == qbf.True {
			continue
		}
		stage := order.of[l.Var()]
		from := stage
		f.stack = f.stack[:0]
		if f.gates.Op(l.Var()) == qbf.OpAnd && !l.Negated() {
			f.stack, from = append(f.stack, f.gates.Inputs(l.Var())...), queue[0].from
		} else {
			if stage != queue[0].from {
				order.needs[stage] = append(order.needs[stage], l)
			}
			if f.gates.Op(l.Var()) != qbf.OpVar && !n.marked && deep {
				f.choose(l, s.depth)
			}
		}
		if f.budget.Spend(8); !n.marked {
			f.mark(l.Var())
			for _, in := range f.stack {
				queue = append(queue, step{in, from})
			}
		}
	}
	f.unmark()
}
