package main

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tandem-csp/tandem/cmd/tandem/internal/picture"
	"github.com/tandem-csp/tandem/internal/system/output"
	"github.com/tandem-csp/tandem/solve"
)

func init() { commands["analyze"] = analyzeCommand }

type analyzeFlags struct {
	graph               string
	decomposition, json bool
	limits
}

func analyzeCommand() *cobra.Command {
	var flags analyzeFlags
	cmd := &cobra.Command{
		Use:   "analyze FILE",
		Short: "Describe a problem's size and structure",
		Long: `Analyze prints the sizes, constraint kinds, components, widths and tractable class
of an XCSP3 or DIMACS file, and the engines that solve would start.`,
		Example: `  tandem analyze zebra.xml
  tandem analyze zebra.xml --graph zebra.svg
  tandem analyze zebra.xml --graph bags.dot --decomposition`,
		Args: operands("FILE"),
		RunE: func(cmd *cobra.Command, args []string) error { return runAnalyze(cmd, args[0], &flags) },
	}
	cmd.Flags().StringVar(&flags.graph, "graph", "", "draw the constraint graph in this .svg or .dot file")
	cmd.Flags().BoolVar(&flags.decomposition, "decomposition", false, "make --graph draw the tree decomposition")
	addFormatFlag(cmd)
	flags.add(cmd)
	cmd.Flags().BoolVar(&flags.json, "json", false, "print one JSON object")
	return cmd
}

func runAnalyze(cmd *cobra.Command, path string, flags *analyzeFlags) error {
	switch format := output.Extension(flags.graph); {
	case flags.graph == "" && flags.decomposition:
		return errors.New("--decomposition needs --graph FILE")
	case flags.graph != "" && format != ".svg" && format != ".dot":
		return fmt.Errorf("%s: --graph writes .svg or .dot", flags.graph)
	case flags.graph != "" && output.SameFile(path, flags.graph):
		return fmt.Errorf("%s: --graph would overwrite the input", flags.graph)
	}
	ctx, cancel := flags.impose(cmd.Context())
	defer cancel()
	p, err := load(ctx, cmd, path)
	if err != nil {
		return err
	}
	// What a limit cut short is listed as skipped.
	a, err := untilLimit(ctx, func() (*solve.Analysis, error) { return solve.Analyze(ctx, p) })
	if a == nil {
		return err
	}
	if flags.json {
		err = printJSON(cmd.OutOrStdout(), a)
	} else {
		_, err = io.WriteString(cmd.OutOrStdout(), formatAnalysis(a))
	}
	if err != nil || flags.graph == "" {
		return err
	}
	return drawStructure(p, a, flags)
}

func formatAnalysis(a *solve.Analysis) string {
	var text strings.Builder
	line := func(name, format string, args ...any) {
		fmt.Fprintf(&text, "%-21s%s\n", name, fmt.Sprintf(format, args...))
	}
	line("variables", "%d, largest domain %d", a.Variables, a.LargestDomain)
	line("constraints", "%d, largest arity %d", a.Constraints, a.LargestArity)
	for _, kind := range slices.Sorted(maps.Keys(a.Kinds)) {
		line("  "+kind, "%d", a.Kinds[kind])
	}
	if a.Objective != "" {
		line("objective", "%s", a.Objective)
	}
	for _, shape := range a.Shapes {
		line("shape", "%s", shape)
	}
	line("components", "%d, largest %d", a.Components, a.LargestComponent)
	if a.Edges != nil {
		line("edges", "%d", *a.Edges)
	}
	if a.Decomposition != nil {
		line("tree width", "at most %d", a.Decomposition.Width())
	}
	for _, o := range a.Orderings {
		line("  "+string(o.Heuristic), "width %d, induced width %d", o.Width, o.InducedWidth)
	}
	if a.CycleCutset != nil {
		line("cycle cutset", "%d", *a.CycleCutset)
	}
	for _, skipped := range a.Skipped {
		line("skipped", "%s", skipped)
	}
	line("tractable class", "%s", a.Class)
	if a.Engines != nil {
		line("engine", "%s", strings.Join(a.Engines, ", "))
	}
	return text.String()
}

func drawStructure(p *solve.Problem, a *solve.Analysis, flags *analyzeFlags) error {
	m, err := p.AsModel()
	var drawing *picture.Picture
	switch {
	case err != nil:
		return err
	case flags.decomposition && a.Decomposition == nil:
		return fmt.Errorf("%s: the problem is too large to draw", flags.graph)
	case flags.decomposition:
		drawing = picture.OfDecomposition(m, a.Decomposition)
	default:
		drawing = picture.OfGraph(m)
	}
	if output.Extension(flags.graph) == ".dot" {
		return output.Write(flags.graph, drawing.WriteDOT)
	}
	return output.Write(flags.graph, drawing.WriteSVG)
}
