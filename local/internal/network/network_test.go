package network_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/local/internal/network"
)

func TestATableKeepsItsCellsHoweverFarApart(t *testing.T) {
	for _, spread := range []int64{1, 255, 256, 1 << 40} {
		cells := []int64{-7 + spread, -7, -6}
		n := network.New(new(work.Meter), 0)
		index := n.Input(0, 2)
		cell := n.Lookup(index, n.NewTable(slices.Clone(cells)))
		n.Seal([]network.Node{cell})
		for i, want := range cells {
			n.Set(index, int64(i))
			if n.Propagate(); n.Value(cell) != want {
				t.Errorf("cell %d of %v is %d", i, cells, n.Value(cell))
			}
		}
	}
}

func TestProductsFollowAnyChangeOfTheirFactors(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	n := network.New(new(work.Meter), 0)
	var nodes []network.Node
	for range 6 {
		nodes = append(nodes, n.Input(0, 1))
	}
	pick := func() network.Node { return nodes[random.IntN(len(nodes))] }
	for range 30 {
		factors := []network.Node{pick(), pick(), pick(), pick()}[:2+random.IntN(3)]
		nodes = append(nodes, n.Not(n.Extreme(network.All, factors...)), n.Mul(pick(), pick()))
	}
	n.Seal(nodes)
	for range 2000 {
		for range 1 + random.IntN(3) {
			n.Set(n.Inputs()[random.IntN(len(n.Inputs()))], random.Int64N(2))
		}
		n.Propagate()
		if err := n.Audit(); err != nil {
			t.Fatal(err)
		}
		[]func(){n.Commit, n.Undo, func() {}}[random.IntN(3)]()
	}
}

func TestAZeroFactorSparesTheWorkOfAProduct(t *testing.T) {
	workOfAChange := func(others int64) int64 {
		meter := new(work.Meter)
		n := network.New(meter, 0)
		x := n.Input(0, 1)
		var products []network.Node
		for range 100 {
			products = append(products, n.Extreme(network.All, x, n.Input(0, 1)))
		}
		n.Seal(products)
		for _, other := range n.Inputs()[1:] {
			n.Set(other, others)
		}
		n.Propagate()
		n.Commit()
		began := meter.Total()
		n.Set(x, 1)
		n.Propagate()
		return meter.Total() - began
	}
	if blocked, open := workOfAChange(0), workOfAChange(1); 3*blocked > open {
		t.Errorf("%d work with factors of 0, and %d with factors of 1", blocked, open)
	}
}

func TestAdviceInvertsASortedTable(t *testing.T) {
	n := network.New(new(work.Meter), 0)
	var thirds []int64
	for i := range int64(3000) {
		thirds = append(thirds, i/3)
	}
	third := n.Lookup(n.Input(0, 2999), n.NewTable(thirds))
	n.Seal([]network.Node{third})
	adviser := network.Adviser{Network: n, Random: rand.New(rand.NewPCG(1, 0))}
	if advice, ok := adviser.Advise(network.Goal{Node: third, Value: 700}); !ok || advice.Value != 2100 {
		t.Errorf("advice %v, want 2100", advice)
	}
}
