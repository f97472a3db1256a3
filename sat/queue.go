package sat

import (
	"math"

	"github.com/sts/sts/internal/room"
	"github.com/sts/sts/qbf"
)

// queue orders the variables by their last conflict (variable move to front). Variable 0 stands
// beyond both ends.
type queue struct {
	links  []link
	newest qbf.Var
	search qbf.Var // every newer variable is assigned
	clock  uint32
}

type link struct {
	older, newer qbf.Var
	time         uint32
}

func (q *queue) add(v qbf.Var) {
	q.links = room.Append(q.links, link{})
	if v != 0 {
		q.ensureTime(1)
		q.append(v)
		q.search = v
	}
}

func (q *queue) append(v qbf.Var) {
	q.clock++
	q.links[v] = link{older: q.newest, time: q.clock}
	q.links[q.newest].newer = v
	q.newest = v
}

func (q *queue) moveToFront(v qbf.Var) {
	if v == q.newest {
		return
	}
	l := q.links[v]
	q.links[l.older].newer, q.links[l.newer].older = l.newer, l.older
	q.append(v)
}

func (q *queue) release(v qbf.Var) {
	if q.links[v].time > q.links[q.search].time {
		q.search = v
	}
}

// ensureTime renumbers the queue if the clock cannot take that many more steps.
func (q *queue) ensureTime(steps int) {
	if uint64(q.clock)+uint64(steps) < math.MaxUint32 {
		return
	}
	q.clock = 0
	for v := q.links[0].newer; v != 0; v = q.links[v].newer {
		q.clock++
		q.links[v].time = q.clock
	}
}
