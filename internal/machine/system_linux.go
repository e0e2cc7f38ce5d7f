package machine

import (
	"math"
	"os"
	"strconv"
	"strings"
	"syscall"
)

// Positions in /proc/self/statm.
const (
	addressSpaceField = 0
	residentField     = 1
	dataField         = 5
)

func imposedLimit() int64 {
	return min(
		cgroupLimit(os.DirFS("/")),
		roomUnder(syscall.RLIMIT_AS, addressSpaceField),
		roomUnder(syscall.RLIMIT_DATA, dataField),
	)
}

// roomUnder returns the resident size that is safe under "ulimit -v" or "ulimit -d".
// Those count addresses, which Go reserves in large steps and never gives back, so
// that a slice that doubles can use up twice the addresses that it fills.
func roomUnder(resource, usedField int) int64 {
	var limit syscall.Rlimit
	if err := syscall.Getrlimit(resource, &limit); err != nil || limit.Cur >= math.MaxInt64 {
		return math.MaxInt64
	}
	return max((int64(limit.Cur)-statm(usedField))/2, leastLimit)
}

func resident() int64 {
	if size := statm(residentField); size > 0 {
		return size
	}
	return mapped()
}

// statm returns a size of the process in bytes, or 0 without /proc.
func statm(field int) int64 {
	text, _ := os.ReadFile("/proc/self/statm")
	fields := strings.Fields(string(text))
	if field >= len(fields) {
		return 0
	}
	pages, _ := strconv.ParseInt(fields[field], 10, 64)
	return pages * int64(os.Getpagesize())
}
