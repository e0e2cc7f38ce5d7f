package clausal

import (
	"math/bits"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// A table on tiny domains can be written without new literals, as its prime implicates:
// the shortest clauses that follow from it (Quine, "The problem of simplifying truth
// functions", 1952). Unit propagation on all of them removes every unsupported value, and
// what is learnt from them speaks of the model's own variables.

const (
	// tinyDomain is the most values of which each proper subset is one literal.
	tinyDomain = 3
	// maxCubes bounds the memory, and cubesPerCell the work for the size of the table.
	maxCubes, cubesPerCell = 1 << 19, 64
	// implicatesPerClause is how many are worth one clause of a diagram, with its new literals.
	implicatesPerClause = 2
	workPerCube         = 20
)

// implicates is a table as clauses.
type implicates struct{ clauses [][]test }

// test says that a column has a value or, if not equal, that it has another.
type test struct {
	column int
	value  int64
	equal  bool
}

// areTiny reports whether the domains are small enough for newImplicates.
func areTiny(domains []csp.Domain) bool {
	return !slices.ContainsFunc(domains, func(d csp.Domain) bool { return len(d) == 0 || d.Size() > tinyDomain })
}

// newImplicates takes a table of supports on tiny domains. It returns nil if the table's
// diagram is the better encoding.
func newImplicates(t *csp.Table, domains []csp.Domain, d *Diagram, meter *work.Meter) *implicates {
	s, fits := newSpace(domains, min(maxCubes, cubesPerCell*len(t.Cells)))
	if !fits {
		return nil
	}
	meter.Charge(workPerCube * int64(len(s.supported)))
	s.markSupported(t)
	p := &implicates{}
	for cube, supported := range s.supported {
		if supported || !s.isMaximal(cube) {
			continue
		}
		if int64(len(p.clauses)) == implicatesPerClause*d.Size {
			return nil
		}
		p.clauses = append(p.clauses, s.outside(cube))
	}
	return p
}

// size is the number of clauses.
func (p *implicates) size() int64 { return int64(len(p.clauses)) }

// obey writes the implicates, given the literal of each value in each column.
func (w *Writer[L]) obey(p *implicates, equals func(column int, value int64) L) {
	var clause []L
	for _, tests := range p.clauses {
		clause = clause[:0]
		for _, t := range tests {
			l := equals(t.column, t.value)
			if !t.equal {
				l = w.sink.Not(l)
			}
			clause = append(clause, l)
		}
		w.sink.Write(clause)
	}
}

// space numbers the cubes, each of which has a set of values for each column. A set is a
// bit mask that is not 0, and one less than that is the column's digit in the cube's number.
type space struct {
	columns []column
	// supported marks the cubes that hold a support.
	supported []bool
}

type column struct {
	values []int64
	// all is the mask of all values, and so the base of the digit. place is what a digit of 1 adds.
	all, place int
}

func (c *column) mask(cube int) int { return cube/c.place%c.all + 1 }

func newSpace(domains []csp.Domain, mostCubes int) (s space, fits bool) {
	cubes := 1
	for _, d := range domains {
		c := column{values: slices.Collect(d.All()), all: 1<<d.Size() - 1, place: cubes}
		s.columns, cubes = append(s.columns, c), cubes*c.all
		if cubes > mostCubes {
			return s, false
		}
	}
	s.supported = make([]bool, cubes)
	return s, true
}

func (s *space) markSupported(t *csp.Table) {
	for k := range t.Len() {
		if cube, within := s.cubeOf(t.Tuple(k)); within {
			s.supported[cube] = true
		}
	}
	// A cube's number is above those of its parts. So this loop spells out the stars, and
	// the next meets the parts first.
	for cube := len(s.supported) - 1; cube >= 0; cube-- {
		if s.supported[cube] {
			a, b := s.split(cube)
			s.supported[a], s.supported[b] = true, true
		}
	}
	for cube := range s.supported {
		a, b := s.split(cube)
		s.supported[cube] = s.supported[a] || s.supported[b]
	}
}

func (s *space) cubeOf(tuple []int64) (cube int, within bool) {
	for i, c := range s.columns {
		mask := c.all
		if tuple[i] != csp.Star {
			at := slices.Index(c.values, tuple[i])
			if at < 0 {
				return 0, false
			}
			mask = 1 << at
		}
		cube += (mask - 1) * c.place
	}
	return cube, true
}

// split returns two parts that make up a cube, or twice the cube if that is one tuple.
func (s *space) split(cube int) (a, b int) {
	for _, c := range s.columns {
		mask := c.mask(cube)
		if lowest := mask & -mask; lowest != mask {
			return cube - lowest*c.place, cube - (mask-lowest)*c.place
		}
	}
	return cube, cube
}

// isMaximal reports whether any further value lets a support into the cube.
func (s *space) isMaximal(cube int) bool {
	for _, c := range s.columns {
		for missing := c.all &^ c.mask(cube); missing != 0; missing &= missing - 1 {
			if !s.supported[cube+(missing&-missing)*c.place] {
				return false
			}
		}
	}
	return true
}

// outside returns the clause that rules out a cube.
func (s *space) outside(cube int) (clause []test) {
	for i, c := range s.columns {
		switch mask := uint(c.mask(cube)); {
		case mask == uint(c.all):
		case bits.OnesCount(mask) == 1:
			clause = append(clause, test{i, c.values[bits.TrailingZeros(mask)], false})
		default:
			clause = append(clause, test{i, c.values[bits.TrailingZeros(^mask)], true})
		}
	}
	return clause
}
