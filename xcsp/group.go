package xcsp

import (
	"strings"

	"github.com/tandem-csp/tandem/csp"
)

// member is a template with the arguments of one of its constraints.
type member struct {
	template *node
	arity    int  // one more than the highest %i
	variadic bool // %... occurs
	states   bool // a parameter may stand for a state
	args     []csp.Expr
	// pattern is an intension template, parsed once. In it, %i is a variable
	// whose Index is ^i.
	pattern csp.Expr
	// operands is the number of those in the pattern.
	operands int
}

func (r *reader) block(depth int) {
	if depth > maxDepth {
		r.fail("blocks are nested more than %d deep", maxDepth)
	}
	outer := r.label
	for n := range r.children {
		r.openLabel(n)
		// Blocks and groups can be huge, so they are read a child at a time.
		switch plain := reification(n) == ""; {
		case plain && n.name == "block":
			r.finish(n)
			r.block(depth + 1)
		case plain && n.name == "group":
			r.finish(n)
			r.group()
		default:
			r.fill(n, 0)
			r.tree = n
			r.add(n, n.line)
			r.finish(n)
			r.tree = nil
			r.recycle(n)
		}
		r.label = outer
	}
}

// openLabel makes the remarks on n, if any, the label of the constraints to come.
func (r *reader) openLabel(n *node) {
	if len(n.attrs) == 0 {
		return
	}
	id, note, class := n.attr("id", ""), n.attr("note", ""), n.attr("class", "")
	if id != "" || note != "" || class != "" {
		r.label = &csp.Label{Element: n.name, ID: id, Note: note, Class: class, Line: n.line, Parent: r.label}
	}
}

func (r *reader) source(line int) csp.Source { return csp.Source{Line: line, Label: r.label} }

// add adds the constraints that an element stands for.
func (r *reader) add(n *node, line int) {
	first := len(r.model.Constraints)
	switch r.line = line; {
	case n.name == "slide":
		r.slide(n)
	case n.name == "flow":
		r.post(line, r.flow(n)...)
	case n.name == "allEqual":
		r.post(line, r.allEqual(n)...)
	case n.name == "refutation":
		r.post(line, r.refutation(n)...)
	case n.name == "group":
		r.wholeGroup(n)
	case connective(n.name) != 0:
		r.post(line, r.logic(n, line))
	default:
		r.post(line, r.constraint(n))
	}
	if attribute := reification(n); attribute != "" {
		r.reify(n, attribute, r.takeSince(first, line), line)
	}
}

func (r *reader) post(line int, constraints ...csp.Constraint) {
	for _, c := range constraints {
		*c.Where() = r.source(line)
		r.model.Add(c)
	}
}

func (r *reader) group() {
	template := r.nextChild()
	if template == nil {
		return
	}
	r.fill(template, 0)
	r.openLabel(template)
	m := r.newTemplate(template)
	r.eachTree(func(args *node) { r.addMember(m, args) })
}

// wholeGroup reads a group that is reified, or part of a meta-constraint.
func (r *reader) wholeGroup(n *node) {
	if len(n.kids) == 0 {
		return
	}
	m := r.newTemplate(n.kids[0])
	n.kids = n.kids[1:] // apply checks the template, if there are arguments for it
	for _, args := range n.kids {
		args.used = true
		r.addMember(m, args)
	}
}

func (r *reader) newTemplate(n *node) *member {
	if r.line = n.line; n.name == "args" {
		r.fail("the group has no template before its <args>")
	}
	r.refuseVariants(n)
	m := &member{template: n}
	r.findParameters(m, n)
	return m
}

func (r *reader) addMember(m *member, n *node) {
	if n.name != "args" {
		r.fail("expected <args>, found <%s>", n.name)
	}
	switch s := r.scan(n); {
	case !s.pushArguments(m):
		r.applyVerbatim(m, r.drain(), n.line)
	case m.pattern == nil:
		r.apply(m, r.drain(), n.line)
	default:
		// Filling in a pattern parses nothing, so the arguments need no copy.
		r.apply(m, r.stack, n.line)
		r.stack = r.stack[:0]
	}
}

