package cdcl

// marks is a few bits for each variable, which are all 0 between uses.
type marks struct {
	of []mark
	// marked lists the variables that set has touched.
	marked []uint32
}

type mark uint8

const (
	// These serve conflict analysis: the variable is in the conflict's derivation; the
	// learnt clause implies its value; it does not; shrinking has reached it.
	seen mark = 1 << iota
	removable
	poisoned
	inBlock
	// These tell a literal's sign, outside conflict analysis.
	positiveMark
	negativeMark
)

func signMark(l Literal) mark { return positiveMark << (l & 1) }

func (m *marks) addVar() { m.of = append(m.of, 0) }

func (m *marks) set(v int, bits mark) {
	if m.of[v] == 0 {
		m.marked = append(m.marked, uint32(v))
	}
	m.of[v] |= bits
}

// keepFirst undoes set for all but the first n variables.
func (m *marks) keepFirst(n int) {
	for _, v := range m.marked[n:] {
		m.of[v] = 0
	}
	m.marked = m.marked[:n]
}

// setSigns marks literals without listing them, so the caller must unset them.
func (m *marks) setSigns(lits []Literal) {
	for _, l := range lits {
		m.of[l.variable()] = signMark(l)
	}
}

func (m *marks) unset(lits []Literal) {
	for _, l := range lits {
		m.of[l.variable()] = 0
	}
}
