package xcsp

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/assemble"
)

// maxItems bounds what a few characters may expand to: the arrays, or a list.
const maxItems = 1 << 24

// All lists and calls together may have maxListed items, and listedPerByte more for
// each byte read, so that a small file cannot fill the memory with many long lists.
const (
	maxListed     = 1 << 26
	listedPerByte = 100
)

// reserve refuses what would not fit in memory, before it is built.
func (r *reader) reserve(bytes int64) {
	if err := assemble.Reserve(r.in, bytes); err != nil {
		r.tree = nil
		r.fail("%w", err)
	}
}

func (r *reader) countListed(items int) {
	if r.listed += int64(items); r.listed > maxListed && r.listed > maxListed+listedPerByte*r.xml.source.bytes {
		r.refuse("the lists pass the limit of %d items, plus %d for each byte of the file", maxListed, listedPerByte)
	}
	// Short lists are many, and left to whoever watches the memory as it grows.
	const long = 1 << 16
	if items >= long {
		r.reserve(int64(items) * assemble.ItemBytes)
	}
}

// limitList refuses a list of that many items if it is too long.
func (s *scanner) limitList(items int64) {
	if items > maxItems {
		s.here().refuse("a list has more than %d items", maxItems)
	}
}

// limitVariables refuses an array of that many defined cells if it is too large.
func (r *reader) limitVariables(a *csp.Array, cells int) {
	if cells > maxItems-len(r.model.Vars) {
		r.refuseArray(a)
	}
	// A name is at least that of the array, and "[0]" for each dimension.
	r.reserve(int64(cells) * int64(assemble.VariableBytes+len(a.Name)+3*len(a.Size)))
}

func (r *reader) refuseArray(a *csp.Array) {
	r.refuse("with array %s, the model passes the limit of at most %d variables", a.Name, maxItems)
}

// operandsIn counts the operands of all calls in an expression.
func operandsIn(e csp.Expr) (n int) {
	if call, ok := e.(*csp.Call); ok {
		for _, arg := range call.Args {
			n += 1 + operandsIn(arg)
		}
	}
	return n
}
