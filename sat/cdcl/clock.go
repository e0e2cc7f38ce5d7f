package cdcl

// ticksPerReport is about a millisecond.
const ticksPerReport = 100_000

// clock counts ticks, which are about the cache lines touched. They pace everything in
// the place of time, so that a search can be repeated.
type clock struct {
	ticks int64
	// inprocessing is the part of the ticks that was not search, and reported the part
	// that takeWork has returned.
	inprocessing, reported int64
}

func (c *clock) searchTicks() int64 { return c.ticks - c.inprocessing }

// inprocess runs something whose ticks are not search.
func (c *clock) inprocess(technique func()) {
	before, overhead := c.ticks, c.inprocessing
	technique()
	c.inprocessing = overhead + c.ticks - before
}

// inprocessed counts ticks that are not search.
func (c *clock) inprocessed(ticks int) {
	c.ticks += int64(ticks)
	c.inprocessing += int64(ticks)
}

// allowance returns the tick count at which a technique must stop, if it gets a
// percentage of the search since it last ran.
func (c *clock) allowance(last *int64, percent, least int64) int64 {
	ticks := max((c.searchTicks()-*last)*percent/100, least)
	*last = c.searchTicks()
	return c.ticks + ticks
}

func (c *clock) reportDue() bool { return c.ticks-c.reported >= ticksPerReport }

// takeWork returns the work since the last call, in about nanoseconds. A tick takes
// longer as the words of the formula outgrow the caches.
func (c *clock) takeWork(words int64) int64 {
	const cachedTick, uncachedTick, wordsPerNanosecond = 12, 22, 150_000
	ticks := c.ticks - c.reported
	c.reported = c.ticks
	return ticks * min(cachedTick+words/wordsPerNanosecond, uncachedTick)
}
