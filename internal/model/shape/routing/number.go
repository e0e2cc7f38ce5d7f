package routing

// Number returns what the model calls a visit: its value in a list of successors or of stops, or
// its row in a matrix of arcs.
func (r *Routes) Number(visit int) int64 {
	node := int64(r.nodes[visit])
	switch t := r.tracks[0].(type) {
	case *successors:
		return t.start + node
	case *row:
		return t.least + node
	}
	return node
}
