// Package respell writes a model in one of the many other spellings that XCSP3
// allows for it: arrays of odd shapes, compact references, repeats, groups, slides,
// blocks and borrowed domains. A reader that finds other solutions in one spelling
// than in another is wrong about at least one.
//
// It keeps to what the reference parser takes, wherever the plain spelling does.
package respell

import (
	"bytes"
	"math/rand/v2"

	"github.com/beevik/etree"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/xcsp"
)

// speller holds the choices for one spelling.
type speller struct {
	*rand.Rand
	// cells finds each cell of an array by its name.
	cells map[string]cell
	// flags holds the names of the 0/1 variables.
	flags map[string]bool
}

func (s *speller) chance(percent int) bool { return s.IntN(100) < percent }

// Write returns the spelling of a valid model that a seed stands for. It has the
// same solutions, and its variable i is m.Vars[order[i]].
func Write(m *csp.Model, seed uint64) (text []byte, order []int, err error) {
	s := &speller{Rand: rand.New(rand.NewPCG(seed, 0)), cells: map[string]cell{}, flags: map[string]bool{}}
	arranged, order := s.arrange(m)
	var plain bytes.Buffer
	if err := xcsp.Write(&plain, arranged); err != nil {
		return nil, nil, err
	}
	document := etree.NewDocument()
	if err := document.ReadFromBytes(plain.Bytes()); err != nil {
		return nil, nil, err
	}
	root := document.Root()
	s.borrowDomains(root.SelectElement("variables"))
	s.restructure(root.SelectElement("constraints"))
	s.shorten(root)
	document.Indent(2)
	text, err = document.WriteToBytes()
	return text, order, err
}
