package local

import (
	"testing"

	"github.com/tandem-csp/tandem/internal/generate"
	"github.com/tandem-csp/tandem/internal/oracle"
)

type impatient struct {
	oracle.Recorder
	calls int
}

func (m *impatient) Spend(int64) bool {
	m.calls++
	return m.calls < 3
}

func TestFindsMostSolutionsAndNoWrongOne(t *testing.T) {
	satisfiable, found := 0, 0
	for seed := range uint64(1500) {
		m := generate.Model(seed, generate.Options{Corners: seed%2 == 0})
		if !Suits(m) {
			continue
		}
		monitor := &impatient{Recorder: oracle.Recorder{Model: m}}
		if err := Solve(m, seed, monitor); err == nil || monitor.Err != nil {
			t.Fatalf("seed %d: ended with %v after %v\n%s", seed, err, monitor.Err, oracle.Describe(m))
		}
		if oracle.Solve(m).Count > 0 {
			satisfiable, found = satisfiable+1, found+int(monitor.Count)
		}
	}
	if found < satisfiable*9/10 || found == 0 {
		t.Errorf("solved %d of %d", found, satisfiable)
	}
}
