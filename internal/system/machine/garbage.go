package machine

import (
	"os"
	"runtime/debug"
	"runtime/metrics"
)

// limitGarbage makes the collector start earlier on a large heap, unless the user sets GOGC.
func limitGarbage() {
	samples := [...]metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}, {Name: "/gc/gogc:percent"}}
	metrics.Read(samples[:])
	percent := garbagePercent(samples[0].Value.Uint64(), samples[1].Value.Uint64())
	if percent < samples[2].Value.Uint64() && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(int(percent))
	}
}

// garbagePercent returns how much garbage to allow, in percent of the live bytes. Go's
// own 100 doubles the memory. But a collection costs only by the bytes that hold
// pointers, and tables and clauses hold none.
func garbagePercent(live, withPointers uint64) uint64 {
	const harmless, leastPercent = 128 << 20, 15
	return max(100*max(harmless, withPointers)/max(live, 1), leastPercent)
}
