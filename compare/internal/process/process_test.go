//go:build unix

package process

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
)

// runUntilReady interrupts a script once it has made the file $0.
func runUntilReady(t *testing.T, script string) *Result {
	t.Helper()
	ready := filepath.Join(t.TempDir(), "ready")
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		defer cancel()
		for _, err := os.Stat(ready); err != nil && ctx.Err() == nil; _, err = os.Stat(ready) {
			time.Sleep(5 * time.Millisecond)
		}
	}()
	r, err := Run(ctx, []string{"sh", "-c", script, ready}, Limits{})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestLastWordsAfterSIGTERM(t *testing.T) {
	r := runUntilReady(t, `trap 'echo o 7; exit' TERM; : >"$0"; while :; do sleep 0.1; done`)
	if r.Stop != Interrupted || r.Killed || len(r.Costs) != 1 || r.Costs[0].Text != "7\n" {
		t.Errorf("got %+v", r)
	}
}

func TestDeafGroupIsKilled(t *testing.T) {
	r := runUntilReady(t, `trap '' TERM; echo $$; sleep 60 & : >"$0"; wait`)
	id, _ := strconv.Atoi(strings.TrimSpace(string(r.Output)))
	if !r.Killed || id == 0 || residentMemory(id) > 0 {
		t.Errorf("got %+v", r)
	}
}

func TestLimits(t *testing.T) {
	for want, limits := range map[Stop]Limits{TimeLimit: {Time: time.Millisecond}, MemoryLimit: {Memory: 1}} {
		if r, err := Run(t.Context(), []string{"sleep", "60"}, limits); err != nil || r.Stop != want {
			t.Errorf("%+v: got %+v, %v", limits, r, err)
		}
	}
}

func TestSplit(t *testing.T) {
	for command, want := range map[string][]string{
		` a  b `:             {"a", "b"},
		`a "b c"'d "e' ''`:   {"a", `b cd "e`, ""},
		`C:\x\y a\ b \" $x*`: {`C:\x\y`, "a b", `"`, "$x*"},
		`a 'b`:               nil,
		` `:                  nil,
	} {
		got, err := Split(command)
		if !slices.Equal(got, want) || (err != nil) != (want == nil) {
			t.Errorf("%s: got %q, %v", command, got, err)
		}
		if again, _ := Split(Join(want...)); !slices.Equal(again, want) {
			t.Errorf("%q is joined as %s", want, Join(want...))
		}
	}
}

func BenchmarkOverhead(b *testing.B) {
	for b.Loop() {
		if _, err := Run(b.Context(), []string{"true"}, Limits{}); err != nil {
			b.Fatal(err)
		}
	}
}
