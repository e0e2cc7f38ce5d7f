package consistency

import (
	"context"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/native/tree"
)

// solveAlone returns a solution of a model with one constraint, or nil.
func solveAlone(ctx context.Context, m *csp.Model) ([]int64, error) {
	network, err := tree.Compile(ctx, m, tree.Options{})
	if err != nil {
		return nil, err
	}
	return network.Best(ctx, nil)
}
