package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tandem-csp/tandem/convert"
	"github.com/tandem-csp/tandem/encode"
	"github.com/tandem-csp/tandem/internal/system/output"
)

func init() { commands["convert"] = convertCommand }

func convertCommand() *cobra.Command {
	var (
		options convert.Options
		bound   int64
		stats   bool
	)
	cmd := &cobra.Command{
		Use:   "convert IN OUT",
		Short: "Convert between XCSP3, FlatZinc, CNF, WCNF and OPB",
		Long: `Convert reads a problem, and writes it in the format that OUT's extension names:
.xml, .fzn, .cnf, .wcnf or .opb, perhaps followed by .gz, .xz, .lzma, .zst or .bz2.
A problem that had to be encoded carries the map that decode needs.
OUT appears whole or not at all.`,
		Example: `  tandem convert queens.xml queens.cnf.xz
  tandem convert knapsack.xml knapsack.wcnf
  tandem convert knapsack.xml - --to cnf --bound 40
  tandem convert formula.cnf formula.xml`,
		Args: operands("IN", "OUT"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if cmd.Flags().Changed("bound") {
				options.Bound = &bound
			}
			return runConvert(cmd, args[0], args[1], options, stats)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&options.Format, "to", "", "xcsp3, flatzinc, cnf, wcnf, wcnf-old or opb (default: by OUT's extension)")
	flags.StringVar(&options.Encoding, "encoding", "auto", "one of "+strings.Join(encode.Encodings(), ", "))
	flags.Int64Var(&bound, "bound", 0, "make the CNF demand this cost or a better one")
	flags.StringVar(&options.Binary, "binary", "", "first restate the model with binary constraints: dual or hidden")
	flags.BoolVar(&options.NoPresolve, "no-presolve", false, "do not simplify the model before encoding it")
	addFormatFlag(cmd)
	addMemoryFlag(cmd, (*byteSize)(&options.Memory))
	flags.BoolVar(&stats, "stats", false, "print variables and clauses by kind of constraint to standard error")
	return cmd
}

func runConvert(cmd *cobra.Command, in, out string, options convert.Options, stats bool) error {
	options.Format = cmp.Or(options.Format, convert.FormatOf(out))
	if options.Format == "" {
		return fmt.Errorf("%s: the name tells no format; end it in .xml, .fzn, .cnf, .wcnf or .opb, or give --to", out)
	}
	if err := options.Validate(); err != nil {
		return err
	}
	if output.SameFile(in, out) {
		return fmt.Errorf("%s: the output would overwrite the input", out)
	}
	ctx, release := byteSize(options.Memory).enforce(cmd.Context())
	defer release()
	p, err := load(ctx, cmd, in)
	if err != nil {
		return err
	}
	result, err := untilLimit(ctx, func() (*convert.Conversion, error) { return convert.Convert(ctx, p, options) })
	if err == nil {
		if result.Warning != "" {
			fmt.Fprintf(cmd.ErrOrStderr(), "warning: %s: %s\n", p.Name, result.Warning)
		}
		err = output.Write(out, func(w io.Writer) error { return result.Write(stoppableWriter{ctx, w}) })
	}
	if err != nil && ctx.Err() != nil {
		return fmt.Errorf("%s: not written: %w", out, context.Cause(ctx))
	}
	if stats && err == nil {
		printStats(cmd.ErrOrStderr(), result.Stats)
	}
	return err
}

// stoppableWriter fails once its context has ended.
type stoppableWriter struct {
	ctx context.Context
	w   io.Writer
}

func (s stoppableWriter) Write(p []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	return s.w.Write(p)
}
