package params

import "context"

type contextKey struct{}

// NewContext returns a context that carries the values. It is how they reach the
// public packages that take no monitor, without becoming part of their API.
func NewContext(ctx context.Context, v Values) context.Context {
	return context.WithValue(ctx, contextKey{}, v)
}

// FromContext returns the values that ctx carries, or the defaults.
func FromContext(ctx context.Context) Values {
	v, _ := ctx.Value(contextKey{}).(Values)
	return v
}
