// Package schedule searches the order of tasks, and starts each as early as its
// predecessors and resources allow.
package schedule

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/local/internal/move"
	"github.com/tandem-csp/tandem/local/internal/network"
	"github.com/tandem-csp/tandem/local/internal/order"
	"github.com/tandem-csp/tandem/local/internal/state"
)

// Time runs forward in a schedule, and backward while tasks are pushed to its end.
const (
	forward = iota
	backward
)

// project is the part of a problem that is a schedule. Its lags, lengths and heights are
// nodes or forms, since they may depend on inputs other than start times.
type project struct {
	*move.Mover
	tasks     []task
	resources []resource
	switches  []switched
	owned     []bool
	// Makespan says that the cost is the latest of the ends. Pure says that there is also no
	// constraint beyond those here.
	makespan, pure bool
	ends           []moment
	// deadlines must not be positive.
	deadlines []moment
}

// moment is the start of a task, or 0 for nobody, plus a form.
type moment struct {
	task int32
	plus network.Form
}

// task is an input that is a start time.
type task struct {
	input  int32
	domain csp.Domain
	// links holds the predecessors in each direction of time. They form no cycle.
	links  [2][]link
	rivals []rival
	uses   []use
	// calendars are further penalties on this start alone.
	calendars []network.Formula
	// mode is an input that concerns this task alone, such as its machine, or -1.
	mode int32
	// tail is how much later than its start the cost is at least, as things were at first.
	tail int64
}

// noTail is the tail of a task that the makespan does not mention.
const noTail = -1 << 60

// link says that one of two tasks starts at least lag after the other, while all its
// guards are positive.
type link struct {
	other  int32
	lag    network.Form
	guards []network.Node
}

// rival says that this task starts at least lags[forward] after the other, or the other
// at least lags[backward] after this one, while all its guards are positive.
type rival struct {
	other  int32
	lags   [2]network.Form
	guards []network.Node
}

// use takes up a resource from the start plus an offset.
type use struct {
	resource       int32
	offset         int64
	length, height amount
	// timely, if not nil, gives the height from the start.
	timely network.Formula
}

// amount is the value of a node, or a constant if the node is None.
type amount struct {
	node     network.Node
	constant int64
}

func fixed(value int64) amount { return amount{network.None, value} }

func (p *project) amountOf(x network.Node) amount {
	if p.Net.Op(x) == network.Constant {
		return fixed(p.Net.Value(x))
	}
	return amount{node: x}
}

func (p *project) value(a amount) int64 {
	if a.node == network.None {
		return a.constant
	}
	return p.Net.Value(a.node)
}

type resource struct {
	capacity amount
	// fixed holds the uses at given times, which are their offsets.
	fixed []use
}

// switched is a 0/1 input that has one value if second starts at least lag after first,
// and else another.
type switched struct {
	input, first, second int32
	lag, then, otherwise int64
}

// Recognise returns the search for a problem with tasks that compete, or nil.
func Recognise(m *move.Mover) state.Strategy {
	p := readProject(m)
	if p == nil {
		return nil
	}
	serial := order.New(m, newSerial(p))
	if shop := newShop(p); shop != nil {
		return &shopSearch{serial: serial, shop: shop}
	}
	return serial
}

// shopSearch builds a first schedule by the serial rule, and leaves the rest to tabu search.
type shopSearch struct {
	serial *order.Search
	shop   *shop
	built  bool
}

func (s *shopSearch) Run(deadline int64) {
	if !s.built {
		s.serial.Run(0)
		s.built = true
	}
	if !s.shop.Solved {
		s.serial.Run(deadline)
	}
	if s.shop.Solved {
		s.shop.run(deadline)
	}
}
