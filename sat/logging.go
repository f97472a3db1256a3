package sat

import (
	"slices"

	"github.com/sts/sts/internal/proof"
	"github.com/sts/sts/internal/room"
	"github.com/sts/sts/qbf"
)

// logging ties the solver's clauses to a resolution proof. Without a log its methods do nothing.
type logging struct {
	log    *proof.Log
	ids    []proof.ID // by position in the arena
	units  []proof.ID // by variable, for those fixed at the root
	logged int        // how much of the trail has its units
	inWalk []bool     // by variable
	walked []qbf.Var
	walk   []qbf.Var
	steps  []proof.Step
}

// LogTo implements [proof.Prover].
func (s *cdcl) LogTo(log *proof.Log) { s.log = log }

// name records which clause of the proof a stored clause is.
func (s *cdcl) name(c ref, id proof.ID) {
	if s.log != nil {
		s.ids = room.Pad(s.ids, int(c)+1)
		s.ids[c] = id
	}
}

// fix assigns a unit clause at the root.
func (s *cdcl) fix(l qbf.Lit, id proof.ID) {
	s.backtrack(0)
	s.assign(l, noClause)
	if s.log != nil {
		s.units = room.Pad(s.units, len(s.assigned))
		s.units[l.Var()] = id
	}
}

func (s *cdcl) refute(id proof.ID) {
	if s.refuted = true; s.log != nil {
		s.log.Empty = id
	}
}

// logUnits derives the literals that were propagated at the root.
func (s *cdcl) logUnits() {
	if s.log == nil {
		return
	}
	s.units = room.Pad(s.units, len(s.assigned))
	for ; s.logged < len(s.trail) && s.depthOf(s.trail[s.logged]) == 0; s.logged++ {
		if v := s.trail[s.logged].Var(); s.assigned[v].reason != noClause {
			s.units[v] = s.withoutFixed(s.ids[s.assigned[v].reason], s.lits(s.assigned[v].reason))
		}
	}
}

// withoutFixed resolves away the literals that are false at the root.
func (s *cdcl) withoutFixed(id proof.ID, lits []qbf.Lit) proof.ID {
	s.steps = s.steps[:0]
	for _, l := range lits {
		if s.value[l] == isFalse && s.depthOf(l) == 0 {
			s.steps = append(s.steps, proof.Step{Clause: s.units[l.Var()], Pivot: l.Not()})
		}
	}
	return s.log.Derive(id, s.steps)
}

func (s *cdcl) logInput(clause []qbf.Lit) proof.ID {
	if s.log == nil {
		return 0
	}
	s.logUnits()
	return s.withoutFixed(s.log.Input(), clause)
}

// logLearned derives a clause from a conflict, by resolving on all other variables behind the conflict,
// each before those of its reason.
func (s *cdcl) logLearned(conflict ref, learned []qbf.Lit) proof.ID {
	if s.log == nil {
		return 0
	}
	s.logUnits()
	s.inWalk, s.steps = room.Pad(s.inWalk, len(s.assigned)), s.steps[:0]
	for _, l := range learned {
		s.inWalk[l.Var()], s.walked = true, append(s.walked, l.Var())
	}
	const leaving = 1 << 31
	descend := func(c ref) {
		s.ticks += 2 * len(s.lits(c))
		for _, l := range s.lits(c) {
			if !s.inWalk[l.Var()] {
				s.walk = append(s.walk, l.Var())
			}
		}
	}
	for descend(conflict); len(s.walk) > 0; {
		entry := s.walk[len(s.walk)-1]
		s.walk = s.walk[:len(s.walk)-1]
		v := entry &^ leaving
		a, pivot := s.assigned[v], v.Is(s.value[v.Lit()] == isTrue)
		switch {
		case entry != v:
			s.steps = append(s.steps, proof.Step{Clause: s.ids[a.reason], Pivot: pivot})
		case s.inWalk[v]:
		case a.depth == 0:
			s.inWalk[v], s.walked = true, append(s.walked, v)
			s.steps = append(s.steps, proof.Step{Clause: s.units[v], Pivot: pivot})
		default:
			s.inWalk[v], s.walked, s.walk = true, append(s.walked, v), append(s.walk, v|leaving)
			descend(a.reason)
		}
	}
	for _, v := range s.walked {
		s.inWalk[v] = false
	}
	s.walked = s.walked[:0]
	slices.Reverse(s.steps)
	return s.log.Derive(s.ids[conflict], s.steps)
}
