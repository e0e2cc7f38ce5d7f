package compare

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"github.com/tandem-csp/tandem/compare/internal/shrink"
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/solve"
	"github.com/tandem-csp/tandem/xcsp"
)

// A member's text names so many variables, and shows so many characters of each other part.
const (
	namedVariables = 12
	longestPart    = 80
)

// described returns the members with their texts.
func described(p *solve.Problem, members []Member) []Member {
	members = slices.Clone(members)
	for i := range members {
		member := &members[i]
		if p.Model == nil {
			member.Text = strings.TrimSpace(strings.Trim(fmt.Sprint(p.CNF.Clause(member.Index)), "[]") + " 0")
			continue
		}
		c := p.Model.Constraints[member.Index]
		member.Text, member.Details, member.Label = summary(c), details(p.Model, c), c.Where().Label.String()
	}
	return members
}

func summary(c csp.Constraint) string {
	if in, ok := c.(*csp.Intension); ok {
		return "intension " + in.Expr.String()
	}
	scope := csp.Scope(c)
	text := c.Kind() + " on"
	for _, v := range scope[:min(len(scope), namedVariables)] {
		text += " " + v.Name
	}
	if len(scope) > namedVariables {
		text += fmt.Sprintf(" and %d more", len(scope)-namedVariables)
	}
	return text
}

// details spells the parts of a constraint as XCSP3 does, but for a list that
// only repeats the summary.
func details(m *csp.Model, c csp.Constraint) string {
	if _, ok := c.(*csp.Intension); ok {
		return ""
	}
	// The writer would replace the names of cells, now that their arrays are gone.
	alone := shrink.Compact(&csp.Model{Vars: m.Vars, Symbols: m.Symbols, Constraints: []csp.Constraint{c}})
	var names []string
	for i, v := range alone.Vars {
		names, v.Name = append(names, v.Name), "standIn"+strconv.Itoa(i)
	}
	var text bytes.Buffer
	doc := etree.NewDocument()
	if xcsp.Write(&text, alone) != nil || doc.ReadFromBytes(text.Bytes()) != nil {
		return ""
	}
	standIn := regexp.MustCompile(`\bstandIn\d+\b`)
	scope := strings.Trim(fmt.Sprint(csp.Scope(alone.Constraints[0])), "[]")
	var parts []string
	for _, part := range doc.FindElements("/instance/constraints/*/*") {
		content := strings.Join(strings.Fields(part.Text()), " ")
		if part.Tag == "list" && content == scope {
			continue
		}
		content = standIn.ReplaceAllStringFunc(content, func(word string) string {
			if i, err := strconv.Atoi(strings.TrimPrefix(word, "standIn")); err == nil && i < len(names) {
				return names[i]
			}
			return word
		})
		if short := fmt.Sprintf("%.*s", longestPart, content); short != content {
			content = short + "..."
		}
		parts = append(parts, strings.TrimSpace(part.Tag+" "+content))
	}
	return strings.Join(parts, "; ")
}
