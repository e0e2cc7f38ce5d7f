package tractable

import (
	"context"
	"math/bits"
	"slices"

	"github.com/tandem-csp/tandem/dimacs"
)

const (
	// maxFill is the most entries that one sparse pivot may add. Beyond it, bit rows are faster.
	maxFill = 1024
	// maxDenseWords bounds the bit matrix at 512 MiB.
	maxDenseWords = 64 << 20
)

// system is Gaussian elimination over GF(2): first on sparse rows, by pivots
// that add few entries, and then on bit rows for what is left.
type system struct {
	vars   int
	rows   []equation
	taken  []bool    // by row: it has become a pivot row
	count  []int32   // by variable: the rows not taken that hold it
	rowsOf [][]int32 // by variable: those rows, and some that no longer do
	pivots []pivot

	columns []int32    // the variable of each dense column; the sum follows the last
	dense   [][]uint64 // by column: the row that starts there, if any
}

type pivot struct{ row, variable int32 }

func solveXOR(ctx context.Context, f *dimacs.CNF) (dimacs.Status, *system) {
	rows, ok := equationsOf(f)
	if !ok {
		return dimacs.Unknown, nil
	}
	s := &system{vars: f.Vars, rows: rows, taken: make([]bool, len(rows)), count: make([]int32, f.Vars+1), rowsOf: make([][]int32, f.Vars+1)}
	for i, row := range rows {
		for _, v := range row.vars {
			s.enter(v, int32(i))
		}
	}
	for fill := 1; fill <= maxFill && ctx.Err() == nil; {
		before := len(s.pivots)
		s.eliminateSparse(fill)
		if progress := len(s.pivots) - before; progress <= (len(rows)-before)/32 {
			fill *= 4
		}
	}
	return s.eliminateDense(ctx), s
}

func (s *system) enter(v, row int32) {
	s.count[v]++
	s.rowsOf[v] = append(s.rowsOf[v], row)
}

// eliminateSparse makes one pass, with the pivots that add at most fill entries.
func (s *system) eliminateSparse(fill int) {
	for i := range s.rows {
		row := s.rows[i]
		if s.taken[i] || len(row.vars) == 0 {
			continue
		}
		v := slices.MinFunc(row.vars, func(a, b int32) int { return int(s.count[a] - s.count[b]) })
		if int(s.count[v]-1)*(len(row.vars)-1) > fill {
			continue
		}
		s.taken[i] = true
		s.pivots = append(s.pivots, pivot{int32(i), v})
		for _, u := range row.vars {
			s.count[u]--
		}
		for _, j := range s.rowsOf[v] {
			if _, holds := slices.BinarySearch(s.rows[j].vars, v); holds && !s.taken[j] {
				s.addTo(j, row)
			}
		}
		s.rowsOf[v] = nil
	}
}

func (s *system) addTo(j int32, row equation) {
	rest := s.rows[j].vars
	sum := make([]int32, 0, len(rest)+len(row.vars)-2)
	for _, v := range row.vars {
		at, cancels := slices.BinarySearch(rest, v)
		sum = append(sum, rest[:at]...)
		rest = rest[at:]
		if cancels {
			rest = rest[1:]
			s.count[v]--
		} else {
			sum = append(sum, v)
			s.enter(v, j)
		}
	}
	s.rows[j] = equation{append(sum, rest...), s.rows[j].odd != row.odd}
}

func (s *system) eliminateDense(ctx context.Context) dimacs.Status {
	columnOf := make([]int, s.vars+1)
	for v, count := range s.count {
		if count > 0 {
			columnOf[v] = len(s.columns)
			s.columns = append(s.columns, int32(v))
		}
	}
	sum := len(s.columns)
	words := sum/64 + 1
	if min(len(s.rows)-len(s.pivots), sum) > maxDenseWords/words {
		return dimacs.Unknown
	}
	s.dense = make([][]uint64, sum)
	row := make([]uint64, words)
	for i, e := range s.rows {
		if s.taken[i] {
			continue
		}
		if ctx.Err() != nil {
			return dimacs.Unknown
		}
		clear(row)
		for _, v := range e.vars {
			flip(row, columnOf[v])
		}
		if e.odd {
			flip(row, sum)
		}
		if first := s.reduce(row); first == sum {
			return dimacs.Unsatisfiable
		} else if first >= 0 {
			s.dense[first] = slices.Clone(row)
		}
	}
	return dimacs.Satisfiable
}

func flip(row []uint64, column int) { row[column/64] ^= 1 << (column % 64) }

// reduce adds pivot rows to row until its first column has none. It returns that column, or -1.
func (s *system) reduce(row []uint64) int {
	for w := range row {
		for row[w] != 0 {
			first := 64*w + bits.TrailingZeros64(row[w])
			if first == len(s.dense) || s.dense[first] == nil {
				return first
			}
			tail := row[w:]
			for k, word := range s.dense[first][w:len(row)] {
				tail[k] ^= word
			}
		}
	}
	return -1
}

func (s *system) rank() int {
	rank := len(s.pivots)
	for _, row := range s.dense {
		if row != nil {
			rank++
		}
	}
	return rank
}

// model substitutes backwards, with the free variables false.
func (s *system) model() dimacs.Model {
	value := make([]bool, s.vars+1)
	ones := make([]uint64, len(s.columns)/64+1)
	flip(ones, len(s.columns))
	for column, row := range slices.Backward(s.dense) {
		var common uint64
		for w, word := range row {
			common ^= word & ones[w]
		}
		if bits.OnesCount64(common)%2 == 1 {
			flip(ones, column)
			value[s.columns[column]] = true
		}
	}
	for _, p := range slices.Backward(s.pivots) {
		odd := s.rows[p.row].odd
		for _, v := range s.rows[p.row].vars {
			odd = odd != value[v]
		}
		value[p.variable] = odd
	}
	return dimacs.NewModel(s.vars, func(l dimacs.Lit) bool { return value[l] })
}