func (r *reader) findParameters(m *member, n *node) {
	switch n.name {
	case "slide", "group", "adhoc":
		r.line = n.line
		r.refuse("<%s> in a template", n.name)
	case "transitions", "start", "final":
		m.states = m.states || strings.Contains(n.text, "%")
	}
	m.noteParameters(r.scanText(n.text, n.textLine))
	for _, a := range n.attrs {
		if !isRemark(a.name) {
			m.noteParameters(r.scanText(a.value, n.line))
		}
	}
	for _, kid := range n.kids {
		r.findParameters(m, kid)
	}
}

func (m *member) noteParameters(s scanner) {
	for {
		skip := strings.IndexByte(s.text[s.pos:], '%')
		if skip < 0 {
			return
		}
		if s.pos += skip + 1; s.take("...") {
			m.variadic = true
		} else {
			m.arity = max(m.arity, int(min(s.integer(), maxItems))+1)
		}
	}
}

func (r *reader) checkArity(m *member, args []csp.Expr, line int) {
	if r.line = line; len(args) < m.arity || len(args) > m.arity && !m.variadic {
		r.fail("%d arguments for a template with %d parameters", len(args), m.arity)
	}
}

func (r *reader) apply(m *member, args []csp.Expr, line int) {
	r.checkArity(m, args, line)
	if m.pattern != nil {
		r.countListed(m.operands)
		r.model.Add(&csp.Intension{Source: r.source(line), Expr: substitute(m.pattern, args)})
		return
	}
	first := m.args == nil
	m.args, r.member = args, m
	r.add(m.template, line)
	if first {
		r.finish(m.template)
	}
	// Which words are symbols depends on the arguments, which a pattern lacks.
	if m.template.name == "intension" && !m.variadic && reification(m.template) == "" && len(r.symbols) == 0 {
		m.args = make([]csp.Expr, m.arity)
		for i := range m.args {
			m.args[i] = &csp.Var{Index: ^i}
		}
		m.pattern = r.term(r.main(m.template, "function"))
		m.operands = operandsIn(m.pattern)
	}
	r.member = nil
}

func substitute(pattern csp.Expr, args []csp.Expr) csp.Expr {
	switch e := pattern.(type) {
	case *csp.Var:
		if e.Index < 0 {
			return args[^e.Index]
		}
	case *csp.Call:
		call := newCall(e.Op, len(e.Args))
		for i, arg := range e.Args {
			call.Args[i] = substitute(arg, args)
		}
		return call
	}
	return pattern
}

// lane is one of the lists of a slide.
type lane struct {
	terms           []csp.Expr
	offset, collect int
}

func (r *reader) slide(n *node) {
	lists := n.all("list")
	if len(lists) == 0 || len(n.kids) != len(lists)+1 || n.kids[len(lists)].used {
		r.fail("a slide holds lists and then one template")
	}
	m := r.newTemplate(n.kids[len(lists)])
	n.kids = lists // apply checks the template, if there is a window for it
	lanes, width := make([]lane, len(lists)), int64(0)
	for i, list := range lists {
		offset, collect := r.number(list, "offset", "1"), r.number(list, "collect", "1")
		if len(lists) == 1 && (!m.variadic || !list.has("collect")) {
			collect = int64(m.arity)
		}
		if min(offset, collect) < 1 || max(offset, collect) > maxItems {
			r.fail("offset and collect must lie in 1..%d", maxItems)
		}
		if width += collect; width > maxItems {
			r.refuse("a window of more than %d items", maxItems)
		}
		lanes[i] = lane{r.list(list), int(offset), int(collect)}
		if i > 0 && len(lanes[i].terms) == 0 {
			r.fail("list %d of the slide is empty", i+1)
		}
	}
	r.countListed(int(width))
	circular := r.flag(n, "circular")
	for step := 0; ; step++ {
		args := window(lanes, step, circular)
		r.countListed(len(args))
		if args == nil {
			return
		}
		r.apply(m, args, n.line)
	}
}

// window returns the arguments at a step of a slide, or nil after the last. As
// in the reference parser, the first list decides which is the last.
func window(lanes []lane, step int, circular bool) (args []csp.Expr) {
	lead := lanes[0]
	if start := step * lead.offset; start >= len(lead.terms) || !circular && start+lead.collect > len(lead.terms) {
		return nil
	}
	for _, l := range lanes {
		start := step * l.offset
		for i := range l.collect {
			args = append(args, l.terms[(start+i)%len(l.terms)])
		}
	}
	return args
}
