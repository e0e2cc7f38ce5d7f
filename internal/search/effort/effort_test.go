package effort

import "testing"

func play(a *Allocator, turns int, winner *Arm) {
	for range turns {
		arm, gain := a.Next(), 0.0
		if arm == winner {
			gain = 1
		}
		a.Credit(arm, a.Turn(arm), gain)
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
	large, small := a.Add("large", Prior{Share: 3}), a.Add("small", Prior{Share: 0.5})
	play(a, 1000, nil)
	checkRatio(t, large.Work, small.Work, 6)
	if turn := a.Turn(large); turn != 1000 {
		t.Errorf("a late turn is %d, want the longest", turn)
	}
}

func TestAWinnerEarnsTheBonus(t *testing.T) {
	a := &Allocator{Bonus: 4, ShortestTurn: 100}
	loser, winner := a.Add("loser", Prior{Share: 1}), a.Add("winner", Prior{Share: 1})
	play(a, 1000, winner)
	checkRatio(t, winner.Work, loser.Work, 5)
	if winner.Wins != winner.Turns || loser.Wins != 0 {
		t.Errorf("got %+v and %+v", winner, loser)
	}
}

func TestAnArmThatGainsNothingFadesToItsFloor(t *testing.T) {
	a := &Allocator{ShortestTurn: 100}
	prover, idler := a.Add("prover", Prior{Share: 1}), a.Add("idler", Prior{Share: 4, Floor: 0.25, Patience: 100})
	play(a, 20_000, nil)
	checkRatio(t, prover.Work, idler.Work, 4)
}

func TestAGainUndoesTheFadingAndAddsPatience(t *testing.T) {
	a := &Allocator{}
	arm := a.Add("arm", Prior{Share: 3, Floor: 1, Patience: 10})
	for _, turn := range []struct {
		work        int64
		gain, share float64
	}{{10, 0, 2}, {20, 1, 3}, {40, 0, 2}} {
		if a.Credit(arm, turn.work, turn.gain); a.share(arm) != turn.share {
			t.Errorf("after %d of work the share is %g, want %g", arm.Work, a.share(arm), turn.share)
		}
	}
	if arm.Renew(); a.share(arm) != 3 {
		t.Errorf("the renewed share is %g, want 3", a.share(arm))
	}
}

func TestTheBonusFollowsGainForWork(t *testing.T) {
	a := &Allocator{Bonus: 8, ShortestTurn: 100}
	fast, slow := a.Add("fast", Prior{Share: 1}), a.Add("slow", Prior{Share: 1})
	for range 1000 {
		arm := a.Next()
		a.Credit(arm, 100, map[*Arm]float64{fast: 4, slow: 1}[arm])
	}
	checkRatio(t, fast.Work, slow.Work, 3)
}

func TestADiscountWithholdsAPartOfTheBonus(t *testing.T) {
	a := &Allocator{Bonus: 4, ShortestTurn: 100}
	loser, winner := a.Add("loser", Prior{Share: 1}), a.Add("winner", Prior{Share: 1, Discount: 0.75})
	play(a, 1000, winner)
	checkRatio(t, winner.Work, loser.Work, 2)
}

func TestAnArmThatSitsOutSavesNothing(t *testing.T) {
	a := &Allocator{ShortestTurn: 100}
	early, late := a.Add("early", Prior{Share: 1}), a.Add("late", Prior{Share: 0})
	play(a, 100, nil)
	late.Share = 1
	play(a, 100, nil)
	checkRatio(t, early.Work, late.Work, 3)
}

func TestBusyAndDelayedArmsWait(t *testing.T) {
	a := &Allocator{ShortestTurn: 100}
	delayed, prompt := a.Add("delayed", Prior{Share: 1}), a.Add("prompt", Prior{Share: 1})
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
	busy, ahead := a.Add("busy", Prior{Share: 1}), a.Add("ahead", Prior{Share: 1})
	play(a, 10, nil)
	busy.Busy = true
	ahead.Delay(1)
	late := a.Add("late", Prior{Share: 1})
	if a.Next() != late {
		t.Error("the late arm waits for one that is ahead")
	}
	busy.Busy = false
	play(a, 30, nil)
	checkRatio(t, late.Work, busy.Work-500, 1)
}

func TestTheDemandIsWhatDoesNotFade(t *testing.T) {
	a := &Allocator{Bonus: 4, ShortestTurn: 100}
	a.Add("prover", Prior{Share: 1})
	play(a, 10, a.Add("improver", Prior{Share: 4, Floor: 0.25, Patience: 100}))
	if got := a.Demand(); got != 1.25 {
		t.Errorf("the demand is %g, want 1.25", got)
	}
}
