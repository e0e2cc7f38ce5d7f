package xcsp

import (
	"errors"
	"io"

	"github.com/tandem-csp/tandem/csp"
)

// Series reads instances into one model. Each may name the variables of those before it,
// and its objective, if it has one, replaces theirs. The zero value is empty.
type Series struct {
	// Model is all that has been read. Only Read may change it.
	Model csp.Model
	// names knows the declarations. An error drops it, with those that it had taken in by then.
	names *reader
}

// Read adds an instance, with the errors of the function [Read]. After one, the model is as it was.
func (s *Series) Read(name string, in io.Reader) error {
	before := s.Model
	err := s.extend(name, in)
	if err != nil {
		s.Model, s.names = before, nil
		if located, ok := errors.AsType[*csp.Error](err); ok {
			located.File = name
		}
	} else if s.Model.Objective == nil {
		s.Model.Objective = before.Objective
	}
	return err
}

func (s *Series) extend(name string, in io.Reader) (err error) {
	defer catch(&err)
	m := &s.Model
	if s.names == nil {
		s.names = readerFor(name, m)
	}
	r := newReader(name, m)
	r.in, r.vars, r.arrays, r.symbols = in, s.names.vars, s.names.arrays, s.names.symbols
	known := len(m.Constraints)
	m.Objective = nil
	r.open(in, 1)
	r.document()
	added := csp.Model{Vars: m.Vars, Constraints: m.Constraints[known:], Objective: m.Objective}
	return added.Validate()
}
