package flat

// Branching is a [csp.Branching] on what presolve has left of its variables.
type Branching struct {
	Views           []View
	Variable, Value string
}

// View is Scale * Var + Offset.
type View struct {
	Var           Var
	Scale, Offset int64
}

// MapSearch gives the model a search of its own, with each view replaced. Those that
// become a view of Zero are left out.
func (m *Model) MapSearch(replace func(View) View) {
	var search []Branching
	for _, b := range m.Search {
		views := make([]View, 0, len(b.Views))
		for _, view := range b.Views {
			if view = replace(view); view.Var != Zero {
				views = append(views, view)
			}
		}
		search = append(search, Branching{views, b.Variable, b.Value})
	}
	m.Search = search
}
