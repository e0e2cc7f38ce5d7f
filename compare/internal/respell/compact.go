package respell

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"
)

// longestBlock bounds the search for a reference, which is quadratic in it.
const longestBlock = 64

// shorten rewrites the lists and matrices below e.
func (s *speller) shorten(e *etree.Element) {
	for _, kid := range e.ChildElements() {
		s.shorten(kid)
	}
	text := strings.TrimSpace(e.Text())
	switch {
	case strings.HasPrefix(text, "("):
		// Tuples of lengths stay, since they alone give noOverlap its dimensions.
		if e.Tag == "matrix" || e.Tag == "origins" {
			s.shortenMatrix(e, text)
		}
	case slices.Contains([]string{"list", "args", "origins", "lengths", "ends", "heights", "coeffs", "values", "sizes",
		"limits", "loads", "weights", "profits"}, e.Tag):
		e.SetText(s.shortList(text))
	case e.Tag == "domain" && e.SelectAttrValue("for", "") != "others":
		e.CreateAttr("for", strings.TrimSpace(s.shortList(e.SelectAttrValue("for", ""))))
	case e.Tag == "intension" && s.chance(15):
		e.SetText("")
		e.CreateElement("function").SetText(text)
	case slices.Contains([]string{"allDifferent", "allEqual", "channel", "circuit", "clause", "minimize", "maximize"}, e.Tag):
		s.dropListTags(e)
	}
}

func (s *speller) dropListTags(e *etree.Element) {
	kids := e.ChildElements()
	if len(kids) != 1 || kids[0].Tag != "list" || len(kids[0].Attr) > 0 || s.chance(40) {
		return
	}
	e.Child = nil
	e.SetText(kids[0].Text())
}

func (s *speller) shortList(text string) string {
	var items []string
	for words := strings.Fields(text); len(words) > 0; {
		item, covered := s.shortItem(words)
		items, words = append(items, item), words[covered:]
	}
	return " " + strings.Join(items, " ") + " "
}

// shortItem returns an item that stands for the first words, and their number.
func (s *speller) shortItem(words []string) (item string, covered int) {
	if _, err := strconv.ParseInt(words[0], 10, 64); err == nil {
		covered = 1
		for covered < len(words) && words[covered] == words[0] {
			covered++
		}
		if covered > 1 && s.chance(80) {
			return words[0] + "x" + strconv.Itoa(covered), covered
		}
		return words[0], 1
	}
	for covered = min(len(words), longestBlock); covered > 0; covered-- {
		if extents, ok := s.block(words[:covered]); ok && s.chance(85) {
			return s.reference(s.cells[words[0]], extents, s.chance(30)), covered
		}
	}
	return words[0], 1
}

// block returns the extents of the block whose cells, in row-major order, are the words.
func (s *speller) block(words []string) (extents []int, ok bool) {
	first, last := s.cells[words[0]], s.cells[words[len(words)-1]]
	if first.array == nil || first.array != last.array {
		return nil, false
	}
	cells := 1
	for d := range first.index {
		extents = append(extents, last.index[d]-first.index[d]+1)
		cells *= max(extents[d], 0)
	}
	if cells != len(words) {
		return nil, false
	}
	for k, word := range words {
		if c := s.cells[word]; c.array != first.array || !slices.Equal(c.index, indexIn(first.index, extents, k)) {
			return nil, false
		}
	}
	return extents, true
}

// reference spells a block. With loose set, one index may be written as a range.
func (s *speller) reference(corner cell, extents []int, loose bool) string {
	text := corner.array.Name
	for d, from := range corner.index {
		switch {
		case extents[d] == 1 && !loose:
			text += fmt.Sprintf("[%d]", from)
		case extents[d] == corner.array.Size[d] && s.chance(80):
			text += "[]"
		default:
			text += fmt.Sprintf("[%d..%d]", from, from+extents[d]-1)
		}
	}
	return text
}

// shortenMatrix writes rows as one reference, whose first free dimension gives the
// rows. A matrix of one row has no reference that all readers agree on.
func (s *speller) shortenMatrix(e *etree.Element, tuples string) {
	words := strings.FieldsFunc(tuples, func(c rune) bool { return strings.ContainsRune("(,)", c) })
	if len(words) == 0 {
		return
	}
	extents, ok := s.block(words)
	free := slices.DeleteFunc(slices.Clone(extents), func(extent int) bool { return extent == 1 })
	if ok && len(free) > 0 && len(free) <= 2 && free[0] == strings.Count(tuples, "(") && s.chance(85) {
		e.SetText(" " + s.reference(s.cells[words[0]], extents, false) + " ")
	}
}

// borrowDomains uses "as" for domains that repeat, and "others" where it is the same.
func (s *speller) borrowDomains(variables *etree.Element) {
	owners := map[string]string{} // the id of an element, by its tag, type and domain
	named := 0
	borrow := func(e *etree.Element, kind string) {
		key := e.Tag + kind + e.Text()
		if owner := owners[key]; owner != "" && s.chance(70) {
			e.SetText("")
			e.CreateAttr("as", owner)
			return
		}
		if e.Tag == "domain" {
			named++
			e.CreateAttr("id", "d"+strconv.Itoa(named))
		}
		owners[key] = e.SelectAttrValue("id", "")
	}
	for _, declaration := range variables.ChildElements() {
		kind := declaration.SelectAttrValue("type", "")
		domains := declaration.ChildElements()
		if len(domains) == 0 {
			borrow(declaration, kind)
			continue
		}
		for _, domain := range domains {
			borrow(domain, kind)
		}
		last := domains[len(domains)-1]
		someCell := s.cells[strings.Fields(last.SelectAttrValue("for", ""))[0]]
		if !slices.Contains(someCell.array.Cells, nil) && s.chance(60) {
			last.CreateAttr("for", "others")
		}
	}
}
