package main

import (
	"cmp"
	"fmt"
	"io"

	"github.com/tandem-csp/tandem/internal/system/output"
	"github.com/tandem-csp/tandem/solve"
)

// saver keeps the best solution so far in a file, which it replaces whole. It writes
// in the background, and skips solutions that are outdated before their turn. A nil
// one saves nothing.
type saver struct {
	latest chan solve.Solution
	done   chan error
}

func startSaver(path string, p *solve.Problem) (*saver, error) {
	if path == "" {
		return nil, nil
	}
	if path == "-" || output.SameFile(p.Name, path) {
		return nil, fmt.Errorf("%s: --save needs a file of its own", path)
	}
	if err := tryCreating(path); err != nil {
		return nil, err
	}
	s := &saver{latest: make(chan solve.Solution, 1), done: make(chan error)}
	go func() {
		var failure error
		for solution := range s.latest {
			failure = cmp.Or(failure, output.Write(path, func(w io.Writer) error { return writeSaved(w, p, solution) }))
		}
		s.done <- failure
	}()
	return s, nil
}

// tryCreating makes a folder that cannot be written fail now, and not after the search.
func tryCreating(path string) error {
	trial, err := output.Create(path)
	if err == nil {
		trial.Abort()
	}
	return err
}

// writeSaved writes what check and --hint read.
func writeSaved(w io.Writer, p *solve.Problem, s solve.Solution) error {
	if s.Cost != nil {
		fmt.Fprintln(w, "o", formatCost(s.Cost))
	}
	fmt.Fprintln(w, "s SATISFIABLE")
	return p.WriteSolution(w, s.Values, false)
}

func (s *saver) offer(solution solve.Solution) {
	if s == nil {
		return
	}
	select {
	case <-s.latest:
	default:
	}
	s.latest <- solution
}

// finish waits until the last solution is on disk.
func (s *saver) finish() error {
	if s == nil {
		return nil
	}
	close(s.latest)
	return <-s.done
}
