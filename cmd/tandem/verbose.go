package main

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/tandem-csp/tandem/solve"
)

// boundInterval thins the lines of a bound that creeps.
const boundInterval = 100 * time.Millisecond

const logColumns = "c %8s  %-8s %14s %14s %7s  %s\n"

// searchLog prints the "c" lines of --verbose. A nil one prints nothing.
type searchLog struct {
	out              io.Writer
	start, lastBound time.Time
	// heldBack is the line of the latest bound, if that came too soon after another.
	heldBack string
	accounts []solve.Account
}

func attachLog(out io.Writer, options *solve.Options) *searchLog {
	l := &searchLog{out: out, start: time.Now()}
	options.OnEvent = l.event
	options.OnAccount = func(a solve.Account) { l.accounts = append(l.accounts, a) }
	fmt.Fprintf(out, logColumns, "seconds", "event", "value", "bound", "gap", "by")
	return l
}

func (l *searchLog) event(e solve.Event) {
	line := l.format(e)
	if e.Kind == solve.BoundEvent {
		if time.Since(l.lastBound) < boundInterval {
			l.heldBack = line
			return
		}
		l.lastBound, l.heldBack = time.Now(), ""
	}
	fmt.Fprint(l.out, l.heldBack, line)
	l.heldBack = ""
}

func (l *searchLog) format(e solve.Event) string {
	value, bound, gap, by := "-", "-", "-", e.Worker
	if e.Cost != nil {
		value = strings.ReplaceAll(formatCost(e.Cost), " ", ",")
	}
	if e.Bound != nil {
		bound = strconv.FormatInt(*e.Bound, 10)
	}
	if fraction, known := e.Gap(); known {
		gap = fmt.Sprintf("%.2f%%", 100*fraction)
	}
	if e.Strategy != "" {
		by += "/" + e.Strategy
	}
	if e.Shape != "" {
		by += ": " + e.Shape
	}
	if e.Reason != nil {
		by += ": " + oneLine(e.Reason)
	}
	return fmt.Sprintf(logColumns, fmt.Sprintf("%.3f", time.Since(l.start).Seconds()), e.Kind, value, bound, gap, by)
}

// finish prints what each worker and its parts cost and earned.
func (l *searchLog) finish() {
	if l == nil {
		return
	}
	fmt.Fprint(l.out, l.heldBack)
	table := tabwriter.NewWriter(l.out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "c name\tkind\twork/1e6\tcalls\tearned\tMiB")
	for _, a := range l.accounts {
		name, calls, memory := "  "+a.Name, strconv.FormatInt(a.Calls, 10), "-"
		if a.Kind == "worker" {
			name, calls, memory = a.Worker, "-", strconv.FormatInt(a.Memory>>20, 10)
		}
		fmt.Fprintf(table, "c %s\t%s\t%.1f\t%s\t%d\t%s\n", name, a.Kind, float64(a.Work)/1e6, calls, a.Earned, memory)
	}
	_ = table.Flush() // the answer follows, and reports a failed output
}
