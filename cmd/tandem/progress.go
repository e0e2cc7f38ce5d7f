package main

import (
	"fmt"
	"os"
	"time"

	"golang.org/x/term"

	"github.com/tandem-csp/tandem/solve"
)

const eraseLine = "\r\x1b[K"

// progressLine is the live line on standard error. A nil one shows nothing.
type progressLine struct {
	start time.Time
	shown bool
}

// attachProgress makes a search report to the terminal, if there is one.
func attachProgress(options *solve.Options) *progressLine {
	if !term.IsTerminal(int(os.Stderr.Fd())) {
		return nil
	}
	line := &progressLine{start: time.Now()}
	options.OnProgress = line.show
	return line
}

func (l *progressLine) show(p solve.Progress) {
	text := fmt.Sprintf("%.1f s", time.Since(l.start).Seconds())
	if p.Cost != nil {
		text += "  best " + formatCost(p.Cost)
	}
	if p.Bound != nil {
		text += fmt.Sprintf("  bound %d", *p.Bound)
	}
	if gap, known := p.Gap(); known {
		text += fmt.Sprintf("  gap %.1f%%", 100*gap)
	}
	fmt.Fprintf(os.Stderr, "%s%s  failures %d", eraseLine, text, p.Failures)
	l.shown = true
}

// erase makes room for a line of output.
func (l *progressLine) erase() {
	if l != nil && l.shown {
		fmt.Fprint(os.Stderr, eraseLine)
		l.shown = false
	}
}
