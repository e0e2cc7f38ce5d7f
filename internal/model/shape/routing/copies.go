package routing

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/shape/probe"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// Copies returns the routes of one call of [Find] for another goroutine to write. They share all
// that was learnt, and only the state of the variables is their own. It must be called within [work.Run].
func Copies(found []*Routes, meter *work.Meter) (copies []*Routes) {
	if len(found) == 0 {
		return nil
	}
	p := found[0].probe.Anew(meter)
	for _, original := range found {
		if p == nil {
			break
		}
		r := *original
		r.probe, r.completion, r.tracks, r.lanes = p, p.NewCompletion(), nil, nil
		for _, t := range original.tracks {
			r.tracks = append(r.tracks, t.on(p))
		}
		for _, l := range original.lanes {
			own := *l
			own.p, own.track = p, r.tracks[slices.Index(original.tracks, l.track)]
			r.lanes = append(r.lanes, &own)
		}
		copies = append(copies, &r)
	}
	return copies
}

func (s *successors) on(p *probe.Model) track {
	own := *s
	own.p = p
	return &own
}

func (a *arcs) on(p *probe.Model) track { return &arcs{p, a.rows} }

func (r *row) on(p *probe.Model) track {
	own := *r
	own.p = p
	return &own
}
