package cdcl

import (
	"syscall"
	"unsafe"
)

// preferHugePages spares a large block most page faults and misses of the
// address cache. It is only advice, so a refusal does not matter.
func preferHugePages(block []byte) {
	const hugePage = 2 << 20
	if len(block) >= 2*hugePage {
		block = block[-uintptr(unsafe.Pointer(&block[0]))%hugePage:]
		_ = syscall.Madvise(block[:len(block)&^(hugePage-1)], syscall.MADV_HUGEPAGE)
	}
}
