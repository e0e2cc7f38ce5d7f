package xcsp

import "slices"

// refuseVariants refuses the first part of n that marks a valid form of XCSP3
// which Tandem lacks. It runs before a fault is reported: a cumulative with
// machines has no <condition>, but that is no mistake of its author.
func (r *reader) refuseVariants(n *node) {
	if n.has("as") {
		r.line = n.line
		r.refuse("attribute as of <%s>", n.name)
	}
	if slices.ContainsFunc(n.attrs, func(a attribute) bool { return a.name == "type" && a.value == "soft" }) {
		r.line = n.line
		r.refuse(`type="soft" in <%s>`, n.name)
	}
	for i, kid := range n.kids {
		if marksVariant(n.name, kid.name, i) {
			r.line = kid.line
			r.refuse("this <%s> in <%s>", kid.name, n.name)
		}
		r.refuseVariants(kid)
	}
}

func marksVariant(parent, child string, position int) bool {
	switch child {
	case "set", "mset", "graph", "machines", "cost", "rowOccurs", "colOccurs":
		return true
	case "matrix":
		return parent != "allDifferent" && parent != "lex" && parent != "element"
	case "index":
		return parent == "sum"
	case "list":
		return parent == "nValues" && position > 0
	}
	return false
}
