package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/tandem-csp/tandem/cmd/tandem/internal/chart"
	"github.com/tandem-csp/tandem/cmd/tandem/internal/plan"
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/system/input"
	"github.com/tandem-csp/tandem/solve"
	"github.com/tandem-csp/tandem/xcsp"
)

func init() { commands["draw"] = drawCommand }

const nothingToDraw = "%s: the model has no shape to draw: no tasks on machines or resources, no routes, no boxes and no bins"

func drawCommand() *cobra.Command {
	var within limits
	cmd := &cobra.Command{
		Use:   "draw INSTANCE SOLUTION",
		Short: "Draw a schedule, routes or a packing",
		Long: `Draw prints a picture in SVG: a Gantt chart by machine, the load of each resource,
each route along its time or load, or packed boxes and bins. SOLUTION is as for
check; of several, the last is drawn. If it is wrong, the picture lists the faults
and marks them in red, and the status is 1.`,
		Example: `  tandem draw shop.xml best.txt > shop.svg
  tandem solve shop.xml | tandem draw shop.xml - > shop.svg`,
		Args: operands("INSTANCE", "SOLUTION"),
		RunE: func(cmd *cobra.Command, args []string) error {
			ctx, cancel := within.impose(cmd.Context())
			defer cancel()
			page, err := untilLimit(ctx, func() (*chart.Page, error) { return runDraw(ctx, cmd, args[0], args[1]) })
			if err == nil {
				err = page.WriteSVG(cmd.OutOrStdout())
			}
			if err != nil || page.Faults == nil {
				return err
			}
			fmt.Fprintln(cmd.ErrOrStderr(), "warning: the solution is wrong:", page.Faults[0])
			return exitFault
		},
	}
	addFormatFlag(cmd)
	within.add(cmd)
	return cmd
}

func runDraw(ctx context.Context, cmd *cobra.Command, instance, solution string) (*chart.Page, error) {
	if instance == "-" && solution == "-" {
		return nil, errors.New("only one of the two files can be standard input")
	}
	p, err := load(ctx, cmd, instance)
	if err != nil {
		return nil, err
	}
	if p.Model == nil {
		return nil, fmt.Errorf(nothingToDraw, p.Name)
	}
	s, err := solutionToDraw(ctx, solution, p)
	if err != nil {
		return nil, err
	}
	page := &chart.Page{Title: filepath.Base(p.Name)}
	for _, violation := range s.Check(p.Model) {
		page.Faults, page.Subtitle = append(page.Faults, spellFault(violation)), "not a solution"
	}
	if o := p.Model.Objective; o != nil && page.Faults == nil {
		page.Subtitle = "cost " + formatCost(o.Cost(s.Values))
	}
	page.Panels, err = plan.Panels(ctx, p.Model, s)
	switch {
	case err != nil || page.Panels != nil:
		return page, err
	case page.Faults != nil:
		return nil, fmt.Errorf("%s: there is no shape to draw, and the solution is wrong: %s", p.Name, page.Faults[0])
	}
	return nil, fmt.Errorf(nothingToDraw, p.Name)
}

func solutionToDraw(ctx context.Context, path string, p *solve.Problem) (last xcsp.Solution, err error) {
	f, err := input.Open(path)
	if err != nil {
		return last, err
	}
	defer f.Close()
	f.Watch(ctx)
	text, err := readWhole(f)
	if err != nil {
		return last, err
	}
	var answer *xcsp.Answer
	own, err := readPrinted(f.Name, text, p)
	if own != nil && err == nil {
		answer = own.forModel(p.Model)
	} else if err == nil {
		answer, err = p.ReadAnswer(f.Name, bytes.NewReader(text))
	}
	if err != nil {
		return last, err
	}
	if len(answer.Solutions) == 0 {
		return last, fmt.Errorf("%s: there is no solution to draw", f.Name)
	}
	return answer.Solutions[len(answer.Solutions)-1], nil
}

func spellFault(v csp.Violation) string {
	text := v.Message
	if v.Constraint != nil && v.Constraint.Where().Label != nil {
		label := v.Constraint.Where().Label
		text = cmp.Or(label.ID, label.Note, label.Class) + ": " + text
	}
	if v.Line > 0 {
		text = fmt.Sprintf("line %d: %s", v.Line, text)
	}
	return text
}
