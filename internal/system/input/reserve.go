package input

import (
	"cmp"
	"encoding/binary"
	"io"

	"github.com/tandem-csp/tandem/internal/system/machine"
)

// smallReservation is not worth a look at the heap: the watch on the process sees it in time.
const smallReservation = 1 << 20

// Budget returns the limit on memory of the context that the file watches, or else the default.
func (f *File) Budget() machine.Budget {
	if budget, limited := machine.BudgetOf(f.ctx); limited {
		return budget
	}
	return machine.NewBudget(0)
}

// Reserve returns an error unless memory has room for that many more bytes. A reader
// asks before it builds what a header or a compact form announces, since the runtime
// ends the process when it cannot get one large block.
func (f *File) Reserve(bytes int64) error {
	if bytes <= smallReservation {
		return nil
	}
	return cmp.Or(reserve(f.Budget(), bytes), f.ctx.Err())
}

func reserve(budget machine.Budget, bytes int64) error {
	if bytes > smallReservation && !budget.Fits(bytes) {
		return &machine.LimitError{Who: "the size that the file announces", Budget: budget}
	}
	return nil
}

// Budgeted is plain text that holds what it announces to a limit on memory, as a [File] does.
type Budgeted struct {
	io.Reader
	Budget machine.Budget
}

// Reserve is as [File.Reserve].
func (b Budgeted) Reserve(bytes int64) error { return reserve(b.Budget, bytes) }

// dictionarySize returns the bytes that the start of an lzma or xz archive asks for, or else 0.
func dictionarySize(kind string, head []byte) int64 {
	const (
		lzmaSizeAt     = 1
		xzBlockFlagsAt = 13
		xzLZMA2        = 0x21
		xzLargest      = 40
	)
	switch {
	case kind == "lzma" && len(head) >= lzmaSizeAt+4:
		return int64(binary.LittleEndian.Uint32(head[lzmaSizeAt:]))
	case kind != "xz" || len(head) <= xzBlockFlagsAt || head[xzBlockFlagsAt-1] == 0:
		return 0
	}
	flags, filter := head[xzBlockFlagsAt], head[xzBlockFlagsAt+1:]
	// Each of the two highest flags says that a size comes before the filter.
	for range flags>>7 + flags>>6&1 {
		_, length := binary.Uvarint(filter)
		filter = filter[max(length, 0):]
	}
	if len(filter) < 3 || filter[0] != xzLZMA2 || filter[2] > xzLargest {
		return 0
	}
	return int64(2|filter[2]&1) << (filter[2]/2 + 11)
}
