package flat

// Rel is a comparison. Flipping its lowest bit negates it.
type Rel uint8

// The comparisons.
const (
	Eq Rel = iota
	Ne
	Le
	Gt
)

// Holds reports whether x Rel y.
func (r Rel) Holds(x, y int64) bool {
	if r <= Ne {
		return (x == y) == (r == Eq)
	}
	return (x <= y) == (r == Le)
}

// Lit is the statement Var Rel Value. Value need not be in the domain, and the
// domain may already decide the statement.
type Lit struct {
	Var   Var
	Rel   Rel
	Value int64
}

// True is the zero Lit, which always holds, and False is its negation.
var (
	True  = Lit{Zero, Eq, 0}
	False = Lit{Zero, Ne, 0}
)

// Not returns the negation.
func (l Lit) Not() Lit {
	l.Rel ^= 1
	return l
}

// Holds evaluates the literal under an assignment of all variables.
func (l Lit) Holds(values []int64) bool { return l.Rel.Holds(values[l.Var], l.Value) }
