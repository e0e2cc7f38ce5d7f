package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"reflect"
	"strings"
	"testing"
)

// client talks to a session over pipes.
type client struct {
	*testing.T
	requests *io.PipeWriter
	replies  *bufio.Scanner
	ended    chan error
}

func startClient(t *testing.T, longest int) *client {
	t.Helper()
	source, requests := io.Pipe()
	replies, out := io.Pipe()
	c := &client{t, requests, bufio.NewScanner(replies), make(chan error, 1)}
	go func() {
		c.ended <- (&inbox{longest: longest}).serve(t.Context(), source, newSession(out, 0))
		out.Close()
	}()
	t.Cleanup(func() {
		requests.Close()
		replies.Close()
	})
	return c
}

func (c *client) send(line string) {
	if _, err := fmt.Fprintln(c.requests, line); err != nil {
		c.Fatal(err)
	}
}

// expect holds the next line to a wanted one, but for the fields that differ from run to run.
func (c *client) expect(line string) {
	c.Helper()
	var got, want map[string]any
	if !c.replies.Scan() || json.Unmarshal(c.replies.Bytes(), &got) != nil {
		c.Fatalf("got %q, want %s", c.replies.Text(), line)
	}
	delete(got, "seconds")
	delete(got, "stats")
	if json.Unmarshal([]byte(line), &want) != nil || !reflect.DeepEqual(got, want) {
		c.Errorf("got %s\nwant %s", c.replies.Text(), line)
	}
}

func TestServeRepeatsTheSampleConversation(t *testing.T) {
	sample, err := os.ReadFile(fmt.Sprintf("../../testdata/protocol/%d.txt", protocolVersion))
	if err != nil {
		t.Fatal(err)
	}
	c := startClient(t, longestRequest)
	for line := range strings.Lines(string(sample)) {
		switch mark, text, _ := strings.Cut(strings.TrimSpace(line), " "); mark {
		case ">":
			c.send(text)
		case "<":
			c.expect(text)
		}
	}
}

func TestServeSkipsAnOversizedRequest(t *testing.T) {
	c := startClient(t, 5000)
	c.expect(`{"protocol":1}`)
	c.send(`{"op":"add","instance":"` + strings.Repeat(" ", 20_000) + `"}`)
	c.expect(`{"error":"the request is longer than the limit of 5000 bytes","kind":"input"}`)
	c.send(`{"op":"reset"}`)
	c.expect(`{"done":"reset"}`)
}

func TestServeHoldsAnAdditionToItsMemory(t *testing.T) {
	s := newSession(io.Discard, 256<<20)
	err := s.add(`<instance><variables><array id="x" size="[4000][4000]"> 0 1 </array></variables></instance>`)
	if err == nil || !strings.Contains(err.Error(), "memory limit of 256 MiB") || len(s.series.Model.Vars) > 0 {
		t.Errorf("got %v and %d variables", err, len(s.series.Model.Vars))
	}
}

// shortRuler asks for a Golomb ruler of 30 marks that is shorter than any known.
func shortRuler() string {
	var distances []string
	for j := range 30 {
		for i := range j {
			distances = append(distances, fmt.Sprintf("sub(x[%d],x[%d])", j, i))
		}
	}
	return `{"op":"add","instance":"<instance><variables><array id='x' size='[30]'>0..670</array></variables><constraints>` +
		`<ordered><list>x[]</list><operator>lt</operator></ordered><allDifferent>` + strings.Join(distances, " ") + `</allDifferent></constraints></instance>"}`
}

func TestServeStopsASearch(t *testing.T) {
	const stopped = `{"done":"solve","status":"UNKNOWN","reason":"the search was asked to stop"}`
	c := startClient(t, longestRequest)
	c.expect(`{"protocol":1}`)
	c.send(shortRuler())
	c.expect(`{"done":"add"}`)
	c.send(`{"op":"solve"}`)
	c.send(`{"op":"stop"}`)
	c.expect(stopped)
	c.expect(`{"done":"stop"}`)
	c.send(`{"op":"solve","timeout":0.01}`)
	c.expect(`{"done":"solve","status":"UNKNOWN","reason":"the time limit of 10ms was reached"}`)

	c.send(`{"op":"solve"}`)
	c.requests.Close()
	c.expect(stopped)
	if err := <-c.ended; err != nil {
		t.Error(err)
	}
}
