package convert

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/encode"
	"github.com/tandem-csp/tandem/internal/model/layout"
	"github.com/tandem-csp/tandem/internal/system/input"
	"github.com/tandem-csp/tandem/xcsp"
)

// variableMap is what the comments of a converted file say; see docs/formats.md.
type variableMap struct {
	// model is stored without its constraints.
	model    *csp.Model
	readings []encode.Reading
	bound    *int64
	// offset is the constant part of the cost in WCNF and OPB.
	offset int64
}

const (
	mapPrefix  = "tandem "
	mapVersion = "1"
	// Some solvers read lines into fixed buffers, so a long reading takes several.
	pairsPerLine = 32
)

func (v variableMap) lines(format string) ([]string, error) {
	var xml strings.Builder
	if err := xcsp.Write(&xml, &csp.Model{Vars: v.model.Vars, Arrays: v.model.Arrays, Symbols: v.model.Symbols, Objective: v.model.Objective}); err != nil {
		return nil, err
	}
	names, err := writtenNames(v.model, xml.String())
	if err != nil {
		return nil, err
	}
	lines := []string{mapPrefix + "map " + mapVersion}
	for line := range strings.Lines(xml.String()) {
		lines = append(lines, mapPrefix+"xml "+strings.TrimSpace(line))
	}
	for i, r := range v.readings {
		line := fmt.Appendf(nil, "%svar %s %d", mapPrefix, names[i], r.Base)
		for j, l := range r.Lits {
			if j > 0 && j%pairsPerLine == 0 {
				lines, line = append(lines, string(line)), []byte(mapPrefix+"more")
			}
			line = strconv.AppendInt(append(line, ' '), int64(l), 10)
			line = strconv.AppendInt(append(line, ':'), r.Weights[j], 10)
		}
		lines = append(lines, string(line))
	}
	if v.bound != nil {
		lines = append(lines, fmt.Sprintf("%sbound %d", mapPrefix, *v.bound))
	}
	if format != CNF {
		lines = append(lines, fmt.Sprintf("%soffset %d", mapPrefix, v.offset))
	}
	return append(lines, mapPrefix+"end"), nil
}

// writtenNames returns each variable's name in the XML, which has another where the
// model's own is no identifier, or is taken.
func writtenNames(m *csp.Model, xml string) ([]string, error) {
	written, err := readXML(xml)
	if err != nil {
		return nil, err
	}
	names, rest := make([]string, len(m.Vars)), written.Vars
	for first, array := range layout.Declarations(m) {
		cells := []*csp.Var{first}
		if array != nil {
			cells = array.Cells
		}
		for _, v := range cells {
			if v != nil {
				names[v.Index], rest = rest[0].Name, rest[1:]
			}
		}
	}
	return names, nil
}

// readXML goes through package input, which holds the arrays to the memory that there is.
func readXML(xml string) (*csp.Model, error) {
	f, err := input.New("the variable map's xml", strings.NewReader(xml))
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return xcsp.Read(f.Name, f)
}

// mapParser reads a variable map from comments, among which others may stand.
type mapParser struct {
	variableMap
	xml          strings.Builder
	byName       map[string]*encode.Reading
	last         *encode.Reading
	begun, ended bool
}

func parseMap(comments []string) (variableMap, error) {
	p := mapParser{byName: map[string]*encode.Reading{}}
	for _, comment := range comments {
		if text, ours := strings.CutPrefix(comment, mapPrefix); ours && !p.ended {
			if err := p.line(strings.TrimSpace(text)); err != nil {
				return p.variableMap, err
			}
		}
	}
	switch {
	case !p.begun:
		return p.variableMap, errors.New("there is no variable map; decode takes a file that 'tandem convert' made by encoding a model")
	case !p.ended:
		return p.variableMap, errors.New("the variable map is cut short")
	}
	err := p.resolve()
	return p.variableMap, err
}

func (p *mapParser) line(text string) (err error) {
	keyword, rest, _ := strings.Cut(text, " ")
	switch words := strings.Fields(rest); {
	case keyword == "map" && rest != mapVersion:
		return fmt.Errorf("the variable map has version %q, and this program reads version %s", rest, mapVersion)
	case keyword == "map" || !p.begun:
		p.begun = keyword == "map"
	case keyword == "xml":
		p.xml.WriteString(rest + "\n")
	case keyword == "var" && len(words) >= 2 && p.byName[words[0]] == nil:
		p.last = &encode.Reading{}
		p.byName[words[0]] = p.last
		p.last.Base, err = strconv.ParseInt(words[1], 10, 64)
		err = errors.Join(err, p.pairs(words[2:]))
	case keyword == "more" && p.last != nil:
		err = p.pairs(words)
	case keyword == "bound":
		p.bound = new(int64)
		*p.bound, err = strconv.ParseInt(rest, 10, 64)
	case keyword == "offset":
		p.offset, err = strconv.ParseInt(rest, 10, 64)
	case keyword == "end":
		p.ended = true
	default:
		err = strconv.ErrSyntax
	}
	if err != nil {
		return fmt.Errorf("the variable map has the malformed line %.60q", text)
	}
	return nil
}

func (p *mapParser) pairs(words []string) error {
	for _, word := range words {
		left, right, _ := strings.Cut(word, ":")
		l, ok := parseLit(left)
		weight, err := strconv.ParseInt(right, 10, 64)
		if !ok || l == 0 || err != nil {
			return strconv.ErrSyntax
		}
		p.last.Lits, p.last.Weights = append(p.last.Lits, l), append(p.last.Weights, weight)
	}
	return nil
}

func parseLit(word string) (dimacs.Lit, bool) {
	n, err := strconv.ParseInt(word, 10, 32)
	return dimacs.Lit(n), err == nil && n != math.MinInt32
}

func (p *mapParser) resolve() (err error) {
	if p.model, err = readXML(p.xml.String()); err != nil {
		return err
	}
	for _, v := range p.model.Vars {
		r := p.byName[v.Name]
		if r == nil {
			return fmt.Errorf("the variable map lacks %s", v.Name)
		}
		p.readings = append(p.readings, *r)
	}
	return nil
}
