package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/tandem-csp/tandem/internal/system/suggest"
	"github.com/tandem-csp/tandem/solve"
)

// protocolVersion rises only if a client of the last would fail. docs/incremental.md is the
// protocol's reference, and testdata/protocol holds a conversation for each version.
const protocolVersion = 1

type request struct {
	Op string `json:"op"`
	// Instance is for "add", and the rest is for "solve".
	Instance string   `json:"instance"`
	Assume   []string `json:"assume"`
	Hint     []string `json:"hint"`
	Timeout  *float64 `json:"timeout"`
	Threads  int      `json:"threads"`
	Seed     uint64   `json:"seed"`
	Target   *int64   `json:"target"`
	Gap      float64  `json:"gap"`
	Shapes   bool     `json:"shapes"`
	Events   []string `json:"events"`
}

var (
	operations = []string{"add", "solve", "stop", "reset"}
	eventKinds = []string{"solution", "bound", "log"}
)

func parseRequest(line []byte) (r request, err error) {
	decoder := json.NewDecoder(bytes.NewReader(line))
	decoder.DisallowUnknownFields()
	err = decoder.Decode(&r)
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && mismatch.Field != "" {
		return r, fmt.Errorf("the field %q cannot hold this %s", mismatch.Field, mismatch.Value)
	} else if ok || err == nil && len(bytes.TrimSpace(line[decoder.InputOffset():])) > 0 {
		return r, errors.New("a request is one JSON object on a line")
	} else if err != nil {
		return r, fmt.Errorf("the request is malformed: %s", strings.TrimPrefix(err.Error(), "json: "))
	}
	for _, kind := range r.Events {
		if err := suggest.OneOf("event", kind, eventKinds); err != nil {
			return r, err
		}
	}
	if r.Timeout != nil && *r.Timeout <= 0 {
		return r, errors.New("the timeout must be above 0")
	}
	return r, suggest.OneOf("op", r.Op, operations)
}

// reply is the one answer to a request. Only that to "solve" has a report.
type reply struct {
	Done string `json:"done"`
	*jsonReport
}

type errorReply struct {
	Error string `json:"error"`
	Kind  string `json:"kind"`
}

func replyFor(err error) errorReply {
	kind := "input"
	if _, internal := errors.AsType[*solve.InternalError](err); internal {
		kind = "internal"
	} else if errors.Is(err, errors.ErrUnsupported) {
		kind = "unsupported"
	}
	return errorReply{inPlainWords(err), kind}
}

// event is a line that comes during a search, before its reply.
type event struct {
	Event string `json:"event"`
	jsonSolution
	Bound *int64 `json:"bound,omitempty"`
	Text  string `json:"text,omitempty"`
}
