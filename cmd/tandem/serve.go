package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"sync"

	"github.com/spf13/cobra"
)

func init() { commands["serve"] = serveCommand }

func serveCommand() *cobra.Command {
	var memory byteSize
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Keep a solver alive for another program",
		Long: `Serve keeps one incremental solver, for programs that add to a model and solve it
again. It takes a JSON request on each line of standard input, and answers each on
standard output. It ends with its input, and so with the program that started it.
Ctrl-C stops only the search. The manual's page "Solve again and again" has the protocol.`,
		Example: `  tandem serve < requests.jsonl`,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			// A terminal sends Ctrl-C to the client too, which may well go on.
			interrupts := make(chan os.Signal, 1)
			signal.Reset(os.Interrupt)
			signal.Notify(interrupts, os.Interrupt)
			defer signal.Stop(interrupts)
			info, err := os.Stdin.Stat()
			in := &inbox{longest: longestRequest, recorded: err == nil && info.Mode().IsRegular(), interrupts: interrupts}
			return in.serve(cmd.Context(), os.Stdin, newSession(cmd.OutOrStdout(), memory))
		},
	}
	addMemoryFlag(cmd, &memory)
	return cmd
}

// longestRequest is more than any instance that can be solved needs. It keeps a
// stream without line ends from filling the memory.
const longestRequest = 1 << 30

// waitingRequests is how far a client may write ahead of the answers, and still be heard
// at once when it stops the search or ends.
const waitingRequests = 1024

// inbox reads requests while the session works, so that a stop overtakes the others.
type inbox struct {
	longest int
	// recorded says that the input is a file, whose end does not mean that the client is gone.
	recorded   bool
	interrupts <-chan os.Signal

	// The requests since the last stop share a context.
	mutex   sync.Mutex
	current context.Context
	cancel  context.CancelCauseFunc
}

// received is a request, or why a line is none.
type received struct {
	ctx context.Context
	request
	err error
}

var errAskedToStop = errors.New("the search was asked to stop")

func (in *inbox) serve(ctx context.Context, source io.Reader, s *session) error {
	ctx, end := context.WithCancel(ctx)
	defer end()
	in.current, in.cancel = context.WithCancelCause(ctx)
	requests, failure := make(chan received, waitingRequests), make(chan error, 1)
	go func() {
		failure <- in.read(ctx, bufio.NewReader(source), requests)
		close(requests)
	}()
	go in.stopOnInterrupt(ctx)
	for s.greet(); s.failure == nil; {
		select {
		case <-ctx.Done():
			return nil
		case r, more := <-requests:
			if !more {
				return <-failure
			}
			s.answer(r)
		}
	}
	return s.failure
}

func (in *inbox) stopOnInterrupt(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-in.interrupts:
			in.stop(ctx)
		}
	}
}

// stop ends the searches that have been asked for so far.
func (in *inbox) stop(ctx context.Context) {
	in.mutex.Lock()
	defer in.mutex.Unlock()
	in.cancel(errAskedToStop)
	in.current, in.cancel = context.WithCancelCause(ctx)
}

func (in *inbox) read(ctx context.Context, source *bufio.Reader, requests chan<- received) error {
	for {
		line, whole, err := readLine(source, in.longest)
		if !whole || len(bytes.TrimSpace(line)) > 0 {
			requests <- in.receive(ctx, line, whole)
		}
		if err == nil {
			continue
		}
		if !in.recorded {
			in.stop(ctx)
		}
		if errors.Is(err, io.EOF) {
			return nil
		}
		return err
	}
}

func (in *inbox) receive(ctx context.Context, line []byte, whole bool) (r received) {
	if !whole {
		return received{err: fmt.Errorf("the request is longer than the limit of %d bytes", in.longest)}
	}
	if r.request, r.err = parseRequest(line); r.err == nil && r.Op == "stop" {
		in.stop(ctx)
	}
	in.mutex.Lock()
	defer in.mutex.Unlock()
	r.ctx = in.current
	return r
}

// readLine skips a line that is too long, and then says that it is not whole.
func readLine(source *bufio.Reader, longest int) (line []byte, whole bool, err error) {
	for whole, err = true, bufio.ErrBufferFull; errors.Is(err, bufio.ErrBufferFull); {
		var piece []byte
		piece, err = source.ReadSlice('\n')
		if whole = whole && len(line)+len(piece) <= longest; whole {
			line = append(line, piece...)
		} else {
			line = nil
		}
	}
	return line, whole, err
}
