package serial

import "math/bits"

// grid holds the loads of several resources at each time from 0, side by side in one word, so
// that one addition tests them all. It suits short tasks on a short horizon.
//
// Each load has two spare bits above it. With 3 bits and a capacity of 5 the bias is 7 - 5, so
// load + height + bias reaches a spare bit just when load + height passes 5.
type grid struct {
	cells []uint64
	// used is the end of the cells that may hold a load.
	used        int64
	bias, spare uint64
	width       int
}

// lane is the place of one resource in a grid.
type lane struct {
	grid        *grid
	shift, size int
}

// addLane reports whether the words have room for loads up to some capacity.
func (g *grid) addLane(capacity int64) (lane, bool) {
	const spareBits, wordBits = 2, 64
	l := lane{g, g.width, bits.Len64(uint64(capacity))}
	if g.width+l.size+spareBits > wordBits {
		return lane{}, false
	}
	g.width += l.size + spareBits
	g.spare |= (1<<spareBits - 1) << (l.shift + l.size)
	return l, true
}

func (l lane) setCapacity(capacity int64) {
	full := uint64(1)<<l.size - 1
	l.grid.bias = l.grid.bias&^(full<<l.shift) | (full-uint64(capacity))<<l.shift
}

func (g *grid) reset() {
	clear(g.cells[:g.used])
	g.used = 0
}

// earliest looks at the last cell of a span first, since a full one there rules out most.
func (g *grid) earliest(time, length int64, heights uint64) int64 {
	need, spare, cells := heights+g.bias, g.spare, g.cells[:g.used]
	checked := max(time, 0)
	for {
		end := min(time+length, int64(len(cells)))
		at := end - 1
		for at >= checked && (cells[at]+need)&spare == 0 {
			at--
		}
		if at < checked {
			return time
		}
		time, checked = at+1, end
	}
}

// add forgets what lies beyond the cells, where a task is far too late anyway. Heights that
// are negated as a whole take a load away.
func (g *grid) add(time, length int64, heights uint64) {
	end := min(time+length, int64(len(g.cells)))
	if time = max(time, 0); time < end {
		cells := g.cells[time:end]
		for i := range cells {
			cells[i] += heights
		}
		g.used = max(g.used, end)
	}
}
