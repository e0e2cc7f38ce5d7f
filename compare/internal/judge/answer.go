// Package judge gets answers from solvers, checks each, and holds them against
// each other.
package judge

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/tandem-csp/tandem/csp"
)

// Outcome is how a run ended.
type Outcome string

// The outcomes. Satisfiable on an optimisation problem is a solution without a
// claim that it is optimal. Failed comes with a fault.
const (
	Satisfiable   Outcome = "satisfiable"
	Unsatisfiable Outcome = "unsatisfiable"
	Optimal       Outcome = "optimal"
	Unknown       Outcome = "unknown"
	TimedOut      Outcome = "timeout"
	TooLarge      Outcome = "too-large"
	Unsupported   Outcome = "unsupported"
	Failed        Outcome = "failed"
)

// Kind classifies a fault.
type Kind string

// The kinds. Disagreement is a wrong count without proof of whose it is.
const (
	InvalidSolution Kind = "invalid-solution"
	FalseUnsat      Kind = "false-unsat"
	FalseOptimum    Kind = "false-optimum"
	WrongCost       Kind = "wrong-cost"
	WrongCount      Kind = "wrong-count"
	Disagreement    Kind = "disagreement"
	BadProof        Kind = "bad-proof"
	Crash           Kind = "crash"
	Hang            Kind = "hang"
	Missing         Kind = "missing"
	Flood           Kind = "flood"
	Rubbish         Kind = "rubbish"
	Strays          Kind = "stray-processes"
)

// Kinds returns the names of the kinds.
func Kinds() (names []string) {
	for _, kind := range []Kind{InvalidSolution, FalseUnsat, FalseOptimum, WrongCost, WrongCount, Disagreement, BadProof, Crash, Hang, Missing, Flood, Rubbish, Strays} {
		names = append(names, string(kind))
	}
	return names
}

// Fault is something that a solver did wrong.
type Fault struct {
	Solver   string `json:"solver"`
	Kind     Kind   `json:"kind"`
	Evidence string `json:"evidence"`
}

func (f Fault) String() string { return fmt.Sprintf("%s: %s: %s", f.Solver, f.Kind, f.Evidence) }

// Answer is what one solver made of one instance.
type Answer struct {
	Solver  string  `json:"solver"`
	Outcome Outcome `json:"outcome"`
	// Solved says that a solution passed the check, and Cost is its true cost.
	Solved bool    `json:"solved"`
	Cost   []int64 `json:"cost,omitempty"`
	// Count is the claimed number of solutions, in decimal, or empty. A weighted
	// count is a fraction.
	Count string `json:"count,omitempty"`
	// Certified says that a proof of unsatisfiability passed the check.
	Certified bool    `json:"certified,omitempty"`
	Seconds   float64 `json:"seconds"`
	// CPUSeconds, PeakMemory (in bytes) and Trace are measured for programs only.
	CPUSeconds float64       `json:"cpuSeconds,omitempty"`
	PeakMemory int64         `json:"peakMemory,omitempty"`
	Trace      []Improvement `json:"trace,omitempty"`
	// Reasoning names what a full answer rests on. Two answers confirm each other
	// only if they have no name in common.
	Reasoning []string `json:"reasoning,omitempty"`
	// Note says why there is no full answer.
	Note string `json:"note,omitempty"`
	// Faults are those that show without another answer to compare with.
	Faults []Fault `json:"faults,omitempty"`

	// Values is the checked solution, and Output all that a program printed.
	Values []int64 `json:"-"`
	Output []byte  `json:"-"`
}

// Improvement is an "o" line.
type Improvement struct {
	Cost    int64   `json:"cost"`
	Seconds float64 `json:"seconds"`
}

// Decided reports whether the answer claims to settle its instance.
func (a *Answer) Decided() bool {
	return a.Outcome == Unsatisfiable || a.Outcome == Optimal || a.Outcome == Satisfiable && a.Cost == nil
}

// Fail records a fault that voids the answer's claims.
func Fail(a *Answer, kind Kind, format string, args ...any) {
	a.Outcome, a.Count = Failed, ""
	a.Faults = append(a.Faults, Fault{a.Solver, kind, fmt.Sprintf(format, args...)})
}

// Accept records a solution that has passed the check.
func Accept(a *Answer, in *Instance, values []int64) {
	if a.Solved, a.Values = true, values; in.Objective() != nil {
		a.Cost = in.Objective().Cost(values)
	}
}

// SetStatus records a solver's claim.
func SetStatus(a *Answer, status csp.Status) {
	a.Outcome = [...]Outcome{csp.Unknown: Unknown, csp.Satisfiable: Satisfiable, csp.Unsatisfiable: Unsatisfiable, csp.Optimal: Optimal}[status]
}

// SetCount records a claimed number of solutions.
func SetCount(a *Answer, n *big.Int) { a.Count = n.String() }

// FormatCost spells a cost, which is a vector under a lex objective.
func FormatCost(cost []int64) string { return strings.Trim(fmt.Sprint(cost), "[]") }
