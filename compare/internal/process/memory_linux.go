package process

import (
	"bytes"
	"os"
	"strconv"
	"strings"
)

// Positions in /proc/PID/stat, counted from the field after the program's name.
const (
	stateField    = 0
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
		if len(fields) > residentField && fields[groupField] == strconv.Itoa(group) && fields[stateField] != "Z" {
			pages, _ := strconv.ParseInt(fields[residentField], 10, 64)
			// In the middle of exec a live process has no pages.
			total += max(pages, 1) * int64(os.Getpagesize())
		}
	}
	return total
}
