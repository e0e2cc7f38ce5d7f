package xcsp

import (
	"bufio"
	"bytes"
	"encoding/xml"
	"errors"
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
}

type attribute struct {
	name, value string
	used        bool
}

func (r *reader) open(in io.Reader) {
	buffered := bufio.NewReaderSize(in, 1<<16)
	r.xml = xml.NewDecoder(buffered)
	r.xml.CharsetReader = func(_ string, in io.Reader) (io.Reader, error) { return in, nil }
}

// token returns nil at the end of a well-formed document.
func (r *reader) token() xml.Token {
	r.line, _ = r.xml.InputPos()
	t, err := r.xml.Token()
	if err == nil || err == io.EOF { //nolint:errorlint // A wrapped EOF is a broken stream.
		return t
	}
	r.line, _ = r.xml.InputPos()
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		r.fail("malformed XML: %s", syntax.Msg)
	}
	r.fail("%w", err)
	return nil
}

func (r *reader) newNode(start xml.StartElement) *node {
	n := &node{name: start.Name.Local, line: r.line, textLine: r.line}
	for _, a := range start.Attr {
		name := a.Name.Local
		if a.Name.Space != "" || name == "xmlns" {
			continue
		}
		if slices.ContainsFunc(n.attrs, func(b attribute) bool { return b.name == name }) {
			r.fail("attribute %s is repeated", name)
		}
		n.attrs = append(n.attrs, attribute{name, strings.TrimSpace(a.Value), name == "id" || name == "note" || name == "class"})
	}
	return n
}

// nextChild reads the next start tag, or returns nil at the parent's end.
func (r *reader) nextChild() *node {
	for {
		switch t := r.token().(type) {
		case nil, xml.EndElement:
			return nil
		case xml.StartElement:
			return r.newNode(t)
		case xml.CharData:
			if rest := bytes.TrimLeft(t, " \t\r\n\ufeff"); len(rest) > 0 {
				r.line += bytes.Count(t[:len(t)-len(rest)], []byte("\n"))
				r.fail("unexpected text %.20q", bytes.TrimSpace(rest))
			}
		}
	}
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
		switch t := r.token().(type) {
		case nil, xml.EndElement:
			n.text, r.line = text.String(), n.line
			return
		case xml.StartElement:
			kid := r.newNode(t)
			r.fill(kid, depth+1)
			n.kids = append(n.kids, kid)
		case xml.CharData:
			if text.Len() == 0 {
				n.textLine = r.line
			}
			text.Write(t)
		}
	}
}

// eachTree hands over the children of the open element, one at a time.
func (r *reader) eachTree(read func(*node)) {
	for n := range r.children {
		r.fill(n, 0)
		read(n)
		r.finish(n)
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
// which the first is the default.
func (r *reader) choice(n *node, name string, options ...string) int {
	value := n.attr(name, options[0])
	i := slices.Index(options, value)
	if i < 0 {
		r.refuse("%s=%q in <%s>", name, value, n.name)
	}
	return i
}

func (r *reader) flag(n *node, name string) bool { return r.choice(n, name, "false", "true") == 1 }

func (r *reader) number(n *node, name, otherwise string) int64 {
	s := r.scanText(n.attr(name, otherwise), n.line)
	value := s.integer()
	s.end()
	return value
}
