// Package machine tells how much memory the process may use, and keeps it within that.
package machine

import (
	"runtime/metrics"
	"sync"

	"github.com/pbnjay/memory"
)

// assumedMemory stands in where the system does not tell.
const assumedMemory = 8 << 30

// Memory returns the bytes that the process can get: the machine's memory, or less
// where a control group or a resource limit says so.
var Memory = sync.OnceValue(func() int64 {
	total := int64(memory.TotalMemory())
	if total <= 0 {
		total = assumedMemory
	}
	return min(total, imposedLimit())
})

// Heap is the state of the heap, in bytes.
type Heap struct {
	// Live is what the last collection found alive. InUse is what is alive now,
	// together with the garbage.
	Live, InUse int64
	// Allocated counts from the start of the process.
	Allocated int64
}

// ReadHeap takes about a microsecond.
func ReadHeap() Heap {
	samples := [...]metrics.Sample{
		{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/heap/objects:bytes"}, {Name: "/gc/heap/allocs:bytes"},
	}
	metrics.Read(samples[:])
	return Heap{int64(samples[0].Value.Uint64()), int64(samples[1].Value.Uint64()), int64(samples[2].Value.Uint64())}
}

// mapped estimates the resident size from the runtime's own books.
func mapped() int64 {
	samples := [...]metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples[:])
	return int64(samples[0].Value.Uint64()-samples[1].Value.Uint64()) + programSize
}
