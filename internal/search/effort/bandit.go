package effort

const (
	// priorWins keeps an option that never wins in the game, with about a quarter of the
	// work of one that has won once.
	priorWins = 0.3
	// banditMemory is what remains of the record after each reward. Wins are rare, so it
	// spans about 200 tries.
	banditMemory = 0.995
)

// Bandit shares work among options in proportion to their recent wins, as adaptive
// large neighbourhood search does (Ropke and Pisinger, 2006). It counts work and
// not tries, so a slow option cannot crowd out a fast one. It draws no random numbers.
type Bandit struct {
	// wins and work hold fading totals for each option.
	wins, work []float64
}

// NewBandit returns a bandit for the options 0 to options-1.
func NewBandit(options int) *Bandit {
	return &Bandit{wins: make([]float64, options), work: make([]float64, options)}
}

// Add enters one more option, and returns it.
func (b *Bandit) Add() int {
	b.wins, b.work = append(b.wins, 0), append(b.work, 0)
	return len(b.work) - 1
}

// Choose returns the option that is furthest behind its share.
func (b *Bandit) Choose() int {
	chosen := 0
	for i := range b.work {
		if b.work[i]*(b.wins[chosen]+priorWins) < b.work[chosen]*(b.wins[i]+priorWins) {
			chosen = i
		}
	}
	return chosen
}

// Reward records what came of an option.
func (b *Bandit) Reward(option int, work int64, improved bool) {
	if improved {
		b.Credit(option, work, 1)
	} else {
		b.Credit(option, work, 0)
	}
}

// Credit is Reward for wins that differ in worth. The usual win counts 1.
func (b *Bandit) Credit(option int, work int64, worth float64) {
	for i := range b.work {
		b.wins[i] *= banditMemory
		b.work[i] *= banditMemory
	}
	b.work[option] += float64(max(work, 1))
	b.wins[option] += worth
}
