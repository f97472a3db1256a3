package sat

import (
	"unsafe"

	"github.com/sts/sts/qbf"
)

// at indexes without a bounds check, which is worth a fifth of the loop below. Every index there is a
// literal that grow has seen, or a position that store or push handed out.
func at[T any, I ~uint32](first *T, i I) *T {
	return (*T)(unsafe.Add(unsafe.Pointer(first), uintptr(i)*unsafe.Sizeof(*first)))
}

// propagate assigns what the clauses force, and returns a clause that became false, if any.
func (s *cdcl) propagate() ref {
	conflict := noClause
	for conflict == noClause && s.propagated < len(s.trail) {
		falsified := s.trail[s.propagated].Not()
		s.propagated++
		s.ticks++
		if s.watches.lists[falsified].size > 0 {
			conflict = s.visit(falsified)
		}
	}
	return conflict
}

// visit goes through the watches of a literal that became false.
func (s *cdcl) visit(falsified qbf.Lit) ref {
	value, arena, pool := unsafe.SliceData(s.value), unsafe.SliceData(s.arena), unsafe.SliceData(s.watches.pool)
	list := &s.watches.lists[falsified]
	read, write, end := list.start, list.start, list.start+list.size
	s.ticks += 1 + int(list.size)/2
	conflict := noClause
	for read < end {
		w := *at(pool, read)
		read++
		*at(pool, write) = w
		write++
		blocker := *at(value, w.blocker)
		if blocker == isTrue {
			continue
		}
		if w.clause >= binaryFlag {
			if blocker == isFalse {
				conflict = w.clause &^ binaryFlag
				break
			}
			s.assign(w.blocker, w.clause&^binaryFlag)
			continue
		}
		s.ticks++
		lits := at(arena, w.clause+headerWords)
		other := *lits ^ *at(lits, uint32(1)) ^ falsified
		if *at(value, other) == isTrue {
			at(pool, write-1).blocker = other
			continue
		}
		size, resume := *at(arena, w.clause+sizeWord), at(arena, w.clause+resumeWord)
		k := *resume
		for k < size && *at(value, *at(lits, k)) == isFalse {
			k++
		}
		if k == size {
			for k = 2; k < *resume && *at(value, *at(lits, k)) == isFalse; {
				k++
			}
			if k == *resume {
				if *at(value, other) == isFalse {
					conflict = w.clause
					break
				}
				s.assign(other, w.clause)
				continue
			}
		}
		*resume = k
		replacement := *at(lits, k)
		*lits, *at(lits, uint32(1)), *at(lits, k) = other, replacement, falsified
		write--
		target := &s.watches.lists[replacement]
		if target.size == target.room {
			s.watches.enlarge(target)
			pool = unsafe.SliceData(s.watches.pool)
		}
		*at(pool, target.start+target.size) = watch{other, w.clause}
		target.size++
	}
	if read < end {
		write += uint32(copy(s.watches.pool[write:], s.watches.pool[read:end]))
	}
	list.size = write - list.start
	return conflict
}
