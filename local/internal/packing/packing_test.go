package packing

import (
	"errors"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/local/internal/compile"
	"github.com/tandem-csp/tandem/local/internal/move"
	"github.com/tandem-csp/tandem/local/internal/state"
)

// addBoxes asks for rectangles within a square, and returns their origins.
func addBoxes(m *csp.Model, name string, side int64, sizes [][2]int64) []*csp.Var {
	origins, boxes := m.NewArray(name, csp.Range(0, side), 2*len(sizes)), &csp.NoOverlap{}
	for i, size := range sizes {
		for d, length := range size {
			m.Require(csp.Le.Of(csp.Add.Of(origins[2*i+d], csp.Int(length)), csp.Int(side)))
		}
		boxes.Origins = append(boxes.Origins, csp.Terms(origins[2*i:2*i+2]...))
		boxes.Lengths = append(boxes.Lengths, csp.Ints(size[:]...))
	}
	m.Add(boxes)
	return origins
}

// loose returns 60 rectangles that fill about four fifths of a square of side 48.
func loose() (sizes [][2]int64) {
	for i := range int64(60) {
		sizes = append(sizes, [2]int64{1 + i%10, 1 + i*7/3%10})
	}
	return sizes
}

// solves lets one strategy search alone.
func solves(t *testing.T, m *csp.Model, recognise func(*move.Mover) state.Strategy) bool {
	t.Helper()
	found := &oracle.Recorder{Model: m}
	w := worker.Start(t.Context(), found)
	err := work.Run(func() error {
		mover := move.New(state.New(compile.Compile(m, w.Params, w.Meter), w, 1))
		mover.Go(mover.Start())
		if s := recognise(mover); s != nil {
			s.Run(200_000_000)
		}
		return nil
	})
	if err != nil && !errors.Is(err, csp.ErrStopped) || found.Err != nil {
		t.Fatal(err, found.Err)
	}
	return found.Count > 0
}

func TestTheRestOfTheModelDoesNotStopThePacking(t *testing.T) {
	for name, change := range map[string]func(m *csp.Model, origins []*csp.Var){
		"nothing":          func(*csp.Model, []*csp.Var) {},
		"a second packing": func(m *csp.Model, _ []*csp.Var) { addBoxes(m, "other", 48, loose()) },
		"an order":         func(m *csp.Model, origins []*csp.Var) { m.Require(csp.Lt.Of(origins[1], origins[19])) },
		"a computed origin": func(m *csp.Model, origins []*csp.Var) {
			m.Require(csp.Eq.Of(origins[0], csp.Sub.Of(csp.Int(47), csp.Mod.Of(origins[2], csp.Int(2)))))
		},
	} {
		m := &csp.Model{}
		change(m, addBoxes(m, "origin", 48, loose()))
		if !solves(t, m, Recognise) {
			t.Errorf("%s: no solution", name)
		}
	}
}

func TestTilingFindsThePerfectSquaredSquare(t *testing.T) {
	// Duijvestijn's square of side 112.
	var sizes [][2]int64
	for _, side := range []int64{50, 42, 37, 35, 33, 29, 27, 25, 24, 19, 18, 17, 16, 15, 11, 9, 8, 7, 6, 4, 2} {
		sizes = append(sizes, [2]int64{side, side})
	}
	m := &csp.Model{}
	addBoxes(m, "origin", 112, sizes)
	if !solves(t, m, RecogniseTiling) {
		t.Error("no solution")
	}
}
