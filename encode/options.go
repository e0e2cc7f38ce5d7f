package encode

import (
	"cmp"
	"io"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/encode/internal/translate"
	"github.com/tandem-csp/tandem/internal/model/pipeline"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/internal/system/suggest"
)

// Options steers [Solve] and [Translate]. The zero value is ready for use.
type Options struct {
	// Encoding is one of [Encodings]. Empty means "auto".
	Encoding string
	// NoPresolve switches off presolve, and the sharing of subexpressions.
	NoPresolve bool
	// Memory, in bytes, lowers the size limit of 50 million clauses to what fits.
	Memory int64
	// Enumerate keeps every solution, and ignores the objective. Solve then reports
	// each solution once.
	Enumerate bool

	// The rest is for Solve only.

	// Solver is a name that sat.New takes.
	Solver  string
	Seed    uint64
	Threads int
	// Proof receives a DRAT proof, as text or, with BinaryProof, in binary. When
	// Solve returns nil, the proof refutes the formula that it wrote to ProofCNF.
	// For an optimisation problem, that formula demands a better cost than the best.
	Proof, ProofCNF io.Writer
	BinaryProof     bool
}

// Encodings returns the names that Options.Encoding takes.
func Encodings() []string { return []string{"auto", "direct", "support", "order", "log"} }

// maxClauses keeps a formula, and a solver that holds it, within a few GiB.
const maxClauses = 50_000_000

// needs has no optional constraints, and a low limit on tables, as each tuple costs clauses.
var needs = pipeline.Needs{TabulateLimit: 4096}

func (o Options) checkEncoding() error {
	return suggest.OneOf("encoding", cmp.Or(o.Encoding, "auto"), Encodings())
}

func (o Options) preparation() pipeline.Options {
	return pipeline.Options{Enumerate: o.Enumerate, NoPresolve: o.NoPresolve}
}

func (o Options) config(m *csp.Model, sink func([]dimacs.Lit), meter *work.Meter) translate.Config {
	cfg := translate.Config{
		Style:      translate.Style(max(0, slices.Index(Encodings(), o.Encoding))),
		Distinct:   o.Enumerate,
		MaxClauses: maxClauses,
		Sink:       sink,
		Meter:      meter,
	}
	if o.Memory > 0 {
		cfg.MaxClauses = min(maxClauses, o.Memory/translate.BytesPerClause)
	}
	if m.Objective != nil {
		cfg.ObjectiveLine = m.Objective.Line
	}
	return cfg
}

// reportSizes gives the size of the formula, in all and by kind of constraint.
func reportSizes(t *translate.Translation, stat func(name string, value int64)) {
	stat("variables", t.Vars)
	stat("clauses", t.Clauses)
	for kind, size := range t.Sizes {
		stat("variables."+kind, size.Vars)
		stat("clauses."+kind, size.Clauses)
	}
}
