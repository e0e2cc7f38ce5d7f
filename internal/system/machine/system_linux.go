package machine

import (
	"errors"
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
		cgroupLimit(kernelFile),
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
	fields := strings.Fields(kernelFile("/proc/self/statm"))
	if field >= len(fields) {
		return 0
	}
	pages, _ := strconv.ParseInt(fields[field], 10, 64)
	return pages * int64(os.Getpagesize())
}

// kernelFile returns the text of a file under /proc or /sys, or "" if it cannot be
// read. Every start reads several, and os.ReadFile, which offers each to the poller,
// makes more than twice the system calls.
func kernelFile(path string) string {
	file, err := syscall.Open(path, syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
	if err != nil {
		return ""
	}
	defer syscall.Close(file)
	var text strings.Builder
	var chunk [512]byte
	for {
		n, err := syscall.Read(file, chunk[:])
		switch {
		case errors.Is(err, syscall.EINTR):
		case err != nil:
			return ""
		case n == 0:
			return text.String()
		default:
			text.Write(chunk[:n])
		}
	}
}
