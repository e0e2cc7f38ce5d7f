package params

import (
	_ "embed"
	"slices"
	"strings"
)

// released lists every tunable that a release has had. Scripts may still set one that
// has since left the table, so that is passed over with a warning and is no error.
//
//go:embed released.txt
var released string

// Retired reports whether a release had this tunable, and it is now gone.
func Retired(name string) bool {
	return find(name) == nil && slices.Contains(strings.Fields(released), name)
}
