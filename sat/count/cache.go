package count

import "math/big"

// entryOverhead is about what an entry takes besides its key and its digits.
const entryOverhead = 200

// cache holds the counts of components. Counts in it are never changed.
type cache struct {
	entries map[string]*entry
	// log holds the entries in the order in which they came.
	log          []*entry
	stored       int64
	bytes, limit int64
}

type entry struct {
	key    string
	count  *big.Int
	serial int64
	// used says that it has been looked up since the last clean-up.
	used bool
}

func (e *entry) size() int64 { return int64(entryOverhead + len(e.key) + 8*len(e.count.Bits())) }

func newCache(limit int64) cache { return cache{entries: map[string]*entry{}, limit: limit} }

func (c *cache) get(key []byte) *big.Int {
	e := c.entries[string(key)]
	if e == nil {
		return nil
	}
	e.used = true
	return e.count
}

func (c *cache) put(key string, count *big.Int) {
	e := &entry{key: key, count: count, serial: c.stored}
	c.entries[key], c.log = e, append(c.log, e)
	c.stored++
	c.bytes += e.size()
	for c.bytes > c.limit {
		c.cleanUp()
	}
}

// cleanUp drops the older half, but gives a second chance to the entries in use.
func (c *cache) cleanUp() {
	older, kept := (len(c.log)+1)/2, c.log[:0]
	for i, e := range c.log {
		if i < older && !e.used {
			c.remove(e)
			continue
		}
		e.used = false
		kept = append(kept, e)
	}
	clear(c.log[len(kept):])
	c.log = kept
}

func (c *cache) remove(e *entry) {
	delete(c.entries, e.key)
	c.bytes -= e.size()
}

// mark returns a point in time for forgetSince.
func (c *cache) mark() int64 { return c.stored }

func (c *cache) forgetSince(mark int64) {
	for n := len(c.log); n > 0 && c.log[n-1].serial >= mark; n-- {
		c.remove(c.log[n-1])
		c.log[n-1], c.log = nil, c.log[:n-1]
	}
}
