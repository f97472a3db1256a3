package abstraction

import (
	"encoding/binary"

	"github.com/sts/sts/internal/room"
	"github.com/sts/sts/qbf"
)

// expansion is what a scope's parent has been given of the scope's game.
type expansion struct {
	// copies holds the first copy of a scope's variables, by the opponent's moves that lead to it.
	copies map[string]qbf.Var
	stages [2]stages
	grown  int // nodes built for it
}

// Height returns how many moves follow this scope's.
func (s *Scope) Height() int { return s.height }

// Grown returns how many nodes the expansions of the scope's game have added.
func (s *Scope) Grown() int { return s.grown }

// Expand gives the parent this scope's game with the opponent's latest moves filled in, and with the
// parent's later variables replaced by copies that it chooses now. To win the game, the parent must beat
// every fixed sequence of moves. A copy is shared between sequences that agree up to its own move,
// since no strategy could tell them apart there.
func (s *Scope) Expand() {
	f := s.form
	f.growImage()
	if s.copies == nil {
		s.copies = map[string]qbf.Var{}
	}
	type visit struct {
		scope *Scope
		key   []byte // the last copy on the way here, and the opponent's move since
	}
	var theories []qbf.Lit
	for queue := []visit{{s, nil}}; len(queue) > 0; queue = queue[1:] {
		t, key := queue[0].scope, queue[0].key
		if t.Player == s.Player {
			key = f.fixMove(t, key)
		} else {
			key = binary.AppendUvarint(nil, uint64(s.copyInputs(t, key)))
		}
		s.instantiate(t.gates[:t.original])
		theories = append(theories, s.imageOf(t.theory))
		for _, child := range t.Children {
			queue = append(queue, visit{child, key[:len(key):len(key)]})
		}
	}
	s.teach(f.build(qbf.OpAnd, theories), nil)
}

// teach tells the parent that it must win an instance of this scope's game.
func (s *Scope) teach(instance qbf.Lit, move []qbf.Lit) {
	lemma := instance.NotIf(!s.parent.NeedsAll)
	s.parent.encoder.Require(s.guard, lemma)
	s.noteLemma(lemma)
	if s.height == 0 {
		s.record([]qbf.Lit{lemma.Not()}, move)
	}
}

func (f *Form) growImage() {
	if f.image == nil {
		f.image = make([]qbf.Lit, len(f.nodes))
	}
}

// fixMove maps a scope's variables to their latest values, and appends those to key.
func (f *Form) fixMove(t *Scope, key []byte) []byte {
	for i, v := range t.inputs {
		f.image[v] = qbf.False.NotIf(f.holds(v.Lit()))
		if i%8 == 0 {
			key = append(key, 0)
		}
		key[len(key)-1] |= byte(f.image[v]) << (i % 8)
	}
	return key
}

// copyInputs maps the variables of t to their copies for the given key, and returns the first.
func (s *Scope) copyInputs(t *Scope, key []byte) qbf.Var {
	f := s.form
	name := string(binary.BigEndian.AppendUint32(key, uint32(t.index)))
	first, known := s.copies[name]
	if !known {
		first = f.gates.MaxVar() + 1
		s.copies[name] = first
		for range t.inputs {
			f.gates.NewVar()
			f.nodes = room.Append(f.nodes, node{depth: s.parent.depth, scope: s.parent.index})
		}
	}
	for i, v := range t.inputs {
		f.image[v] = (first + qbf.Var(i)).Lit()
	}
	return first
}

// imageOf returns what a literal becomes in the instance of this scope's game that is being built.
func (s *Scope) imageOf(l qbf.Lit) qbf.Lit {
	if s.form.depth(l) < s.depth {
		return l
	}
	return s.form.image.Of(l)
}

// instantiate maps gates of this scope's subtree, whose inputs must be mapped already.
func (s *Scope) instantiate(gates []qbf.Var) {
	f, before := s.form, len(s.form.nodes)
	for _, v := range gates {
		op := f.gates.Op(v)
		f.buffer = f.buffer[:0]
		for _, l := range f.gates.Inputs(v) {
			if l = s.imageOf(l); l != qbf.True || op != qbf.OpAnd {
				f.buffer = append(f.buffer, l)
			}
		}
		f.image[v] = f.build(op, f.buffer)
	}
	s.grown += len(f.nodes) - before
}
