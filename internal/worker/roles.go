package worker

// Role tells an engine which of its strategies to run. The empty role is a mix
// of all of them, for a worker that stands alone.
type Role string

// HybridRoles returns a role for each of n workers of the hybrid engine, the most
// useful first.
func HybridRoles(n int, _ bool) []Role { return make([]Role, n) }
