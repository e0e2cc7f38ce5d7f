package repair

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/local/internal/move"
)

// Where inputs choose among sites, bins or colours, using one often has a price of its own.
// No change of one input then gains anything, so these moves close or open a value for all.

const (
	// mostEvacuated bounds the inputs that leave a value, and mostRefuges the values that each tries.
	mostEvacuated = 100
	mostRefuges   = 32
	// mostInvited bounds the inputs that try a value that is opened.
	mostInvited = 1000
)

// isLoose reports whether an input is free to share its value, and is likely to.
func (u *menu) isLoose(input int32) bool {
	in := &u.Inputs[input]
	width := in.Domain.Max() - in.Domain.Min()
	return in.Group < 0 && in.Circuit < 0 && width > 1 && width <= int64(len(in.Siblings))
}

// evacuate moves all inputs off the value that the step's input has, each to the best of
// some values in use.
func (u *menu) evacuate(step move.Step) bool {
	return u.isLoose(step.Input) && u.leave(u.Company(step.Input), u.Value(step.Input))
}

func (u *menu) leave(company []int32, closed int64) bool {
	var leaving []int32
	var refuges []int64
	from := u.Random.IntN(len(company))
	u.Meter.Charge(8 * int64(len(company)))
	for i := range company {
		input := company[(from+i)%len(company)]
		if value := u.Value(input); value == closed && u.isLoose(input) {
			leaving = append(leaving, input)
		} else if len(refuges) < mostRefuges && !slices.Contains(refuges, value) {
			refuges = append(refuges, value)
		}
	}
	if len(leaving) > mostEvacuated {
		return false
	}
	for _, input := range leaving {
		best, least := closed, math.Inf(1)
		for _, value := range refuges {
			if u.Inputs[input].Domain.Contains(value) {
				if u.Put(input, value); u.energy() < least {
					best, least = value, u.energy()
				}
			}
		}
		u.Replay([]move.Step{{Input: input, Value: best}})
	}
	return len(u.Steps) > 0
}

// invite makes the step, and lets all other inputs follow that gain by it. Half of the time
// it then evacuates the value that the step has left.
func (u *menu) invite(step move.Step) bool {
	old := u.Value(step.Input)
	if !u.isLoose(step.Input) || !u.Change(step.Input, step.Value) {
		return false
	}
	opened, company := u.Value(step.Input), u.Company(step.Input)
	from := u.Random.IntN(len(company))
	for i := range min(len(company), mostInvited) {
		input := company[(from+i)%len(company)]
		if !u.isLoose(input) || !u.Inputs[input].Domain.Contains(opened) {
			continue
		}
		u.takeIfBetter(move.Step{Input: input, Value: opened})
	}
	if len(u.Steps) > 1 {
		// The first may have been needed only to open the value.
		u.takeIfBetter(move.Step{Input: step.Input, Value: old})
	}
	if u.Random.IntN(2) == 0 {
		u.leave(company, old)
	}
	return true
}

func (u *menu) takeIfBetter(step move.Step) {
	value, energy := u.Value(step.Input), u.energy()
	u.Put(step.Input, step.Value)
	if u.energy() < energy-tolerance {
		u.Replay([]move.Step{step})
	} else {
		u.Put(step.Input, value)
	}
}
