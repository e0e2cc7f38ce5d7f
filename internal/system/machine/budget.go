package machine

import (
	"context"
	"fmt"
	"runtime"

	"github.com/tandem-csp/tandem/csp"
)

const (
	// programSize is about the resident size of the program's code.
	programSize = 12 << 20
	// leastLimit is the smallest resident size that the process can be held to.
	leastLimit = 32 << 20
)

// Budget is a limit on the resident size of the process, in bytes. It divides into
//
//	| live data | garbage | the runtime's tables | code, and a margin |
//	0         Data      collectAt              heap                 limit
type Budget int64

// NewBudget returns the budget for a limit that a user sets. 0 stands for three
// quarters of [Memory], and no budget is above Memory.
func NewBudget(limit int64) Budget {
	if limit == 0 {
		limit = Memory() / 4 * 3
	}
	return Budget(min(limit, Memory()))
}

func (b Budget) heap() int64 {
	limit := int64(b)
	return max(limit-limit/16-programSize, limit/2)
}

func (b Budget) collectAt() int64 { return b.heap() / 8 * 7 }

// Data returns the bytes that live data may take. With less room for garbage than
// that leaves, the collector would take most of the time.
func (b Budget) Data() int64 { return b.heap() / 4 * 3 }

// Fits reports whether that many more bytes of data stay within the budget. When
// in doubt it collects the garbage to find out.
func (b Budget) Fits(bytes int64) bool { return b.FitsBeside(ReadHeap(), bytes) }

// FitsBeside is Fits for a caller that has just read the heap.
func (b Budget) FitsBeside(heap Heap, bytes int64) bool {
	switch {
	case bytes > b.Data():
		return false
	case heap.InUse+bytes <= b.collectAt() && heap.Live+bytes <= b.Data():
		return true
	}
	runtime.GC()
	return ReadHeap().Live+bytes <= b.Data()
}

// LimitError says that a budget is too small. It wraps [csp.ErrTooLarge].
type LimitError struct {
	// Who is the part that needs more.
	Who    string
	Budget Budget
}

func (e *LimitError) Error() string {
	return fmt.Sprintf("%v: %s needs more than the memory limit of %d MiB", csp.ErrTooLarge, e.Who, e.Budget>>20)
}

// Unwrap returns csp.ErrTooLarge.
func (*LimitError) Unwrap() error { return csp.ErrTooLarge }

type budgetKey struct{}

// BudgetOf returns the budget that [Budget.Enforce] put on a context, if any.
func BudgetOf(ctx context.Context) (Budget, bool) {
	b, ok := ctx.Value(budgetKey{}).(Budget)
	return b, ok
}
