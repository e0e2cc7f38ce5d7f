// Package restart holds the policies that say when a search starts over. They
// count conflicts or failures, and know nothing of the search itself.
package restart

// Luby steps through 1 1 2 1 1 2 4 1 ... (Luby, Sinclair and Zuckerman, 1993). Runs
// of those lengths are within a logarithmic factor of the best fixed length,
// whichever that is. The zero value is at the first term.
//
// It is computed by Knuth's reluctant doubling: block n doubles from 1 up to the
// largest power of two that divides n, which gives (1) (1 2) (1) (1 2 4) ...
type Luby struct {
	blocksDone int64
	doublings  uint
}

// Term returns the current term.
func (l *Luby) Term() int64 { return 1 << l.doublings }

// Advance moves to the next term.
func (l *Luby) Advance() {
	block := l.blocksDone + 1
	if l.Term() == block&-block {
		l.blocksDone, l.doublings = block, 0
	} else {
		l.doublings++
	}
}

// Geometric makes each run longer by a factor (Walsh, 1999). It returns to the
// first length whenever a run would pass a limit, and raises the limit then, so
// that short runs never die out (the nested restarts of Biere's PicoSAT, 2008).
type Geometric struct {
	First, Growth      float64
	Limit, LimitGrowth float64

	length float64
}

// Next returns the length of the next run.
func (g *Geometric) Next() int64 {
	g.length = max(g.length, g.First) * g.Growth
	if g.length > g.Limit {
		g.length = g.First
		g.Limit *= g.LimitGrowth
	}
	return int64(g.length)
}

// Glue asks for a restart when the latest learnt clauses span more decision levels
// than usual (Audemard and Simon, 2012). It compares two exponential moving
// averages (Biere and Fröhlich, 2015).
type Glue struct {
	// Fast and Slow are about how many conflicts each average remembers.
	Fast, Slow int64
	// Margin is the factor by which the fast average must exceed the slow one.
	Margin float64
	// DecayAtOnce says how the averages avoid a bias to their start at zero. If set,
	// they decay from the first glue on, and are divided by the weight that they have
	// gathered. Otherwise each is a plain mean until it has seen as many as it remembers.
	DecayAtOnce bool

	count      int64
	fast, slow average
}

type average struct{ sum, weight float64 }

func (a *average) value() float64 { return a.sum / a.weight }

// Add records the glue of a learnt clause.
func (g *Glue) Add(glue int) {
	g.count++
	g.update(&g.fast, float64(glue), g.Fast)
	g.update(&g.slow, float64(glue), g.Slow)
}

func (g *Glue) update(a *average, glue float64, remembered int64) {
	if g.DecayAtOnce {
		rate := 1 / float64(remembered)
		a.sum += rate * (glue - a.sum)
		a.weight += rate * (1 - a.weight)
	} else {
		a.sum += (glue - a.sum) / float64(min(g.count, remembered))
		a.weight = 1
	}
}

// Rising reports whether a restart is due.
func (g *Glue) Rising() bool { return g.count > 0 && g.fast.value() > g.Margin*g.slow.value() }
