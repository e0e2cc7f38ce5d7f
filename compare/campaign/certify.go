package campaign

import (
	"context"
	"slices"
	"time"

	"github.com/tandem-csp/tandem/compare/internal/judge"
	"github.com/tandem-csp/tandem/solve"
)

// To certify a claim is a run of its own, so it is stored, resumed and sent to a cluster like
// any other. It is in no ranking.

// prover is the name and the engine of such a run.
const prover = "certificate"

// certifyFactor is how many of a run's time limits it may take to prove and check a claim.
// Proving again with one plain worker mostly takes a few times as long as solving did.
const certifyFactor = 5

// certifying returns the run that settles the claim which stands on instance i, if one does.
func (r *results) certifying(i int) (run, bool) {
	objective, answers := answersOf(r.Solvers, r.outcomes[i])
	j := judge.Standing(objective, answers)
	if j < 0 {
		return run{}, false
	}
	claim := r.outcomes[i][j]
	return run{
		Instance: r.Instances[i],
		// With the claim in its identity, the run is done again for a new one.
		Solver:   solver{Name: prover, Engine: prover, Command: claim.Status + " " + claim.Value()},
		Limits:   limits{certifyFactor * r.Limits.Seconds, r.Limits.Memory},
		Claimant: &run{Instance: r.Instances[i], Solver: r.Solvers[j], Limits: r.Limits},
	}, true
}

// certifyingRuns returns those for all instances, once no other run is missing.
func (s store) certifyingRuns(p *plan) (runs []run, err error) {
	if len(s.missing(p.runs())) > 0 {
		return nil, nil
	}
	r, err := s.results(p)
	if err != nil {
		return nil, err
	}
	for i := range p.Instances {
		if settling, ok := r.certifying(i); ok {
			runs = append(runs, settling)
		}
	}
	return runs, nil
}

func (s store) certify(ctx context.Context, r run, in *judge.Instance) (judge.Answer, error) {
	stored, err := s.record(*r.Claimant)
	if err != nil {
		return judge.Answer{}, err
	}
	ctx, cancel := context.WithTimeout(ctx, r.Limits.time())
	defer cancel()
	start := time.Now()
	a := judge.Certify(ctx, in, judge.Answer{Outcome: stored.claim(), Values: stored.Solution}, solve.Options{Threads: 1, Memory: r.Limits.Memory})
	a.Seconds = time.Since(start).Seconds()
	return a, nil
}

// settle holds the runs on instance i against each other and against any certificate, and
// marks the claims that it confirms.
func (r *results) settle(s store, i int) (err error) {
	row, proof := r.outcomes[i], outcome{Status: statusMissing}
	settling, stands := r.certifying(i)
	if stands && r.Certify {
		if proof, err = s.load(settling); err != nil {
			return err
		}
		if proof.Status == statusMissing {
			r.missingProofs++
			proof.Evidence = "not tried yet"
		}
	}
	objective, answers := answersOf(append(slices.Clip(r.Solvers), settling.Solver), append(slices.Clip(row), proof))
	for _, fault := range judge.Faults(objective, answers) {
		if j := slices.Index(r.solverNames(), fault.Solver); j >= 0 {
			row[j].Fault, row[j].Evidence = string(fault.Kind), fault.Evidence
		}
	}
	for j := range row {
		if r.isClaim(row[j]) {
			row[j].Certified = proof.Certified && proof.Status == row[j].Status && slices.Equal(proof.Cost, row[j].Cost)
			row[j].Evidence = proof.whyUncertified()
		}
	}
	return nil
}

// isClaim reports whether a run's answer is one that the campaign sets out to certify.
func (r *results) isClaim(o outcome) bool {
	return r.Certify && o.Fault == "" && judge.Claims(judge.Answer{Outcome: o.claim(), Cost: o.Cost})
}

func (o outcome) whyUncertified() string {
	switch {
	case o.Certified:
		return ""
	case o.Fault != "":
		return "not certified, by a fault of Tandem's: " + o.Evidence
	}
	return "not certified: " + o.Evidence
}
