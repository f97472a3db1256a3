package sat

import "github.com/sts/sts/qbf"

const (
	scoreDecay = 0.95
	maxScore   = 1e100
)

// scores is a heap of variables by their exponentially decaying count of conflicts.
type scores struct {
	of        []float64
	increment float64
	heap      []qbf.Var
	position  []int32 // by variable; negative outside the heap
}

func (h *scores) top() qbf.Var { return h.heap[0] }

func (h *scores) insert(v qbf.Var) {
	if h.position[v] < 0 {
		h.heap = append(h.heap, v)
		h.raise(v, int32(len(h.heap)-1))
	}
}

func (h *scores) place(v qbf.Var, i int32) { h.heap[i], h.position[v] = v, i }

func (h *scores) raise(v qbf.Var, i int32) {
	for score := h.of[v]; i > 0 && h.of[h.heap[(i-1)/2]] < score; i = (i - 1) / 2 {
		h.place(h.heap[(i-1)/2], i)
	}
	h.place(v, i)
}

func (h *scores) pop() {
	h.position[h.heap[0]] = -1
	size := int32(len(h.heap) - 1)
	v := h.heap[size]
	h.heap = h.heap[:size]
	if size == 0 {
		return
	}
	i := int32(0)
	for child := int32(1); child < size; i, child = child, 2*child+1 {
		if child+1 < size && h.of[h.heap[child+1]] > h.of[h.heap[child]] {
			child++
		}
		if h.of[h.heap[child]] <= h.of[v] {
			break
		}
		h.place(h.heap[child], i)
	}
	h.place(v, i)
}

func (h *scores) bump(vars []qbf.Var) {
	for _, v := range vars {
		h.of[v] += h.increment
		if i := h.position[v]; i > 0 {
			h.raise(v, i)
		}
	}
	if h.increment /= scoreDecay; h.increment > maxScore {
		for v := range h.of {
			h.of[v] /= maxScore
		}
		h.increment /= maxScore
	}
}
