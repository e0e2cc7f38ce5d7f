// Package version tells which build of Tandem is running.
package version

import (
	"cmp"
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"
)

// The Python package's build sets these through the linker. Go knows neither when it
// builds from a source distribution, which is no checkout.
var packageVersion, packageCommit string

// Build identifies a build. It is also the JSON of "tandem version".
type Build struct {
	Version string `json:"version"`
	Commit  string `json:"commit"`
	Go      string `json:"go"`
}

func (b Build) String() string {
	return fmt.Sprintf("tandem %s, commit %s, %s", b.Version, b.Commit, b.Go)
}

// Running describes this program.
func Running() Build {
	version, commit := recordedByGo()
	return Build{cmp.Or(packageVersion, version, "(devel)"), cmp.Or(packageCommit, commit, "unknown"), runtime.Version()}
}

func recordedByGo() (version, commit string) {
	info, known := debug.ReadBuildInfo()
	if !known {
		return "", ""
	}
	// "go install" builds outside a checkout, and keeps the commit only in the version.
	const abbreviated = 12
	if parts := strings.Split(info.Main.Version, "-"); len(parts) > 2 && len(parts[len(parts)-1]) == abbreviated {
		commit = parts[len(parts)-1]
	}
	for _, setting := range info.Settings {
		if setting.Key == "vcs.revision" {
			commit = setting.Value
		}
	}
	return info.Main.Version, commit
}
