package effort

import "testing"

func play(a *Allocator, turns int, winner *Arm) {
	for range turns {
		arm, gain := a.Next(), 0.0
		if arm == winner {
			gain = 1
		}
		a.Book(arm, a.Turn(arm), gain)
	}
}

func checkRatio(t *testing.T, x, y int64, want float64) {
	t.Helper()
	if got := float64(x) / float64(y); got < 0.9*want || got > 1.1*want {
		t.Errorf("the work is %d to %d, want a ratio of %g", x, y, want)
	}
}

func TestWorkFollowsTheShares(t *testing.T) {
	a := &Allocator{ShortestTurn: 100, LongestTurn: 1000, TurnsPerRun: 20}
	large, small := a.Add("large", 3), a.Add("small", 0.5)
	play(a, 1000, nil)
	checkRatio(t, large.Work, small.Work, 6)
	if turn := a.Turn(large); turn != 1000 {
		t.Errorf("a late turn is %d, want the longest", turn)
	}
}

func TestAWinnerEarnsTheBonus(t *testing.T) {
	a := &Allocator{Bonus: 4, ShortestTurn: 100}
	loser, winner := a.Add("loser", 1), a.Add("winner", 1)
	play(a, 1000, winner)
	checkRatio(t, winner.Work, loser.Work, 5)
	if winner.Wins != winner.Turns || loser.Wins != 0 {
		t.Errorf("got %+v and %+v", winner, loser)
	}
}

func TestAnArmThatSitsOutSavesNothing(t *testing.T) {
	a := &Allocator{ShortestTurn: 100}
	early, late := a.Add("early", 1), a.Add("late", 0)
	play(a, 100, nil)
	late.Share = 1
	play(a, 100, nil)
	checkRatio(t, early.Work, late.Work, 3)
}

func TestBusyAndDelayedArmsWait(t *testing.T) {
	a := &Allocator{ShortestTurn: 100}
	delayed, prompt := a.Add("delayed", 1), a.Add("prompt", 1)
	delayed.Delay(1)
	for _, want := range []*Arm{prompt, delayed, nil} {
		got := a.Next()
		if got != want {
			t.Fatalf("got %+v, want %+v", got, want)
		}
		if got != nil {
			got.Busy = true
		}
	}
}

func TestBanditFavoursTheWinnerAndCountsWork(t *testing.T) {
	b := NewBandit(2)
	winner := b.Add()
	costs := []int64{10, 100, 10}
	var work [3]int64
	for try := range 50_000 {
		i := b.Choose()
		work[i] += costs[i]
		b.Reward(i, costs[i], i == winner && try%100 == 0)
	}
	if work[winner] < 3*work[0] || work[1] > 2*work[0] || work[1] == 0 {
		t.Errorf("the work is %v", work)
	}
}

func TestALateArmIsLevelWithABusyOne(t *testing.T) {
	a := &Allocator{ShortestTurn: 100}
	busy, ahead := a.Add("busy", 1), a.Add("ahead", 1)
	play(a, 10, nil)
	busy.Busy = true
	ahead.Delay(1)
	late := a.Join("late", 1)
	if a.Next() != late {
		t.Error("the late arm waits for one that is ahead")
	}
	busy.Busy = false
	play(a, 30, nil)
	checkRatio(t, late.Work, busy.Work-500, 1)
}
