package native_test

import (
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/native"
)

// nodeCounter times b.N nodes, once the search has warmed up.
type nodeCounter struct {
	printer
	b            *testing.B
	nodes, start int64
}

func (*nodeCounter) Found([]int64) bool { return true }

func (m *nodeCounter) Stat(name string, value int64) {
	if name == "nodes" {
		m.nodes = value
	}
}

func (m *nodeCounter) Spend(int64) bool {
	const warmUp = 1000
	if m.start == 0 && m.nodes >= warmUp {
		m.start = m.nodes
		m.b.ResetTimer()
	}
	return m.start == 0 || m.nodes-m.start < int64(m.b.N)
}

// BenchmarkNode reports the time and the allocations of one node.
func BenchmarkNode(b *testing.B) {
	for name, m := range map[string]*csp.Model{"enumerate": queens(30), "optimise": golomb(14)} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			if err := native.Solve(b.Context(), m, native.Options{Enumerate: m.Objective == nil}, &nodeCounter{b: b}); err == nil {
				b.Fatal("the search ended before its nodes were counted")
			}
		})
	}
}
