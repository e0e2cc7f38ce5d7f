package clausal

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// AllowDirectly is [Writer.Allow] without new literals. Where that would take a diagram, it
// writes nothing and reports false.
func (w *Writer[L]) AllowDirectly(s *Supports, domains []csp.Domain, equals func(column int, value int64) L, meter *work.Meter) bool {
	p := s.implicatesOn(domains, meter)
	if p != nil {
		w.obey(p, equals)
	}
	return p != nil
}
