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
	args     []csp.Expr
	// pattern is an intension template, parsed once. In it, %i is a variable
	// whose Index is ^i.
	pattern csp.Expr
}

func (r *reader) block(depth int) {
	if depth > maxDepth {
		r.fail("blocks are nested more than %d deep", maxDepth)
	}
	for n := range r.children {
		switch n.name {
		case "block":
			r.finish(n)
			r.block(depth + 1)
		case "group":
			r.finish(n)
			r.group()
		default:
			r.fill(n, 0)
			r.add(n, n.line)
			r.finish(n)
			r.recycle(n)
		}
	}
}

func (r *reader) add(n *node, line int) {
	post := func(constraints ...csp.Constraint) {
		for _, c := range constraints {
			c.Where().Line = line
			r.model.Add(c)
		}
	}
	switch r.line = line; {
	case n.name == "slide" && r.member == nil:
		r.slide(n)
	case n.name == "flow":
		post(r.flow(n)...)
	default:
		post(r.constraint(n))
	}
}

func (r *reader) group() {
	template := r.nextChild()
	if template == nil {
		return
	}
	if template.name == "args" {
		r.fail("the group has no template before its <args>")
	}
	r.fill(template, 0)
	m := &member{template: template}
	r.findParameters(m, template)
	r.eachTree(func(n *node) {
		if n.name != "args" {
			r.fail("expected <args>, found <%s>", n.name)
		}
		switch s := r.scan(n); {
		case !s.pushArguments():
			r.applyVerbatim(m, r.drain(), n.line)
		case m.pattern == nil:
			r.apply(m, r.drain(), n.line)
		default:
			// Filling in a pattern parses nothing, so the arguments need no copy.
			r.apply(m, r.stack, n.line)
			r.stack = r.stack[:0]
		}
	})
}

func (r *reader) findParameters(m *member, n *node) {
	for s := r.scanText(n.text, n.textLine); ; {
		skip := strings.IndexByte(s.text[s.pos:], '%')
		if skip < 0 {
			break
		}
		if s.pos += skip + 1; s.take("...") {
			m.variadic = true
		} else {
			m.arity = max(m.arity, int(min(s.integer(), maxItems))+1)
		}
	}
	for _, kid := range n.kids {
		r.findParameters(m, kid)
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
		r.model.Add(&csp.Intension{Source: csp.Source{Line: line}, Expr: substitute(m.pattern, args)})
		return
	}
	first := m.args == nil
	m.args, r.member = args, m
	r.add(m.template, line)
	if first {
		r.finish(m.template)
	}
	if m.template.name == "intension" && !m.variadic {
		m.args = make([]csp.Expr, m.arity)
		for i := range m.args {
			m.args[i] = &csp.Var{Index: ^i}
		}
		m.pattern = r.term(r.main(m.template, "function"))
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
	m := &member{template: n.kids[len(lists)]}
	n.kids = lists // apply checks the template, if there is a window for it
	r.findParameters(m, m.template)
	lanes := make([]lane, len(lists))
	for i, list := range lists {
		offset, collect := r.number(list, "offset", "1"), r.number(list, "collect", "1")
		if len(lists) == 1 && list.attr("collect", "") == "" {
			collect = int64(m.arity)
		}
		if min(offset, collect) < 1 || max(offset, collect) > maxItems {
			r.fail("offset and collect must lie in 1..%d", maxItems)
		}
		lanes[i] = lane{r.list(list), int(offset), int(collect)}
	}
	circular := r.flag(n, "circular")
	for step := 0; ; step++ {
		args := window(lanes, step, circular)
		if args == nil {
			return
		}
		r.apply(m, args, n.line)
	}
}

// window returns the arguments at a step of a slide, or nil after the last.
func window(lanes []lane, step int, circular bool) (args []csp.Expr) {
	for _, l := range lanes {
		start := step * l.offset
		if start >= len(l.terms) || !circular && start+l.collect > len(l.terms) {
			return nil
		}
		for i := range l.collect {
			args = append(args, l.terms[(start+i)%len(l.terms)])
		}
	}
	return args
}
