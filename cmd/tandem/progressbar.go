package main

import (
	"fmt"
	"os"
	"strings"
	"time"

	"golang.org/x/term"
)

// progressBar returns a function that shows the time left on a terminal, or nil
// without one. It is drawn here because the usual library links an HTTP client,
// which adds milliseconds to every start of the program.
func progressBar(what string) func(done, total int) {
	if !term.IsTerminal(int(os.Stderr.Fd())) {
		return nil
	}
	const width, pause = 30, 100 * time.Millisecond
	start, drawn := time.Now(), time.Time{}
	return func(done, total int) {
		if done >= total {
			fmt.Fprint(os.Stderr, eraseLine)
			return
		}
		if time.Since(drawn) < pause {
			return
		}
		drawn = time.Now()
		fmt.Fprintf(os.Stderr, "%s[%-*s] %d of %d %s", eraseLine, width, strings.Repeat("#", width*done/total), done, total, what)
		if done > 0 {
			left := drawn.Sub(start) / time.Duration(done) * time.Duration(total-done)
			fmt.Fprintf(os.Stderr, ", %v left", left.Round(time.Second))
		}
	}
}
