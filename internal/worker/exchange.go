package worker

// Exchange passes root bounds and short clauses between workers.
type Exchange struct{}

// NewExchange returns an empty exchange.
func NewExchange() *Exchange { return &Exchange{} }
