package logic

// gate names a function of up to three inputs, so that each is built once.
type gate struct {
	kind    int32
	x, y, z Lit
}

const (
	andGate = iota
	parityGate
	majorityGate
)

// output returns the gate's literal, and whether it still needs its clauses.
func (b *Builder) output(g gate) (out Lit, fresh bool) {
	if out, ok := b.gates[g]; ok {
		return out, false
	}
	out = -b.New()
	b.gates[g] = out
	return out, true
}

// byVariable sorts three literals, which brings constants to the front.
func byVariable(x, y, z Lit) (Lit, Lit, Lit) {
	if x.Var() > y.Var() {
		x, y = y, x
	}
	if y.Var() > z.Var() {
		y, z = z, y
	}
	if x.Var() > y.Var() {
		x, y = y, x
	}
	return x, y, z
}

// And returns a literal that equals the conjunction.
func (b *Builder) And(x, y Lit) Lit {
	switch {
	case x == False || y == False || x == -y:
		return False
	case x == True || x == y:
		return y
	case y == True:
		return x
	}
	out, fresh := b.output(gate{kind: andGate, x: min(x, y), y: max(x, y)})
	if fresh {
		b.Add(-out, x)
		b.Add(-out, y)
		b.Add(out, -x, -y)
	}
	return out
}

// Or returns a literal that equals the disjunction.
func (b *Builder) Or(x, y Lit) Lit { return -b.And(-x, -y) }

// Parity returns a literal that holds when an odd number of the three do.
func (b *Builder) Parity(x, y, z Lit) Lit {
	sign := Lit(1)
	for _, l := range []*Lit{&x, &y, &z} {
		if *l < 0 {
			*l, sign = -*l, -sign
		}
	}
	switch x, y, z = byVariable(x, y, z); {
	case x == y:
		return sign * z
	case y == z:
		return sign * x
	}
	out, fresh := b.output(gate{parityGate, x, y, z})
	if fresh {
		for _, s := range [4][2]Lit{{1, 1}, {1, -1}, {-1, 1}, {-1, -1}} {
			b.Add(s[0]*x, s[1]*y, z, -s[0]*s[1]*out)
			b.Add(s[0]*x, s[1]*y, -z, s[0]*s[1]*out)
		}
	}
	return sign * out
}

// Majority returns a literal that holds when at least two of the three do.
func (b *Builder) Majority(x, y, z Lit) Lit {
	switch x, y, z = byVariable(x, y, z); {
	case x < 0:
		return -b.Majority(-x, -y, -z)
	case x == y || y == z:
		return y
	case x == -y:
		return z
	case y == -z:
		return x
	case x == True:
		return b.Or(y, z)
	}
	out, fresh := b.output(gate{majorityGate, x, y, z})
	if fresh {
		for _, pair := range [3][2]Lit{{x, y}, {x, z}, {y, z}} {
			b.Add(-pair[0], -pair[1], out)
			b.Add(pair[0], pair[1], -out)
		}
	}
	return out
}

// Odd requires an odd number of the literals to hold.
func (b *Builder) Odd(lits []Lit) {
	queue := append([]Lit{False, False}, lits...)
	for len(queue) > 2 {
		queue = append(queue[3:], b.Parity(queue[0], queue[1], queue[2]))
	}
	queue = append(queue, False)
	b.Equate(True, queue[0], -queue[1])
}
