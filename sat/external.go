package sat

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/tandem-csp/tandem/dimacs"
)

// The exit statuses of SAT solvers.
const (
	exitSatisfiable   = 10
	exitUnsatisfiable = 20
)

const (
	// maxLog bounds what a program may print besides its model.
	maxLog = 256 << 20
	// bytesPerValue is the most that a variable takes in a model.
	bytesPerValue = 16
	// maxComplaint is how much of a program's error output is kept.
	maxComplaint = 400
)

var errNoModel = errors.New("it says satisfiable, but prints no model")

// external runs a program on all clauses for each Solve. The formula travels
// through a pipe, so there is no file to leave behind.
type external struct {
	name    string
	command []string
	// resultFile says that the program writes its model to a second file, as MiniSat does.
	resultFile bool
	spend      func(int64) bool
	formula    dimacs.CNF
	model      dimacs.Model
	core       []dimacs.Lit
}

func newExternal(name string, cfg Config) (Solver, error) {
	command := []string{name}
	_, err := exec.LookPath(name)
	if words := strings.Fields(name); err != nil && len(words) > 1 {
		command = words
		_, err = exec.LookPath(words[0])
	}
	if err != nil {
		return nil, fmt.Errorf("the SAT solver %q is not cdcl, gini or a program that can be run: %w", name, errors.Unwrap(err))
	}
	if stdinPath != "" && !slices.Contains(command, stdinPath) {
		command = append(command, stdinPath)
	}
	s := &external{name: name, command: command, spend: cfg.Spend}
	s.resultFile = s.canNameResultFile() && strings.HasPrefix(strings.ToLower(filepath.Base(command[0])), "minisat")
	return s, nil
}

func (s *external) canNameResultFile() bool {
	return resultPath != "" && s.command[len(s.command)-1] == stdinPath
}

func (s *external) Add(clause ...dimacs.Lit) { s.formula.Add(clause...) }

func (s *external) Freeze(dimacs.Lit) {}

func (s *external) Hint(dimacs.Lit) {}

func (s *external) Value(l dimacs.Lit) bool { return valueIn(s.model, l) }

func (s *external) Core() []dimacs.Lit { return s.core }

func (s *external) Solve(ctx context.Context, assumptions ...dimacs.Lit) (dimacs.Status, error) {
	s.model, s.core = nil, nil
	for _, l := range assumptions {
		s.formula.Vars = max(s.formula.Vars, l.Var())
	}
	out := printed{
		stdout: cappedBuffer{limit: maxLog + bytesPerValue*s.formula.Vars},
		stderr: cappedBuffer{limit: maxComplaint, lenient: true},
	}
	out.result.limit = out.stdout.limit
	status := dimacs.Unknown
	finished, err := s.run(ctx, assumptions, &out)
	if finished && err == nil {
		status, err = s.judge(&out, assumptions)
	}
	if errors.Is(err, errNoModel) && !s.resultFile && s.canNameResultFile() {
		// Only now is it safe to try: other solvers take a second file for a proof.
		s.resultFile = true
		return s.Solve(ctx, assumptions...)
	}
	if err != nil {
		return dimacs.Unknown, fmt.Errorf("the SAT solver %s: %w", s.name, err)
	}
	return status, nil
}

// printed is what a finished program left.
type printed struct {
	stdout, stderr, result cappedBuffer
	exitCode               int
	exitText               string
}

// drainTime bounds the wait for the rest of an ended program's output. Only a descendant that
// keeps a pipe open makes it run out. It is long, so that a busy machine loses no answer.
const drainTime = 5 * time.Second

// run reports whether the program ended by itself.
func (s *external) run(ctx context.Context, assumptions []dimacs.Lit, out *printed) (bool, error) {
	cmd := exec.Command(s.command[0], s.command[1:]...)
	cmd.Stdout, cmd.Stderr = &out.stdout, &out.stderr
	cmd.WaitDelay = drainTime
	stdin, err := cmd.StdinPipe()
	if err != nil {
		return false, err
	}
	if s.resultFile {
		finish, err := collectResult(cmd, &out.result)
		if err != nil {
			return false, err
		}
		defer finish()
	}
	killAll, err := startTethered(cmd)
	if err != nil {
		return false, err
	}
	defer killAll()
	written, ended := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(written)
		s.feed(stdin, assumptions)
	}()
	go func() {
		defer close(ended)
		_ = cmd.Wait() // solvers succeed with a status other than 0; judge looks at it
		<-written
	}()
	if !s.await(ctx, ended) {
		killAll()
		<-ended
		return false, nil
	}
	out.exitCode, out.exitText = cmd.ProcessState.ExitCode(), cmd.ProcessState.String()
	return true, nil
}

