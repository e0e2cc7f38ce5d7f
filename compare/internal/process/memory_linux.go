package process

import (
	"bytes"
	"os"
	"strconv"
	"strings"
)

// Positions in /proc/PID/stat, counted from the field after the program's name.
const (
	groupField    = 2
	residentField = 21
)

func residentMemory(group int) (total int64) {
	entries, _ := os.ReadDir("/proc")
	for _, entry := range entries {
		if _, err := strconv.Atoi(entry.Name()); err != nil {
			continue
		}
		stat, _ := os.ReadFile("/proc/" + entry.Name() + "/stat") // empty if it has just ended
		fields := strings.Fields(string(stat[bytes.LastIndexByte(stat, ')')+1:]))
		if len(fields) > residentField && fields[groupField] == strconv.Itoa(group) {
			pages, _ := strconv.ParseInt(fields[residentField], 10, 64)
			total += pages * int64(os.Getpagesize())
		}
	}
	return total
}
