package sat

import (
	"math"
)

// All but the margin count conflicts.
const (
	firstReduce        = 2000
	firstModeConflicts = 1000
	stableRestartUnit  = 256
	busyCall           = 8
	restartMargin      = 1.1
)

// schedule says when to restart, to change mode and to clean up.
type schedule struct {
	fastGlue, slowGlue float64 // moving averages
	perCall            float64 // likewise, of the conflicts in a call
	lastRestart        int     // in conflicts, as are the next three
	callStart          int
	nextReduce         int
	lubyIndex          int
	lubyValue          int

	callTicks  int // when the call began
	nextSwitch int // in ticks; 0 until the first switch of a call
	reductions int
	lastReduce int // in ticks
	reported   int // ticks that Solve has returned
}

// beginCall picks the mode. The heap of stable mode is the better guide, but its upkeep only pays if
// calls have many conflicts. The two thresholds keep the mode from flapping.
func (s *cdcl) beginCall() {
	s.perCall += (float64(min(s.conflicts-s.callStart, 4*busyCall)) - s.perCall) / 8
	s.callStart, s.lastRestart, s.callTicks, s.nextSwitch = s.conflicts, s.conflicts, s.ticks, 0
	s.lubyIndex, s.lubyValue = 1, 1
	if stable := s.perCall > busyCall || s.stable && s.perCall > busyCall/4; stable != s.stable {
		s.setStable(stable)
	}
}

func (s *cdcl) noteGlue(glue int) {
	s.fastGlue += (float64(glue) - s.fastGlue) / float64(min(s.conflicts, 32))
	s.slowGlue += (float64(glue) - s.slowGlue) / float64(min(s.conflicts, 8192))
}

// maintain does what is due between two decisions, and reports whether it did anything.
func (s *cdcl) maintain() bool {
	since := s.conflicts - s.lastRestart
	switch {
	case since == 0:
		return false
	case s.conflicts >= s.nextReduce && s.ticks-s.lastReduce > 4*len(s.arena):
		s.backtrack(0)
		s.vivify((s.ticks - s.lastReduce) / vivifyShare)
		s.reduce()
		s.reductions++
		s.lastReduce = s.ticks
		s.nextReduce = s.conflicts + firstReduce/2 + int(300*math.Sqrt(float64(s.reductions)))
	case s.conflicts-s.callStart >= firstModeConflicts && s.ticks >= s.nextSwitch:
		s.backtrack(depth(len(s.assumed)))
		s.setStable(!s.stable)
		s.lubyIndex, s.lubyValue = 1, 1
		s.nextSwitch = s.ticks + (s.ticks-s.callTicks)/2
	case s.stable && since >= s.lubyValue*stableRestartUnit:
		if s.lubyIndex&-s.lubyIndex == s.lubyValue {
			s.lubyIndex, s.lubyValue = s.lubyIndex+1, 1
		} else {
			s.lubyValue *= 2
		}
		s.restart()
	case !s.stable && since >= 8 && s.fastGlue > restartMargin*s.slowGlue:
		s.restart()
	default:
		return false
	}
	s.lastRestart = s.conflicts
	return true
}

// restart keeps the assumptions, and the decisions that would be made again.
func (s *cdcl) restart() {
	next, keep := s.nextVar(), depth(len(s.assumed))
	for keep < s.depth() && s.ranksAbove(s.trail[s.starts[keep]].Var(), next) {
		keep++
	}
	s.backtrack(keep)
}
