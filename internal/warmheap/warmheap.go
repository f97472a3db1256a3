// Package warmheap backs the start of the heap with huge pages on Linux, when it is imported. A short run
// spends more time on that memory's page faults than on its formula, above all in a virtual machine.
//
// It imports so little that it is initialised before the packages whose set-up causes most of the
// faults. Only the command may import it.
package warmheap
