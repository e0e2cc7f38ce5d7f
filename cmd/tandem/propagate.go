package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/system/machine"
	"github.com/tandem-csp/tandem/internal/system/output"
	"github.com/tandem-csp/tandem/native/consistency"
	"github.com/tandem-csp/tandem/xcsp"
)

func init() { commands["propagate"] = propagateCommand }

type propagateFlags struct {
	level, out    string
	order, assign []string
	trace, json   bool
	limits
}

func propagateCommand() *cobra.Command {
	var f propagateFlags
	cmd := &cobra.Command{
		Use:   "propagate FILE --level L",
		Short: "Enforce a textbook consistency, and print the domains",
		Long: `Propagate computes exactly the closure that a level of consistency defines, and
prints each variable's domain, or "s UNSATISFIABLE" if one is wiped out.

  nc, fc      node consistency; forward checking from --assign
  ac1, ac3    arc consistency, on the binary constraints
  gac, bc     generalised arc consistency; bounds consistency
  pc, k:N     strong path consistency; strong N-consistency
  sac         singleton arc consistency
  dac, dpc    directional arc and path consistency, along --order
  dic:N, adc  directional N-consistency; adaptive consistency`,
		Example: `  tandem propagate queens.xml --level fc --assign q1=1 --trace
  tandem propagate colours.xml --level dac --order x1,x2,x3,x4
  tandem propagate zebra.xml --level pc --out tighter.xml`,
		Args: operands("FILE"),
		RunE: func(cmd *cobra.Command, args []string) error { return runPropagate(cmd, args[0], &f) },
	}
	flags := cmd.Flags()
	flags.StringVar(&f.level, "level", "", "one of "+strings.Join(consistency.Levels(), ", "))
	flags.StringSliceVar(&f.order, "order", nil, "all variables, for a directional level (default: as declared)")
	flags.StringSliceVar(&f.assign, "assign", nil, "fix a variable first, as in x=1; may be repeated")
	flags.BoolVar(&f.trace, "trace", false, "tell each removal and its cause")
	flags.StringVar(&f.out, "out", "", "write the tightened network, with the induced constraints, as XCSP3")
	addFormatFlag(cmd)
	f.add(cmd)
	flags.BoolVar(&f.json, "json", false, "print one JSON object")
	_ = cmd.MarkFlagRequired("level")
	_ = cmd.RegisterFlagCompletionFunc("level", cobra.FixedCompletions(consistency.Levels(), cobra.ShellCompDirectiveNoFileComp))
	return cmd
}

func runPropagate(cmd *cobra.Command, path string, f *propagateFlags) error {
	if f.out != "" && output.SameFile(path, f.out) {
		return fmt.Errorf("%s: --out would overwrite the input", f.out)
	} else if f.out == "-" && (f.json || f.trace) {
		return errors.New("--out - leaves no room on standard output for --json or --trace")
	}
	ctx, cancel := f.impose(cmd.Context())
	defer cancel()
	p, err := load(ctx, cmd, path)
	if err != nil {
		return err
	}
	if err := p.Bounded(); err != nil {
		return err
	}
	m, err := untilLimit(ctx, p.AsModel)
	if err != nil {
		return err
	}
	report := closureReport{model: m, out: cmd.OutOrStdout(), json: f.json}
	var r *consistency.Result
	options, err := f.options(m, &report)
	if err == nil {
		r, err = untilLimit(ctx, func() (*consistency.Result, error) { return consistency.Enforce(ctx, m, options) })
	}
	if positioned, ok := errors.AsType[*csp.Error](err); ok {
		positioned.File = p.Name
		return err
	} else if err != nil {
		return fmt.Errorf("%s: %w", p.Name, err)
	}
	f.warn(cmd.ErrOrStderr(), m, r)
	if f.out != "" {
		if err := output.Write(f.out, func(w io.Writer) error { return xcsp.Write(w, r.Model) }); err != nil || f.out == "-" {
			return err
		}
	}
	return report.finish(r)
}

func (f *propagateFlags) warn(w io.Writer, m *csp.Model, r *consistency.Result) {
	if r.Skipped > 0 {
		fmt.Fprintf(w, "warning: %s is defined on binary constraints, and left out %d with more variables; gac, k:N and dic:N take them\n", f.level, r.Skipped)
	}
	if f.order == nil && r.Order != nil && !slices.Equal(r.Order, m.Vars) {
		fmt.Fprintf(w, "warning: the declared order is costly, so %s took --order %s\n", f.level, strings.Join(namesOf(r.Order), ","))
	}
}

// options looks up the names in the flags.
func (f *propagateFlags) options(m *csp.Model, report *closureReport) (o consistency.Options, err error) {
	o = consistency.Options{Level: strings.ToLower(f.level), Assign: map[*csp.Var]int64{}, Memory: int64(machine.NewBudget(int64(f.memory)))}
	if f.trace {
		o.Trace = report.trace
	}
	vars := map[string]*csp.Var{}
	for _, v := range m.Vars {
		vars[v.Name] = v
	}
	for _, name := range f.order {
		v := vars[strings.TrimSpace(name)]
		if v == nil {
			return o, fmt.Errorf("--order names %q, which is not a variable", name)
		}
		o.Order = append(o.Order, v)
	}
	for _, text := range f.assign {
		v, value, err := parseAssignment(m, vars, text)
		if err != nil {
			return o, fmt.Errorf("--assign %s: %w", text, err)
		}
		if earlier, assigned := o.Assign[v]; assigned && earlier != value {
			return o, fmt.Errorf("--assign gives %s two values", v.Name)
		}
		o.Assign[v] = value
	}
	return o, nil
}

func parseAssignment(m *csp.Model, vars map[string]*csp.Var, text string) (v *csp.Var, value int64, err error) {
	name, word, found := strings.Cut(text, "=")
	if !found {
		return nil, 0, errors.New("write a variable and a value, as in x=1")
	}
	if v = vars[strings.TrimSpace(name)]; v == nil {
		return nil, 0, fmt.Errorf("%q is not a variable", name)
	}
	if word = strings.TrimSpace(word); v.Symbolic {
		value = int64(slices.Index(m.Symbols, word))
	} else {
		value, err = strconv.ParseInt(word, 10, 64)
	}
	if err != nil || !v.Domain.Contains(value) {
		return nil, 0, fmt.Errorf("%q is outside the domain of %s, which is %s", word, v.Name, formatDomain(m, v, v.Domain))
	}
	return v, value, nil
}
