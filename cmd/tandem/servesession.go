package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/system/input"
	"github.com/tandem-csp/tandem/internal/system/machine"
	"github.com/tandem-csp/tandem/solve"
	"github.com/tandem-csp/tandem/xcsp"
)

// session is the model and the solver of "tandem serve". It answers one request at a time.
type session struct {
	out    *json.Encoder
	memory byteSize
	// failure is that of the output.
	failure error

	series *xcsp.Series
	solver *solve.Solver
	names  names
}

func newSession(out io.Writer, memory byteSize) *session {
	s := &session{out: json.NewEncoder(out), memory: memory}
	s.out.SetEscapeHTML(false)
	s.reset()
	return s
}

func (s *session) reset() {
	s.series = &xcsp.Series{}
	s.solver, s.names = solve.NewSolver(&s.series.Model), namesIn(&solve.Problem{Model: &s.series.Model})
}

func (s *session) send(line any) {
	if s.failure == nil {
		s.failure = s.out.Encode(line)
	}
}

func (s *session) greet() { s.send(map[string]int{"protocol": protocolVersion}) }

// longRequest is a time in which a request may have filled much memory. After one, that
// goes back to the system at once, since the process may then idle for hours.
const longRequest = time.Second

func (s *session) answer(r received) {
	start, done, err := time.Now(), reply{Done: r.Op}, r.err
	switch {
	case err != nil:
	case r.Op == "add":
		err = s.add(r.Instance)
	case r.Op == "solve":
		done.jsonReport, err = s.solve(r.ctx, r.request)
	case r.Op == "reset":
		s.reset()
	}
	if err != nil {
		s.send(replyFor(err))
	} else {
		s.send(done)
	}
	if time.Since(start) > longRequest {
		go debug.FreeOSMemory()
	}
}

func (s *session) add(instance string) error {
	known := len(s.series.Model.Vars)
	err := s.series.Read("instance", input.Budgeted{Reader: strings.NewReader(instance), Budget: machine.NewBudget(int64(s.memory))})
	for _, v := range s.series.Model.Vars[known:] {
		s.names.byName[v.Name] = v
	}
	return err
}

func (s *session) options(r request) (o solve.Options, err error) {
	o = solve.Options{Threads: r.Threads, Seed: r.Seed, Target: r.Target, Gap: r.Gap, Memory: int64(s.memory), Stats: map[string]int64{}}
	if (o.Target != nil || o.Gap > 0) && s.series.Model.Objective == nil {
		return o, errors.New("target and gap need an objective")
	}
	if o.Assume, err = s.names.assignments(r.Assume); err != nil {
		return o, fmt.Errorf("assume: %w", err)
	}
	if o.Hint, err = s.names.assignments(r.Hint); err != nil {
		return o, fmt.Errorf("hint: %w", err)
	}
	return o, o.Validate()
}

func (s *session) solve(ctx context.Context, r request) (*jsonReport, error) {
	start := time.Now()
	options, err := s.options(r)
	if err != nil {
		return nil, err
	}
	within := limits{memory: s.memory}
	if r.Timeout != nil {
		if err := within.timeout.Set(strconv.FormatFloat(*r.Timeout, 'g', -1, 64)); err != nil {
			return nil, err
		}
	}
	ctx, cancel := within.impose(ctx)
	defer cancel()
	log := s.follow(r, &options)
	result, err := s.solver.Solve(ctx, options)
	log.finish()
	if errors.Is(err, csp.ErrTooLarge) {
		result.Stopped = err
	} else if err != nil {
		return nil, err
	}
	if stoppedBy(ctx, result.Stopped) {
		result.Stopped = context.Cause(ctx)
	}
	report := s.report(r, result)
	report.Seconds, report.Stats = time.Since(start).Round(time.Microsecond).Seconds(), options.Stats
	return report, nil
}

// follow has the search send the events that the request asks for.
func (s *session) follow(r request, options *solve.Options) (log *searchLog) {
	if slices.Contains(r.Events, "log") {
		log = attachLog(&logEvents{session: s}, options)
	}
	if slices.Contains(r.Events, "solution") {
		options.OnSolution = func(found solve.Solution) { s.send(event{Event: "solution", jsonSolution: s.spell(found, r.Shapes)}) }
	}
	if slices.Contains(r.Events, "bound") {
		toLog := options.OnEvent
		options.OnEvent = func(e solve.Event) {
			if toLog != nil {
				toLog(e)
			}
			if e.Kind == solve.BoundEvent {
				s.send(event{Event: "bound", Bound: e.Bound})
			}
		}
	}
	return log
}

// logEvents sends each whole line that is written to it as an event.
type logEvents struct {
	session *session
	partial string
}

func (l *logEvents) Write(text []byte) (int, error) {
	lines := strings.Split(l.partial+string(text), "\n")
	for _, line := range lines[:len(lines)-1] {
		l.session.send(event{Event: "log", Text: line})
	}
	l.partial = lines[len(lines)-1]
	return len(text), nil
}

func (s *session) report(r request, result solve.Result) *jsonReport {
	report := &jsonReport{Status: result.Status.String(), Bound: result.Bound}
	if result.Stopped != nil {
		report.Reason = oneLine(result.Stopped)
	}
	if gap, known := (solve.Progress{Cost: result.Cost, Bound: result.Bound}).Gap(); known {
		report.Gap = &gap
	}
	if result.Values != nil {
		report.jsonSolution = s.spell(result.Solution, r.Shapes)
	}
	if result.Status == csp.Unsatisfiable && len(r.Assume) > 0 {
		report.Conflict = []string{}
		for _, a := range result.Conflict {
			report.Conflict = append(report.Conflict, s.names.spell(a))
		}
	}
	return report
}

// spell leaves out the shapes unless they are wanted, since they are most of a quick call's cost.
func (s *session) spell(found solve.Solution, shapes bool) jsonSolution {
	m := &s.series.Model
	if shapes {
		return asJSON(&solve.Problem{Model: m}, found)
	}
	solution := asJSON(&solve.Problem{Model: &csp.Model{}}, solve.Solution{Cost: found.Cost})
	solution.Values, solution.Variables = make(map[string]any, len(m.Vars)), nil
	for _, v := range m.Vars {
		if solution.Values[v.Name] = found.Values[v.Index]; v.Symbolic {
			solution.Values[v.Name] = m.FormatValue(v, found.Values[v.Index])
		}
	}
	return solution
}
