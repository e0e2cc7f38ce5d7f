package consistency

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/tandem-csp/tandem/internal/system/suggest"
)

type level struct {
	name string
	// binary levels leave out the constraints on over two variables.
	binary, directional bool
	// bounds says that only the least and greatest values need supports.
	bounds bool
	// size is the most variables of an induced constraint.
	size    int
	enforce func(ctx context.Context, n *network) bool
}

// wholeBucket is the size of adaptive consistency, which has no limit.
const wholeBucket = math.MaxInt

func levels() []level {
	arcs := func(ctx context.Context, n *network) bool { return n.ac3(ctx, n.allArcs()) }
	return []level{
		{name: "nc", enforce: func(context.Context, *network) bool { return true }},
		{name: "fc", enforce: forwardCheck},
		{name: "ac1", binary: true, enforce: ac1},
		{name: "ac3", binary: true, enforce: arcs},
		{name: "gac", enforce: arcs},
		{name: "bc", bounds: true, enforce: arcs},
		{name: "pc", binary: true, size: 2, enforce: strongConsistency},
		{name: "k:N", enforce: strongConsistency},
		{name: "sac", enforce: singletonConsistency},
		{name: "dac", binary: true, directional: true, enforce: directionalArcs},
		{name: "dpc", binary: true, directional: true, size: 2, enforce: directionalConsistency},
		{name: "dic:N", directional: true, enforce: directionalConsistency},
		{name: "adc", directional: true, size: wholeBucket, enforce: directionalConsistency},
	}
}

// Levels returns the names that Options.Level takes.
func Levels() (names []string) {
	for _, l := range levels() {
		names = append(names, l.name)
	}
	return names
}

func parseLevel(text string) (level, error) {
	name, number, numbered := strings.Cut(text, ":")
	for _, l := range levels() {
		if l.name == name+":N" {
			k, err := strconv.Atoi(number)
			if err != nil || k < 1 {
				return l, fmt.Errorf("the level %s needs a whole number of at least 1, as in %s:3", text, name)
			}
			l.name, l.size = text, k-1
			return l, nil
		} else if l.name == name && !numbered {
			return l, nil
		}
	}
	return level{}, suggest.OneOf("level", text, Levels())
}
