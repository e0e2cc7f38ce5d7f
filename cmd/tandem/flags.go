package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/spf13/cobra"
)

// duration is a flag that takes seconds, or a duration with units. 0 is no limit.
type duration time.Duration

func (d *duration) Set(text string) error {
	if seconds, err := strconv.ParseFloat(text, 64); seconds >= 0 && (err == nil || errors.Is(err, strconv.ErrRange)) {
		// More time than a duration holds is no limit.
		*d = 0
		if nanoseconds := seconds * float64(time.Second); seconds > 0 && nanoseconds < math.MaxInt64 {
			*d = duration(max(math.Round(nanoseconds), 1))
		}
		return nil
	}
	parsed, err := time.ParseDuration(text)
	if err != nil || parsed < 0 {
		return errors.New("give seconds, such as 90, or a duration, such as 1m30s")
	}
	*d = duration(parsed)
	return nil
}

func (d *duration) String() string {
	if *d == 0 {
		return ""
	}
	return time.Duration(*d).String()
}

func (*duration) Type() string { return "duration" }

// limit returns a context that ends after d.
func (d duration) limit(ctx context.Context) (context.Context, context.CancelFunc) {
	if d == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeoutCause(ctx, time.Duration(d), fmt.Errorf("the time limit of %v was reached", time.Duration(d)))
}

// byteSize is a flag that takes mebibytes, or a size with a unit.
type byteSize int64

func (s *byteSize) Set(text string) error {
	number := strings.TrimRightFunc(text, unicode.IsLetter)
	unit, known := map[string]float64{
		"": 1 << 20, "b": 1, "kb": 1e3, "mb": 1e6, "gb": 1e9, "tb": 1e12,
		"k": 1 << 10, "m": 1 << 20, "g": 1 << 30, "t": 1 << 40, "kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30, "tib": 1 << 40,
	}[strings.ToLower(text[len(number):])]
	parsed, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if parsed *= unit; err != nil || !known || math.IsNaN(parsed) || parsed < 0 || parsed >= math.MaxInt64 {
		return errors.New("give mebibytes, such as 512, or a size, such as 4GiB")
	}
	*s = byteSize(parsed)
	return nil
}

func (s *byteSize) String() string {
	if *s == 0 {
		return ""
	}
	return fmt.Sprintf("%gMiB", float64(*s)/(1<<20))
}

func (*byteSize) Type() string { return "size" }

// operands requires exactly the named arguments.
func operands(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) != len(names) {
			return fmt.Errorf("%s takes %s; see '%s --help'", cmd.Name(), strings.Join(names, " and "), cmd.CommandPath())
		}
		return nil
	}
}
