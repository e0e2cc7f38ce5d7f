package network

import "math/rand/v2"

// Tracker maintains a function of many arguments with a state of its own.
type Tracker interface {
	// Update gives an argument a new value, and returns the work done.
	Update(slot int, value int64) (work int64)
	Value() int64
	// Blame names an argument whose change may lower the value.
	Blame(random *rand.Rand) Blame
}

// Blame is an argument of a tracker that should change.
type Blame struct {
	Slot int
	// Value is a promising new value, if Advised is set.
	Value   int64
	Advised bool
	Work    int64
}

// Tracking describes a tracker whose value is never negative.
type Tracking struct {
	// Start returns the tracker for the first values. It does not keep the slice.
	Start func(args []int64) Tracker
	Args  []Node
	// Most bounds the value, and Step estimates by how much a move changes it.
	Most int64
	Step float64
}

type tracking struct {
	Tracker
	start func(args []int64) Tracker
}

// Track returns a node with the value of a tracker.
func (n *Network) Track(t Tracking) Node {
	n.trackers = append(n.trackers, tracking{t.Start(n.gather(t.Args)), t.Start})
	return n.add(node{op: Tracked, p: int64(len(n.trackers) - 1)}, extent{0, t.Most, t.Step}, t.Args, nil)
}
