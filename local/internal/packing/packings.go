package packing

import "github.com/tandem-csp/tandem/local/internal/move"

// packings is the [order.Rule] for all of a problem's packings. Its order is theirs, end to end.
type packings struct {
	rules []*rule
	boxes int
	owned []bool
	steps []move.Step
}

func (all *packings) Owned() []bool { return all.owned }

func (all *packings) First(attempt int) (list []int32) {
	for _, r := range all.rules {
		list = append(list, r.First(attempt)...)
	}
	return list
}

func (all *packings) Read() (list []int32) {
	for _, r := range all.rules {
		list = append(list, r.Read()...)
	}
	return list
}

// Vary changes the order of one packing, which is drawn by its number of boxes.
func (all *packings) Vary(list []int32) {
	drawn := 0
	if len(all.rules) > 1 {
		drawn = all.rules[0].Random.IntN(all.boxes)
	}
	for _, r := range all.rules {
		if drawn < len(r.boxes) {
			r.Vary(list[:len(r.boxes)])
			return
		}
		drawn, list = drawn-len(r.boxes), list[len(r.boxes):]
	}
}

func (all *packings) Place(list []int32) (missed float64) {
	for _, r := range all.rules {
		missed += r.Place(list[:len(r.boxes)])
		list = list[len(r.boxes):]
	}
	return missed
}

func (all *packings) Steps() []move.Step {
	all.steps = all.steps[:0]
	for _, r := range all.rules {
		all.steps = append(all.steps, r.Steps()...)
	}
	return all.steps
}
