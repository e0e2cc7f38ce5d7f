package campaign

import (
	"fmt"
	"os"
	"regexp"
	"runtime"
	"strings"
	"sync"
	"time"

	"github.com/pbnjay/memory"

	"github.com/tandem-csp/tandem/internal/system/output"
	"github.com/tandem-csp/tandem/internal/system/version"
)

// origin tells where a run comes from. It is kept with each run, since a campaign
// may span nodes, days and builds. Runs of early releases have none.
type origin struct {
	Date    time.Time `json:"date,omitzero"`
	Machine string    `json:"machine,omitempty"`
	// SolverVersion is Tandem's, or the line in which a program told its own.
	SolverVersion string `json:"solver_version,omitempty"`
}

const versionLine = `(?im)^(?:c +)?([ -~]{0,60}?\b(?:version:? *v?|v)\d+\.\d[ -~]{0,60})`

func (c *Campaign) originOf(r run, printed []byte) origin {
	const banner = 4 << 10
	o := origin{Date: time.Now().UTC().Truncate(time.Second), Machine: thisMachine()}
	if r.Solver.Engine != "" {
		o.SolverVersion = versionOf(c.Tandem)
	} else if found := regexp.MustCompile(versionLine).FindSubmatch(printed[:min(len(printed), banner)]); found != nil {
		o.SolverVersion = strings.TrimSpace(string(found[1]))
	}
	return o
}

// versionOf knows the version of this program only.
func versionOf(tandem string) string {
	self, err := os.Executable()
	if err != nil || !output.SameFile(self, tandem) {
		return ""
	}
	return version.Running().String()
}

// thisMachine leaves out the host's name, so that a cluster's equal nodes are one.
var thisMachine = sync.OnceValue(func() string {
	description := fmt.Sprintf("%s/%s, %.0f GiB", runtime.GOOS, runtime.GOARCH, float64(memory.TotalMemory())/(1<<30))
	processors, _ := os.ReadFile("/proc/cpuinfo")
	models := regexp.MustCompile(`(?m)^model name\s*: (.*)`).FindAllSubmatch(processors, -1)
	if len(models) == 0 {
		return fmt.Sprintf("%d processors, %s", runtime.NumCPU(), description)
	}
	return fmt.Sprintf("%d × %s, %s", len(models), models[0][1], description)
})
