package worker

import (
	"fmt"
	"strings"
)

// Role tells an engine which of its strategies to run. Further workers of one kind
// are numbered, as in "split.2".
type Role string

// The kinds of worker of the hybrid engine. docs/engines/search.md describes them.
const (
	// Mix runs all strategies, for a worker that stands alone.
	Mix            Role = ""
	Activity       Role = "activity"
	Weights        Role = "weights"
	QuickRestarts  Role = "quick-restarts"
	Split          Role = "split"
	Relaxation     Role = "relaxation"
	Proof          Role = "proof"
	Cores          Role = "cores"
	Neighbourhoods Role = "neighbourhoods"
)

// Kind returns the role without its number.
func (r Role) Kind() Role {
	kind, _, _ := strings.Cut(string(r), ".")
	return Role(kind)
}

// HybridRoles returns a role for each of n workers of the hybrid engine, the most
// useful first. Once every kind is there, only those repeat whose copies do not
// repeat each other's work.
func HybridRoles(n int, optimising bool) []Role {
	if n == 1 {
		return []Role{Mix}
	}
	first := []Role{Activity, Weights, Split, Split, Split, QuickRestarts, Split, Split, Relaxation}
	repeated := []Role{Split, Split, Weights, Split, Split, Activity}
	if optimising {
		first = []Role{Proof, Neighbourhoods, Relaxation, Split, Split, Neighbourhoods, Split, Cores, Split}
		repeated = []Role{Split, Neighbourhoods, Split, Neighbourhoods, Split}
	}
	roles := make([]Role, n)
	count := map[Role]int{}
	for i := range roles {
		var kind Role
		if i < len(first) {
			kind = first[i]
		} else {
			kind = repeated[(i-len(first))%len(repeated)]
		}
		count[kind]++
		roles[i] = kind
		if count[kind] > 1 {
			roles[i] = Role(fmt.Sprintf("%s.%d", kind, count[kind]))
		}
	}
	return roles
}
