package csp

import "strconv"

// Label is what an author says about an element. Constraints share it.
type Label struct {
	// Element is "block", "group", or the name of a constraint.
	Element         string
	ID, Note, Class string
	Line            int
	// Parent is the next labelled element around this one, or nil.
	Parent *Label
}

// String spells the labels from the outermost on, as in
// `block (rules) > group g "apart"`. It returns "" for nil.
func (l *Label) String() string {
	if l == nil {
		return ""
	}
	text := l.Element
	if l.ID != "" {
		text += " " + l.ID
	}
	if l.Class != "" {
		text += " (" + l.Class + ")"
	}
	if l.Note != "" {
		text += " " + strconv.Quote(l.Note)
	}
	if l.Parent != nil {
		return l.Parent.String() + " > " + text
	}
	return text
}
