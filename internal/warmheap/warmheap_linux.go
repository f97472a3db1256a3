package warmheap

import (
	"syscall"
	"unsafe"
)

// landmark lies where the heap is being filled.
var landmark *[1 << 10]byte

func init() {
	const (
		hugePage = 2 << 20
		collapse = 25 // MADV_COLLAPSE, since Linux 6.1
	)
	landmark = new([1 << 10]byte)
	start := uintptr(unsafe.Pointer(landmark)) &^ (hugePage - 1)
	// Both are only hints, and neither changes what the memory holds.
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, start, 2*hugePage, syscall.MADV_HUGEPAGE)
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, start, hugePage, collapse)
}
