package solve

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"runtime"
	"strings"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/system/machine"
	"github.com/tandem-csp/tandem/internal/system/suggest"
	"github.com/tandem-csp/tandem/solve/internal/portfolio"
	"github.com/tandem-csp/tandem/solve/internal/race"
)

// mostThreads is more than machines have cores. Each thread gets a worker with memory of its own.
const mostThreads = 1024

// settings are valid options, with the defaults filled in.
type settings struct {
	Options
	params params.Values
	budget machine.Budget
}

func (o Options) resolved() (settings, error) {
	if o.Threads < 0 || o.Memory < 0 {
		return settings{}, errors.New("threads and memory cannot be negative")
	}
	if o.Gap < 0 || o.Gap > 1 || math.IsNaN(o.Gap) {
		return settings{}, errors.New("the gap is a fraction from 0 to 1")
	}
	if o.Proof != nil && len(o.Assume) > 0 {
		return settings{}, errors.New("a proof is of the problem itself, and takes no assumptions")
	}
	tunables, err := params.Parse(o.Set)
	if err != nil {
		return settings{}, err
	}
	o.Engine = cmp.Or(o.Engine, "auto")
	o.Threads = min(cmp.Or(o.Threads, runtime.GOMAXPROCS(0)), mostThreads)
	err = cmp.Or(suggest.OneOf("engine", o.Engine, append(Engines(), "local")), o.validateSearch(), o.selectEngine())
	return settings{o, tunables, machine.NewBudget(o.Memory)}, err
}

// selectEngine follows the options that only one engine has.
func (o *Options) selectEngine() error {
	for _, option := range []struct {
		name, engine string
		set          bool
	}{
		{"a search", "native", o.Search != ""},
		{"an order of variables or values", "native", o.VarOrder != "" || o.ValOrder != ""},
		{"a SAT solver", "sat", o.SATSolver != ""},
		{"a proof", "sat", o.Proof != nil},
		{"an encoding", "sat", o.Encoding != "" && o.Encoding != "auto"},
	} {
		if option.set && o.Engine == "auto" {
			o.Engine = option.engine
		} else if option.set && o.Engine != option.engine {
			return fmt.Errorf("%s is for the engine %s, not for %s", option.name, option.engine, o.Engine)
		}
	}
	return nil
}

// validateSearch also puts the names in lower case, as textbooks write MRV.
func (o *Options) validateSearch() error {
	check := func(what string, name *string, choices ...string) error {
		*name = strings.ToLower(*name)
		return suggest.OneOf(what, cmp.Or(*name, choices[0]), choices)
	}
	return cmp.Or(
		check("search", &o.Search, "bt", "bj", "cbj", "fc", "mac"),
		check("variable order", &o.VarOrder, "input", "mrv", "degree", "dom/wdeg", "adaptive"),
		check("value order", &o.ValOrder, "min", "max", "lcv"),
	)
}

// job returns the portfolio's view of the settings.
func (s settings) job(m *csp.Model) portfolio.Job {
	j := portfolio.Job{
		Rules: race.Rules{Threads: s.Threads, Params: s.params, Budget: s.budget, Stats: s.Stats},
		Model: m, Engine: s.Engine, Seed: s.Seed, NoPresolve: s.NoPresolve, Audit: s.Audit,
		Search: s.Search, VarOrder: s.VarOrder, ValOrder: s.ValOrder,
		SATSolver: s.SATSolver, Encoding: s.Encoding, Proof: s.Proof, ProofCNF: s.ProofCNF, BinaryProof: s.BinaryProof,
	}
	if s.OnProgress != nil {
		j.OnProgress = func(p race.Progress) { s.OnProgress(Progress(p)) }
	}
	if s.OnAccount != nil {
		j.OnAccount = func(a race.Account) { s.OnAccount(Account(a)) }
	}
	if s.OnEvent != nil {
		j.OnEvent = func(e race.Event) {
			s.OnEvent(Event{
				Kind: EventKind(e.Kind), Worker: e.Worker, Strategy: e.Strategy,
				Progress: Progress(e.Progress), Reason: e.Reason, Shape: e.Shape,
			})
		}
	}
	return j
}
