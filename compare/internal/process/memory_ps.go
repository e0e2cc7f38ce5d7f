//go:build unix && !linux

package process

import (
	"fmt"
	"os/exec"
	"strings"
)

func residentMemory(group int) (total int64) {
	listing, _ := exec.Command("ps", "-A", "-o", "pgid=", "-o", "rss=").Output()
	for line := range strings.Lines(string(listing)) {
		var id, kibibytes int64
		if _, err := fmt.Sscan(line, &id, &kibibytes); err == nil && id == int64(group) {
			total += kibibytes << 10
		}
	}
	return total
}
