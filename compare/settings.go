package compare

import (
	"context"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/tandem-csp/tandem/internal/search/params"
)

// Of the cases with varied tunables, one in so many changes a given switch or number.
const (
	switchEvery = 4
	numberEvery = 6
)

// widestScale is the factor by which a varied number may exceed its default. Far
// larger budgets only make a tiny case slow.
const widestScale = 4

// drawSettings varies some tunables.
func drawSettings(random *rand.Rand) map[string]string {
	settings := map[string]string{}
	for _, t := range params.All() {
		switch {
		case t.IsSwitch() && random.IntN(switchEvery) == 0:
			settings[t.Name] = t.Spell(1 - t.Default)
		case !t.IsSwitch() && random.IntN(numberEvery) == 0:
			settings[t.Name] = t.Spell(drawNumber(random, t))
		}
	}
	// Local search alone proves nothing, and to give up would count as a crash.
	leftOut := func(share params.Float) bool { return settings[share.Name] == share.Spell(0) }
	if leftOut(params.NativeShare) && leftOut(params.HybridShare) && leftOut(params.SATShare) {
		delete(settings, params.NativeShare.Name)
	}
	return settings
}

// drawNumber favours small values, since a tiny case crosses only those thresholds.
func drawNumber(random *rand.Rand, t *params.Tunable) float64 {
	const precision = 1000
	span := min(t.Max-t.Min, widestScale*(t.Default-t.Min+1))
	value := t.Min
	switch {
	case random.IntN(3) == 0:
	case t.IsWhole():
		value += math.Round(math.Pow(span+1, random.Float64()) - 1)
	default:
		value += math.Floor(span*random.Float64()*precision) / precision
	}
	return min(value, t.Max)
}

// settings returns the options of the command line that steer our engines.
func (o Options) settings() (words []string) {
	if o.Threads > 1 {
		words = append(words, "--threads", strconv.Itoa(o.Threads))
	}
	for _, name := range slices.Sorted(maps.Keys(o.Set)) {
		words = append(words, "--set", name+"="+o.Set[name])
	}
	return words
}

// dropSettings takes back each setting that the fault does not need.
func (w *witness) dropSettings(ctx context.Context) {
	tryWith := func(change func(*Options)) {
		before := w.options
		w.options.Set = maps.Clone(before.Set)
		change(&w.options)
		if !w.try(ctx, w.in.Copy()) {
			w.options = before
		}
	}
	if w.options.Threads > 1 {
		tryWith(func(o *Options) { o.Threads = 1 })
	}
	for _, name := range slices.Sorted(maps.Keys(w.options.Set)) {
		tryWith(func(o *Options) { delete(o.Set, name) })
	}
}
