package campaign

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"time"

	"github.com/tandem-csp/tandem/csp"
)

// formatVersion is that of campaign.json and of each stored run.
const formatVersion = 1

// plan is a campaign: every solver on every instance. It is stored as campaign.json.
type plan struct {
	Version   int        `json:"version"`
	Limits    limits     `json:"limits"`
	Solvers   []solver   `json:"solvers"`
	Instances []instance `json:"instances"`
	Certify   bool       `json:"certify,omitempty"`
}

type limits struct {
	Seconds float64 `json:"seconds"`
	// Memory is in bytes. 0 is no limit.
	Memory int64 `json:"memory"`
}

func (l limits) time() time.Duration { return time.Duration(l.Seconds * float64(time.Second)) }

type solver struct {
	Name string `json:"name"`
	// Command is empty for one of our own engines.
	Command string `json:"command,omitempty"`
	Engine  string `json:"engine,omitempty"`
}

type instance struct {
	// Name is the path within the folder of instances, and Path the absolute one.
	Name   string `json:"name"`
	Path   string `json:"path"`
	SHA256 string `json:"sha256"`
}

// run is one solver on one instance.
type run struct {
	Instance instance `json:"instance"`
	Solver   solver   `json:"solver"`
	Limits   limits   `json:"limits"`
	// Claimant, if not nil, is the run whose claim this one is to certify.
	Claimant *run `json:"claimant,omitempty"`
}

// id depends on what decides a run's outcome, and not on names or paths.
func (r run) id() string {
	identity, _ := json.Marshal([]any{r.Instance.SHA256, r.Solver.Command, r.Solver.Engine, r.Limits.Seconds, r.Limits.Memory})
	return fmt.Sprintf("%.16x", sha256.Sum256(identity))
}

func (p *plan) runs() []run {
	runs := make([]run, 0, len(p.Instances)*len(p.Solvers))
	for _, in := range p.Instances {
		for _, s := range p.Solvers {
			runs = append(runs, run{Instance: in, Solver: s, Limits: p.Limits})
		}
	}
	return runs
}

// The statuses of a record.
const (
	statusSat         = "SAT"
	statusUnsat       = "UNSAT"
	statusOptimal     = "OPT"
	statusUnknown     = "UNKNOWN"
	statusUnsupported = "UNSUPPORTED"
	statusUnreadable  = "UNREADABLE"
	statusMissing     = "MISSING" // only in reports
)

// record is a finished run.
type record struct {
	Version int `json:"version"`
	run
	outcome
	// Solution is kept with a claim that it is optimal, for a certificate to start from.
	Solution []int64 `json:"solution,omitempty"`
}

type outcome struct {
	Status string `json:"status"`
	// Sense is "min" or "max" for an optimisation problem.
	Sense string `json:"sense,omitempty"`
	// Reversed marks the terms of a lex objective that have the other sense.
	Reversed []bool `json:"reversed,omitempty"`
	// Checked says that the solver printed a solution, and that it holds. Cost is
	// that solution's.
	Checked bool    `json:"checked"`
	Cost    []int64 `json:"cost,omitempty"`
	// Certified says that a certificate of the status has passed the check.
	Certified bool `json:"certified,omitempty"`
	// solution goes to the stored run alone, and into no report.
	solution []int64

	Wall  float64       `json:"wall_seconds"`
	CPU   float64       `json:"cpu_seconds"`
	Peak  int64         `json:"peak_bytes"`
	Trace []improvement `json:"trace,omitempty"`

	// Fault is a kind of fault, as compare names them. Evidence backs it or,
	// without one, says why there is no answer.
	Fault    string `json:"fault,omitempty"`
	Evidence string `json:"evidence,omitempty"`

	origin
}

// objective has only the directions, and is nil without a Sense.
func (o outcome) objective() *csp.Objective {
	if o.Sense == "" {
		return nil
	}
	return &csp.Objective{Maximize: o.Sense == "max", Reversed: o.Reversed}
}

type improvement struct {
	Seconds float64 `json:"seconds"`
	Value   int64   `json:"value"`
}
