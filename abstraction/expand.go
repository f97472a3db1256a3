package abstraction

import (
	"encoding/binary"

	"github.com/sts/sts/qbf"
)

// expansion is what a scope's parent has been given of the scope's game.
type expansion struct {
	// copies holds the first copy of a scope's variables, by the opponent's moves that lead to it.
	copies map[string]qbf.Var
	grown  int // nodes built for it
}

// Height returns how many moves follow this scope's.
func (s *Scope) Height() int { return s.height }

// Growth returns how many nodes the scope's game has, and how many its expansions have added.
func (s *Scope) Growth() (size, grown int) { return s.size, s.grown }

// Expand gives the parent this scope's game with the opponent's latest moves filled in, and with the
// parent's later variables replaced by copies that it chooses now. To win the game, the parent must beat
// every fixed sequence of moves. A copy is shared between sequences that agree up to its own move,
// since no strategy could tell them apart there.
func (s *Scope) Expand() {
	f, parent, before := s.form, s.parent, len(s.form.nodes)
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
		f.growImage()
		if t.Player == s.Player {
			key = f.fixMove(t, key)
		} else {
			key = binary.AppendUvarint(nil, uint64(s.copyInputs(t, key)))
		}
		theories = append(theories, s.instantiate(t))
		for _, child := range t.Children {
			queue = append(queue, visit{child, key[:len(key):len(key)]})
		}
	}
	game := f.build(qbf.OpAnd, theories)
	parent.encoder.Require(s.guard, game.NotIf(!parent.NeedsAll))
	s.noteLemma(game.NotIf(!parent.NeedsAll))
	s.grown += len(f.nodes) - before
	if s.height == 0 {
		s.record([]qbf.Lit{game.NotIf(!s.NeedsAll)})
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
			f.nodes = append(f.nodes, node{depth: s.parent.depth, scope: s.parent.index})
		}
	}
	for i, v := range t.inputs {
		f.image[v] = (first + qbf.Var(i)).Lit()
	}
	return first
}

// instantiate maps the gates of t, a scope in this one's subtree, and returns the image of its theory.
func (s *Scope) instantiate(t *Scope) qbf.Lit {
	f := s.form
	imageOf := func(l qbf.Lit) qbf.Lit {
		if f.depth(l) < s.depth {
			return l
		}
		return f.image.Of(l)
	}
	for _, v := range t.gates[:t.original] {
		f.buffer = f.buffer[:0]
		for _, l := range f.gates.Inputs(v) {
			if l = imageOf(l); l != qbf.True || f.gates.Op(v) != qbf.OpAnd {
				f.buffer = append(f.buffer, l)
			}
		}
		f.image[v] = f.build(f.gates.Op(v), f.buffer)
	}
	return imageOf(t.theory)
}