// collectResult names a pipe as the program's result file. Once the program and
// its descendants have ended, finish waits for the rest of the result.
func collectResult(cmd *exec.Cmd, result io.Writer) (finish func(), err error) {
	r, w, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	cmd.Args, cmd.ExtraFiles = append(slices.Clip(cmd.Args), resultPath), []*os.File{w}
	copied := make(chan struct{})
	go func() {
		defer close(copied)
		defer r.Close()
		_, _ = io.Copy(result, r) // judge sees an overflow, or a model that is cut short
	}()
	return func() {
		w.Close()
		_ = r.SetReadDeadline(time.Now().Add(drainTime))
		<-copied
	}, nil
}

func (s *external) feed(stdin io.WriteCloser, assumptions []dimacs.Lit) {
	defer stdin.Close()
	const flushEvery = 1 << 16 // clauses; to notice that the program is gone
	w := dimacs.NewWriter(stdin)
	w.Header(s.formula.Vars, s.formula.Len()+len(assumptions))
	for i, clause := range s.formula.Clauses() {
		if w.Add(clause...); i%flushEvery == flushEvery-1 && w.Flush() != nil {
			return
		}
	}
	for _, l := range assumptions {
		w.Add(l)
	}
	_ = w.Flush() // a program may answer before it has read everything
}

// await reports whether ended closed before the search was told to stop.
func (s *external) await(ctx context.Context, ended <-chan struct{}) bool {
	var ticks <-chan time.Time
	if s.spend != nil {
		ticker := time.NewTicker(time.Millisecond)
		defer ticker.Stop()
		ticks = ticker.C
	}
	for {
		resumed := time.Now()
		select {
		case <-ended:
			return true
		case <-ctx.Done():
			return false
		case <-ticks:
			if !s.spend(int64(time.Since(resumed))) {
				return false
			}
		}
	}
}

func (s *external) judge(out *printed, assumptions []dimacs.Lit) (dimacs.Status, error) {
	if out.stdout.overflowed || out.result.overflowed {
		return dimacs.Unknown, fmt.Errorf("it printed more than the limit of %d MiB", out.stdout.limit>>20)
	}
	text := out.stdout.data
	if len(out.result.data) > 0 {
		text = slices.Concat(text, []byte("\n"), out.result.data)
	}
	answer, err := dimacs.ReadAnswer("output", bytes.NewReader(text))
	switch {
	case err != nil:
		return dimacs.Unknown, fmt.Errorf("%s: %w", out.ending(), err)
	case answer.Status == dimacs.Satisfiable && (out.exitCode == 0 || out.exitCode == exitSatisfiable):
		return dimacs.Satisfiable, s.accept(answer.Model(), assumptions)
	case answer.Status == dimacs.Unsatisfiable && (out.exitCode == 0 || out.exitCode == exitUnsatisfiable):
		s.core = slices.Clone(assumptions)
		return dimacs.Unsatisfiable, nil
	case answer.Status == dimacs.Unknown:
		return dimacs.Unknown, fmt.Errorf("it gave up; %s", out.ending())
	}
	return dimacs.Unknown, fmt.Errorf("its answer cannot be trusted: %s", out.ending())
}

func (s *external) accept(given dimacs.Model, assumptions []dimacs.Lit) error {
	if given == nil && s.formula.Vars > 0 {
		return errNoModel
	}
	model := dimacs.NewModel(s.formula.Vars, given.Value)
	if err := s.formula.Check(model); err != nil {
		return fmt.Errorf("its model is wrong: %w", err)
	}
	for _, l := range assumptions {
		if !model.Value(l) {
			return fmt.Errorf("its model is wrong: the unit clause %d is false", l)
		}
	}
	s.model = model
	return nil
}

func (p *printed) ending() string {
	if complaint := bytes.TrimSpace(p.stderr.data); len(complaint) > 0 {
		return fmt.Sprintf("it ended with %s and the message %q", p.exitText, complaint)
	}
	return "it ended with " + p.exitText
}

// cappedBuffer keeps the first bytes written to it. Unless lenient it then
// fails, which breaks the program's pipe.
type cappedBuffer struct {
	data       []byte
	limit      int
	lenient    bool
	overflowed bool
}

func (b *cappedBuffer) Write(p []byte) (int, error) {
	kept := min(len(p), b.limit-len(b.data))
	b.data = append(b.data, p[:kept]...)
	if kept < len(p) && !b.lenient {
		b.overflowed = true
		return kept, io.ErrShortWrite
	}
	return len(p), nil
}
