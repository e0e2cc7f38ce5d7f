package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"
)

// duration is a flag that takes seconds, or a duration with units. 0 is no limit.
type duration time.Duration

func (d *duration) Set(text string) error {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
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
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "MiB"
	}
	parsed, err := humanize.ParseBytes(text)
	if err != nil || parsed > math.MaxInt64 {
		return errors.New("give mebibytes, such as 512, or a size, such as 4GiB")
	}
	*s = byteSize(parsed)
	return nil
}

func (s *byteSize) String() string {
	if *s == 0 {
		return ""
	}
	return humanize.IBytes(uint64(*s))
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
