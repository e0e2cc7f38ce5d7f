package search

// bandit shares work among options by how often each has lately improved.
type bandit struct {
	// gain and work hold fading totals for each option.
	gain, work []float64
	chosen     int
}

func newBandit(options int) bandit {
	return bandit{gain: make([]float64, options), work: make([]float64, options)}
}

// choose returns the option that is furthest behind its share.
func (b *bandit) choose() int {
	const prior = 0.3
	for i := range b.work {
		if b.work[i]*(b.gain[b.chosen]+prior) < b.work[b.chosen]*(b.gain[i]+prior) {
			b.chosen = i
		}
	}
	return b.chosen
}

// reward records what came of the last choice.
func (b *bandit) reward(work int64, improved bool) {
	const fade = 0.995
	for i := range b.work {
		b.gain[i] *= fade
		b.work[i] *= fade
	}
	if b.work[b.chosen] += float64(work); improved {
		b.gain[b.chosen]++
	}
}
