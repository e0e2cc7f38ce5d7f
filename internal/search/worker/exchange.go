package worker

import (
	"slices"
	"sync"

	"github.com/tandem-csp/tandem/internal/model/flat"
)

// exchangeCapacity is the most literals that wait for their readers: 8 MiB of them.
const exchangeCapacity = 1 << 19

// Exchange passes root bounds and short clauses between the workers of one flat
// model, and deals out the parts of its search space.
//
// A clause need hold only in the solutions that beat the incumbent. So a reader
// must take the incumbent's cost after the clauses and before it reports a bound,
// and a solver that visits worse solutions must not read at all.
//
// Memory is bounded: a reader that falls far behind misses the oldest clauses,
// which costs it only time.
type Exchange struct {
	mu sync.Mutex
	// batches holds what was sent, less the dropped oldest ones.
	batches  []*batch
	dropped  int
	literals int
	root     *branch
}

// batch never changes once it is in the exchange.
type batch struct {
	sender *Link
	lits   []flat.Lit
	notes  []note
}

// note describes the next clause of a batch.
type note struct {
	length    int32
	essential bool
}

// NewExchange returns an empty exchange.
func NewExchange() *Exchange { return &Exchange{root: &branch{}} }

// Link is one worker's end of an exchange. It belongs to one goroutine.
type Link struct {
	exchange *Exchange
	outbox   batch
	// read counts the batches that it has passed, the dropped ones included.
	read int
	// path leads from the root to its part of the search space.
	path []*branch
}

// Join returns a new link.
func (e *Exchange) Join() *Link { return &Link{exchange: e} }

// Send copies a clause for the next Sync. One literal is a bound or a removed value.
// An essential clause is one that its readers should take however long it is.
func (l *Link) Send(clause []flat.Lit, essential bool) {
	if len(l.outbox.lits)+len(clause) > exchangeCapacity/4 {
		return
	}
	l.outbox.lits = append(l.outbox.lits, clause...)
	l.outbox.notes = append(l.outbox.notes, note{int32(len(clause)), essential})
}

// Sync passes on what was sent, and gives receive each new clause of the others,
// which it must not change.
func (l *Link) Sync(receive func(clause []flat.Lit, essential bool)) {
	for _, b := range l.swap() {
		if b.sender == l {
			continue
		}
		rest := b.lits
		for _, n := range b.notes {
			receive(rest[:n.length:n.length], n.essential)
			rest = rest[n.length:]
		}
	}
}

// swap posts the outbox, and returns the unread batches.
func (l *Link) swap() []*batch {
	e := l.exchange
	e.mu.Lock()
	defer e.mu.Unlock()
	unread := slices.Clone(e.batches[max(l.read-e.dropped, 0):])
	if sent := l.outbox; len(sent.lits) > 0 {
		sent.sender, l.outbox = l, batch{}
		e.batches = append(e.batches, &sent)
		e.literals += len(sent.lits)
	}
	l.read = e.dropped + len(e.batches)
	for e.literals > exchangeCapacity {
		e.literals -= len(e.batches[0].lits)
		e.batches[0], e.batches = nil, e.batches[1:]
		e.dropped++
	}
	return unread
}
