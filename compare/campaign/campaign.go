// Package campaign runs solvers over a folder of instances, on one machine or a
// Slurm cluster, stores each run as it ends, and reports a ranking.
package campaign

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/gofrs/flock"
	"golang.org/x/sync/errgroup"

	"github.com/tandem-csp/tandem/compare"
	"github.com/tandem-csp/tandem/solve"
)

// Campaign runs every solver on every instance. What Out already holds is not
// run again.
type Campaign struct {
	// Instances is the folder to search, and Out the folder for runs and report.
	Instances, Out string
	// Engines names Tandem's engines, which run on one thread each.
	Engines []string
	Solvers []compare.Solver
	// Tandem is the path of the tandem program, which runs the engines and the
	// tasks on a cluster.
	Tandem string

	Timeout time.Duration
	// Memory limits each run, in bytes. 0 is no limit.
	Memory int64
	// Certify settles each claim that an instance has no solution, or no better one, with a
	// certificate. That happens after the runs, once for an instance, within five time limits.
	Certify bool
	// Jobs is the number of runs at once on this machine. 0 means 1.
	Jobs int
	// Slurm, if not nil, sends the runs to a cluster.
	Slurm *Slurm
	// Versus names the solvers of the scatter plot. Empty means the two best.
	Versus [2]string
	// OnProgress, if not nil, hears how many of the runs that were missing are
	// done. Calls do not overlap.
	OnProgress func(done, total int)
	// OnNotice, if not nil, hears why the campaign is held up, and other warnings.
	OnNotice func(message string)

	onNode bool
}

// Run does the missing runs, and writes the report. When ctx ends, the report
// covers what is done, and counts the rest as missing.
func (c *Campaign) Run(ctx context.Context) (*Summary, error) {
	out, err := filepath.Abs(c.Out)
	if err != nil {
		return nil, err
	}
	p, err := c.plan(ctx, out)
	if err != nil {
		return nil, err
	}
	s := store{out}
	lock, err := c.lock(out, (*flock.Flock).TryLock)
	if err != nil {
		return nil, err
	}
	defer lock.Close()
	if err := s.forgetUnstarted(p.runs()); err != nil {
		return nil, err
	}
	if err := writeJSON(s.planPath(), p); err != nil {
		return nil, err
	}
	if err = c.runMissing(ctx, s, p.runs()); err == nil && c.Certify && ctx.Err() == nil {
		var proofs []run
		if proofs, err = s.certifyingRuns(p); len(proofs) > 0 {
			err = c.runMissing(ctx, s, proofs)
		}
	}
	if err != nil && ctx.Err() == nil {
		return nil, err
	}
	return report(s, p, c.Versus)
}

func (c *Campaign) runMissing(ctx context.Context, s store, runs []run) error {
	if c.Slurm != nil {
		return c.runOnCluster(ctx, s, s.missing(runs))
	}
	return c.runHere(ctx, s, s.missing(runs))
}

func (c *Campaign) plan(ctx context.Context, out string) (*plan, error) {
	if c.Timeout <= 0 {
		return nil, errors.New("a campaign needs a time limit")
	}
	p := &plan{Version: formatVersion, Limits: limits{c.Timeout.Seconds(), c.Memory}, Certify: c.Certify}
	for _, engine := range c.Engines {
		if err := (solve.Options{Engine: engine}).Validate(); err != nil {
			return nil, err
		}
		p.Solvers = append(p.Solvers, solver{Name: engine, Engine: engine})
	}
	for _, s := range c.Solvers {
		p.Solvers = append(p.Solvers, solver{Name: s.Name, Command: s.Command})
	}
	for i, s := range p.Solvers {
		if slices.ContainsFunc(p.Solvers[:i], func(other solver) bool { return other.Name == s.Name }) {
			return nil, fmt.Errorf("two solvers are called %q", s.Name)
		}
	}
	if len(p.Solvers) == 0 {
		return nil, errors.New("a campaign needs an engine or a solver")
	}
	root, err := filepath.Abs(c.Instances)
	if err == nil {
		p.Instances, err = findInstances(ctx, root, out)
	}
	return p, err
}

func (c *Campaign) progress(done, total int) {
	if c.OnProgress != nil {
		c.OnProgress(done, total)
	}
}

func (c *Campaign) runHere(ctx context.Context, s store, todo []run) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(max(c.Jobs, 1))
	var mu sync.Mutex
	done := 0
	c.progress(done, len(todo))
	for _, r := range todo {
		if ctx.Err() != nil {
			break
		}
		group.Go(func() error {
			if err := c.execute(ctx, s, r); err != nil {
				return err
			}
			mu.Lock()
			defer mu.Unlock()
			done++
			c.progress(done, len(todo))
			return nil
		})
	}
	return group.Wait()
}
