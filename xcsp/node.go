package xcsp

import (
	"bytes"
	"io"
	"slices"
	"strings"
)

// maxDepth bounds the nesting of elements and expressions, and so the stack.
const maxDepth = 10000

// node is an element. Unlike etree's, it knows its line, and which of its parts
// were read, so that finish can refuse whatever is left.
type node struct {
	name     string
	line     int
	textLine int
	text     string
	attrs    []attribute
	kids     []*node
	used     bool
	textUsed bool
	// parsed lets the members of a group share what the text stands for.
	parsed any
	// symbolic tells, if the text holds values of a list's terms, which are symbols.
	symbolic []bool
}

type attribute struct {
	name, value string
	used        bool
}

func (r *reader) open(in io.Reader, line int) { r.xml = newLexer(in, line) }

func (r *reader) token() token {
	r.line = r.xml.line
	t, err := r.xml.next()
	if err != nil {
		r.line = r.xml.line
		r.fail("%w", err)
	}
	return t
}

// recycle lets later elements use the memory of n and its children.
func (r *reader) recycle(n *node) {
	for _, kid := range n.kids {
		r.recycle(kid)
	}
	r.spare = append(r.spare, n)
}

func (r *reader) newNode(start token) *node {
	if len(r.spare) == 0 {
		r.spare = append(r.spare, &node{})
	}
	n := r.spare[len(r.spare)-1]
	r.spare = r.spare[:len(r.spare)-1]
	*n = node{name: start.name, line: r.line, textLine: r.xml.line, kids: n.kids[:0]}
	for _, a := range start.attrs {
		name := qualified(a.Name)
		if name == "xmlns" || a.Name.Space == "xmlns" || a.Name.Space == "xml" || a.Name.Space == "xsi" {
			continue
		}
		if n.has(name) {
			r.fail("attribute %s is repeated", name)
		}
		foreign := a.Name.Space != "" && n.name == "instance"
		n.attrs = append(n.attrs, attribute{name, strings.TrimSpace(a.Value), isRemark(name) || foreign})
	}
	return n
}

// isRemark reports whether an attribute changes the meaning of no constraint.
func isRemark(name string) bool { return name == "id" || name == "note" || name == "class" }

// nextChild reads the next start tag, or returns nil at the parent's end.
func (r *reader) nextChild() *node {
	for {
		switch t := r.token(); t.kind {
		case endOfInput, endTag:
			return nil
		case startTag:
			return r.newNode(t)
		case charData:
			rest := bytes.TrimPrefix(t.text, []byte("\ufeff"))
			if rest = rest[skipSpace(rest):]; len(rest) > 0 {
				r.line += bytes.Count(t.text[:len(t.text)-len(rest)], []byte("\n"))
				r.fail("unexpected text %.20q", bytes.TrimSpace(rest))
			}
		}
	}
}

func skipSpace(text []byte) (n int) {
	for n < len(text) && isSpace(text[n]) {
		n++
	}
	return n
}

func (r *reader) children(yield func(*node) bool) {
	for n := r.nextChild(); n != nil && yield(n); {
		n = r.nextChild()
	}
}

// fill reads the content of an element whose start tag has been read.
func (r *reader) fill(n *node, depth int) {
	if depth > maxDepth {
		r.fail("elements are nested more than %d deep", maxDepth)
	}
	var text strings.Builder
	for {
		switch t := r.token(); t.kind {
		case endOfInput, endTag:
			n.text, r.line = text.String(), n.line
			return
		case startTag:
			kid := r.newNode(t)
			r.fill(kid, depth+1)
			n.kids = append(n.kids, kid)
		case charData:
			if text.Len() == 0 {
				if skipSpace(t.text) == len(t.text) {
					continue
				}
				n.textLine = r.line
			}
			text.Write(t.text)
		}
	}
}

// eachTree hands over the children of the open element, one at a time.
func (r *reader) eachTree(read func(*node)) {
	for n := range r.children {
		r.fill(n, 0)
		read(n)
		r.finish(n)
		r.recycle(n)
	}
}

// finish refuses any part of n that nothing has read.
func (r *reader) finish(n *node) {
	r.line = n.line
	for _, a := range n.attrs {
		if !a.used {
			r.refuse("attribute %s of <%s>", a.name, n.name)
		}
	}
	if !n.textUsed && !n.blank() {
		r.fail("unexpected text %.20q in <%s>", strings.TrimSpace(n.text), n.name)
	}
	for _, kid := range n.kids {
		if !kid.used {
			r.line = kid.line
			r.refuse("this <%s> in <%s>", kid.name, n.name)
		}
		r.finish(kid)
	}
}

func (n *node) blank() bool { return strings.TrimSpace(n.text) == "" }

func (n *node) ignore() { *n = node{} }

func (n *node) has(name string) bool {
	return slices.ContainsFunc(n.attrs, func(a attribute) bool { return a.name == name })
}

func (n *node) attr(name, otherwise string) string {
	for i := range n.attrs {
		if a := &n.attrs[i]; a.name == name {
			a.used = true
			return a.value
		}
	}
	return otherwise
}

// child returns the first child of that name, or nil.
func (n *node) child(name string) *node {
	for _, kid := range n.kids {
		if kid.name == name {
			kid.used = true
			return kid
		}
	}
	return nil
}

func (n *node) all(name string) []*node {
	var found []*node
	for _, kid := range n.kids {
		if kid.name == name {
			kid.used = true
			found = append(found, kid)
		}
	}
	return found
}

func (r *reader) need(n *node, name string) *node {
	kid := n.child(name)
	if kid == nil {
		r.fail("<%s> lacks <%s>", n.name, name)
	}
	return kid
}

// main returns a child whose tags may be left out, or else n itself.
func (r *reader) main(n *node, name string) *node {
	if len(n.kids) > 0 && n.blank() {
		return r.need(n, name)
	}
	if kid := n.child(name); kid != nil {
		return kid
	}
	return n
}

// choice returns the position of an attribute's value among the options, of
// which the first is the default. Like the reference parser, it ignores case.
func (r *reader) choice(n *node, name string, options ...string) int {
	value := n.attr(name, options[0])
	i := slices.IndexFunc(options, func(option string) bool { return strings.EqualFold(option, value) })
	if i < 0 {
		r.refuse("%s=%q in <%s>", name, value, n.name)
	}
	return i
}

func (r *reader) flag(n *node, name string) bool { return r.choice(n, name, "false", "true") == 1 }

func (r *reader) number(n *node, name, otherwise string) int64 {
	s := r.scanText(n.attr(name, otherwise), n.line)
	var value int64
	if s.peek() == '%' {
		value = s.value()
	} else {
		value = s.integer()
	}
	s.end()
	return value
}
