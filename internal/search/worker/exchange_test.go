package worker

import (
	"slices"
	"sync"
	"testing"

	"github.com/tandem-csp/tandem/internal/model/flat"
)

func atMost(v, value int) flat.Lit {
	return flat.Lit{Var: flat.Var(v), Rel: flat.Le, Value: int64(value)}
}

func TestEachClauseReachesEveryOtherWorkerOnce(t *testing.T) {
	const workers, clauses = 8, 500
	e := NewExchange()
	var sending, all sync.WaitGroup
	sending.Add(workers)
	all.Add(workers)
	for id := range workers {
		go func() {
			defer all.Done()
			l := e.Join()
			var next [workers]int
			receive := func(clause []flat.Lit, essential bool) {
				from := int(clause[0].Var)
				if want := next[from]; from == id || clause[0] != atMost(from, want) || len(clause) != 1+want%3 || essential != (want%2 == 0) {
					t.Errorf("worker %d got %v, want number %d of another", id, clause, want)
				}
				next[from]++
			}
			for i := range clauses {
				l.Send(slices.Repeat([]flat.Lit{atMost(id, i)}, 1+i%3), i%2 == 0)
				l.Sync(receive)
			}
			sending.Done()
			sending.Wait()
			l.Sync(receive)
			if got := next[(id+1)%workers]; got != clauses {
				t.Errorf("worker %d got %d clauses of its neighbour", id, got)
			}
		}()
	}
	all.Wait()
}

func TestALateReaderMissesOnlyTheOldest(t *testing.T) {
	const length, clauses = exchangeCapacity / 8, 20
	e := NewExchange()
	sender, reader := e.Join(), e.Join()
	for i := range clauses {
		sender.Send(slices.Repeat([]flat.Lit{atMost(1, i)}, length), false)
		sender.Sync(nil)
	}
	var got []int64
	reader.Sync(func(clause []flat.Lit, _ bool) { got = append(got, clause[0].Value) })
	if !slices.Equal(got, []int64{12, 13, 14, 15, 16, 17, 18, 19}) {
		t.Errorf("got %v", got)
	}
}

func TestCubesAreDealtOutAndTakenBack(t *testing.T) {
	e := NewExchange()
	first, second := e.Join(), e.Join()
	expect := func(l *Link, crowded bool, want ...flat.Lit) {
		t.Helper()
		if cube, got := l.Cube(); got != crowded || !slices.Equal(cube, want) {
			t.Fatalf("got %v and %v, want %v and %v", cube, got, want, crowded)
		}
	}
	a, b := atMost(1, 0), atMost(2, 0)
	expect(first, false)
	expect(second, true)
	second.Split(a)
	first.Split(b) // too late
	expect(first, false, a)
	expect(second, false, a.Not())
	second.Close(1)
	expect(second, true, a)
	second.Split(b)
	expect(first, false, a, b)
	expect(second, false, a, b.Not())
	first.Close(2)
	second.Close(2)
	expect(first, true, a)
	first.Close(1)
	expect(second, true)
}

func TestRolesHaveDistinctNamesAndSeveralKinds(t *testing.T) {
	for _, optimising := range []bool{false, true} {
		if got := HybridRoles(1, optimising); !slices.Equal(got, []Role{Mix}) {
			t.Errorf("one worker gets %q", got)
		}
		for _, n := range []int{0, 2, 8, 100} {
			names, kinds := map[Role]bool{}, map[Role]bool{}
			for _, role := range HybridRoles(n, optimising) {
				names[role], kinds[role.Kind()] = true, true
			}
			if len(names) != n || len(kinds) < min(n, 4) || len(kinds) > 10 {
				t.Errorf("%d workers get %d names of %d kinds", n, len(names), len(kinds))
			}
		}
	}
}
