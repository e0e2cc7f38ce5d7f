package process

import (
	"bytes"
	"io"
	"os"
	"sync"
	"time"
)

const (
	// MaxOutput is the most that a program may print on either stream.
	MaxOutput = 64 << 20
	// keptErrors is enough of standard error for a stack trace.
	keptErrors = 64 << 10
	// maxCosts bounds the timed lines. Beyond it, the last one is replaced.
	maxCosts = 100_000
)

// Line is a line of output and the time from the start at which it came.
type Line struct {
	Text string
	At   time.Duration
}

type pipe struct{ read, write *os.File }

// capture drains a program's two streams. It has pipes of its own because
// os/exec would wait for every child that inherited them.
type capture struct {
	stdout, stderr pipe
	start          time.Time
	readers        sync.WaitGroup
	flooded        chan struct{}

	output, errors []byte
	scanned        int // output has been searched for costs up to here
	costs          []Line
}

func newCapture(start time.Time) (c *capture, err error) {
	c = &capture{start: start, flooded: make(chan struct{}, 2)}
	if c.stdout.read, c.stdout.write, err = os.Pipe(); err != nil {
		return nil, err
	}
	if c.stderr.read, c.stderr.write, err = os.Pipe(); err != nil {
		c.stdout.read.Close()
		c.stdout.write.Close()
		return nil, err
	}
	c.readers.Go(func() { c.drain(c.stdout.read, c.takeOutput) })
	c.readers.Go(func() { c.drain(c.stderr.read, c.takeErrors) })
	return c, nil
}

// sink adapts a function to io.Writer.
type sink func([]byte)

func (s sink) Write(data []byte) (int, error) {
	s(data)
	return len(data), nil
}

func (c *capture) drain(r io.Reader, take sink) {
	if _, err := io.CopyN(take, r, MaxOutput); err == nil {
		c.flooded <- struct{}{}
		_, _ = io.Copy(io.Discard, r) // a blocked program could not heed SIGTERM
	}
}

func (c *capture) takeOutput(data []byte) {
	c.output = append(c.output, data...)
	if !bytes.Contains(data, []byte("\n")) {
		return
	}
	end := bytes.LastIndexByte(c.output, '\n') + 1
	for line := range bytes.Lines(c.output[c.scanned:end]) {
		if text, ok := bytes.CutPrefix(skipColours(line), []byte("o ")); ok {
			c.costs = append(c.costs[:min(len(c.costs), maxCosts-1)], Line{string(text), time.Since(c.start)})
		}
	}
	c.scanned = end
}

func skipColours(line []byte) []byte {
	for bytes.HasPrefix(line, []byte("\x1b[")) {
		_, line, _ = bytes.Cut(line, []byte("m"))
	}
	return line
}

func (c *capture) takeErrors(data []byte) {
	if c.errors = append(c.errors, data...); len(c.errors) > 2*keptErrors {
		c.errors = bytes.Clone(c.errors[len(c.errors)-keptErrors:])
	}
}

// finish reads what is left in the pipes, and closes them.
func (c *capture) finish(r *Result) {
	c.stdout.write.Close()
	c.stderr.write.Close()
	closeReaders := func() {
		c.stdout.read.Close()
		c.stderr.read.Close()
	}
	timer := time.AfterFunc(drainTime, closeReaders)
	c.readers.Wait()
	timer.Stop()
	closeReaders()
	r.Output, r.Errors, r.Costs = c.output, c.errors, c.costs
	if len(c.flooded) > 0 {
		r.Stop = OutputLimit
	}
}
