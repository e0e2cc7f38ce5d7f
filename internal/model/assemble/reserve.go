package assemble

import "io"

// About the bytes that a part of a model takes.
const (
	// VariableBytes covers the variable, its name and the lists that hold it.
	VariableBytes = 112
	// ItemBytes covers a term's place in a list.
	ItemBytes = 16
)

// Reserve asks for room before a reader builds what a few bytes of its text announce.
// The answer comes from the text's source, if that knows of a limit on memory.
func Reserve(source io.Reader, bytes int64) error {
	if limited, ok := source.(interface{ Reserve(bytes int64) error }); ok {
		return limited.Reserve(bytes)
	}
	return nil
}
