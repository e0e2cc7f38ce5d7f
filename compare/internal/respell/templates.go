package respell

import (
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"github.com/tandem-csp/tandem/internal/system/lazy"
)

// restructure turns constraints into reifications, groups and slides, and puts some in blocks.
func (s *speller) restructure(constraints *etree.Element) {
	kids := constraints.ChildElements()
	constraints.Child = nil
	parent := constraints
	for _, kid := range kids {
		e := s.templated(s.reified(kid.Copy()))
		if s.chance(15) {
			parent = parent.CreateElement("block")
			parent.CreateAttr("class", "symmetry-breaking")
		} else if s.chance(30) {
			parent = constraints
		}
		if !join(parent, e) {
			parent.AddChild(e)
		}
	}
}

// join adds the arguments of a group to the last child of parent, if that is a
// group with the same template.
func join(parent, group *etree.Element) bool {
	kids := parent.ChildElements()
	if len(kids) == 0 || group.Tag != "group" || kids[len(kids)-1].Tag != "group" {
		return false
	}
	last := kids[len(kids)-1]
	if spelt(last.ChildElements()[0]) != spelt(group.ChildElements()[0]) {
		return false
	}
	for _, args := range group.SelectElements("args") {
		last.AddChild(args)
	}
	return true
}

func spelt(e *etree.Element) string {
	var text strings.Builder
	e.WriteTo(&text, &etree.WriteSettings{})
	return text.String()
}

// reified writes an equivalence or implication with a lone 0/1 variable as an attribute.
func (s *speller) reified(e *etree.Element) *etree.Element {
	parts := e.ChildElements()
	if e.Tag != "iff" && e.Tag != "ifThen" || len(parts) != 2 {
		return e
	}
	for i, part := range parts {
		name, other := strings.TrimSpace(part.Text()), parts[1-i]
		if part.Tag != "intension" || !s.flags[name] || s.chance(20) {
			continue
		}
		attribute := "reifiedBy"
		if e.Tag == "ifThen" {
			attribute = []string{"hreifiedFrom", "hreifiedTo"}[i]
		}
		other.CreateAttr(attribute, name)
		return other.Copy()
	}
	return e
}

// templated may write a constraint as a group or a slide with one member.
func (s *speller) templated(e *etree.Element) *etree.Element {
	if e.Tag == "group" || e.Tag == "block" || s.chance(45) {
		return e
	}
	var args []string
	slides := true
	if e.Tag == "intension" {
		args = s.abstractExpression(e)
	} else {
		args, slides = s.abstractLists(e)
	}
	if len(args) == 0 {
		return e
	}
	variables := !slices.ContainsFunc(args, func(arg string) bool { return !variable().MatchString(arg) })
	if slides && variables && s.chance(40) {
		return s.slide(e, args)
	}
	group := etree.NewElement("group")
	group.AddChild(e)
	group.CreateElement("args").SetText(strings.Join(args, " "))
	return group
}

// slide has just one window, since the next would start past the end or not fit.
func (s *speller) slide(template *etree.Element, args []string) *etree.Element {
	slide := etree.NewElement("slide")
	list := slide.CreateElement("list")
	list.SetText(strings.Join(args, " "))
	offset := 1 + s.IntN(len(args))
	if offset > 1 {
		list.CreateAttr("offset", strconv.Itoa(offset))
	}
	if offset == len(args) && s.chance(50) {
		slide.CreateAttr("circular", "true")
	}
	slide.AddChild(template)
	return slide
}

var (
	// The patterns know the names that arrange gives.
	variable = lazy.Regexp(`^[av]\d+(\[\d+\])*$`)
	operand  = lazy.Regexp(`\b[av]\d+(\[\d+\])*|-?\b\d+`)
	limit    = lazy.Regexp(`^\((lt|le|ge|gt|eq|ne),([^()]+)\)$`)
)

func parameter(i int) string { return "%" + strconv.Itoa(i) }

// abstractExpression replaces variables, and sometimes constants, by parameters.
func (s *speller) abstractExpression(e *etree.Element) (args []string) {
	if !strings.Contains(e.Text(), "(") {
		return nil
	}
	constants := s.chance(50)
	e.SetText(operand().ReplaceAllStringFunc(e.Text(), func(word string) string {
		if !constants && !variable().MatchString(word) {
			return word
		}
		i := slices.Index(args, word)
		if i < 0 || s.chance(20) {
			i, args = len(args), append(args, word)
		}
		return parameter(i)
	}))
	return args
}

// abstractLists replaces whole children by parameters, as the reference parser
// requires. In a slide it takes only one such child, a list without "%...".
func (s *speller) abstractLists(e *etree.Element) (args []string, slides bool) {
	var rest, changed []string
	for _, kid := range e.ChildElements() {
		words := strings.Fields(kid.Text())
		if len(words) == 0 || s.chance(30) {
			continue
		}
		match := limit().FindStringSubmatch(words[0])
		switch {
		case kid.Tag == "condition" && match != nil:
			kid.SetText("(" + match[1] + "," + parameter(len(args)) + ")")
			args = append(args, match[2])
		case kid.Tag == "list" && rest == nil && s.chance(50):
			kid.SetText("%...")
			rest = words
		case slices.Contains([]string{"list", "origins", "coeffs", "heights", "index", "value"}, kid.Tag) && words[0][0] != '(':
			for i, word := range words {
				words[i], args = parameter(len(args)), append(args, word)
			}
			kid.SetText(strings.Join(words, " "))
		default:
			continue
		}
		changed = append(changed, kid.Tag)
	}
	return append(args, rest...), rest == nil && slices.Equal(changed, []string{"list"})
}
