package xcsp

import (
	"errors"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/beevik/etree"
)

// outline spells what the lexer finds: tags, attributes and text.
func outline(in io.Reader) (string, error) {
	var text strings.Builder
	for l := newLexer(in, 1); ; {
		t, err := l.next()
		if err != nil || t.kind == endOfInput {
			return text.String(), err
		}
		text.WriteString(map[tokenKind]string{startTag: "«", endTag: "»"}[t.kind] + t.name + string(t.text))
		for _, a := range t.attrs {
			text.WriteString("@" + qualified(a.Name) + "=" + a.Value)
		}
	}
}

// etreeOutline spells the same for a tree, and drops the markup that means nothing.
// It is false if a directive, which etree takes anywhere, is no leading document type.
func etreeOutline(e *etree.Element, top bool) (text string, wellFormed bool) {
	wellFormed = true
	for _, child := range append([]etree.Token(nil), e.Child...) {
		switch child := child.(type) {
		case *etree.CharData:
			text += child.Data
		case *etree.Element:
			text += "«" + child.FullTag()
			for _, a := range child.Attr {
				text += "@" + a.FullKey() + "=" + a.Value
			}
			inner, ok := etreeOutline(child, false)
			text, wellFormed, top = text+inner+"»"+child.FullTag(), wellFormed && ok, false
		case *etree.Directive:
			wellFormed, top = wellFormed && top && strings.HasPrefix(child.Data, "DOCTYPE "), false
		default:
			e.RemoveChild(child)
		}
	}
	return text, wellFormed
}

// checkAgainstEtree requires that what etree rejects is not read, and that what it
// takes has the same tags, text and model. It reports whether the text was read.
func checkAgainstEtree(t *testing.T, text string) bool {
	t.Helper()
	m, readErr := Read("in.xml", strings.NewReader(text))
	document := etree.NewDocument()
	document.ReadSettings.PreserveDuplicateAttrs = true
	parseErr := document.ReadFromString(text)
	want, wellFormed := etreeOutline(&document.Element, true)
	if parseErr != nil || !wellFormed {
		if readErr == nil {
			t.Fatalf("this is no XML (%v), but is read:\n%s", parseErr, text)
		}
		return false
	}
	for _, in := range []io.Reader{strings.NewReader(text), iotest.OneByteReader(strings.NewReader(text))} {
		if got, err := outline(in); !errors.Is(err, errors.ErrUnsupported) && (err != nil || got != want) {
			t.Fatalf("got %q and %v, want %q, for\n%s", got, err, want, text)
		}
	}
	plain, _ := document.WriteToString()
	again, err := Read("in.xml", strings.NewReader(plain))
	if (err == nil) != (readErr == nil) || err == nil && written(t, m) != written(t, again) {
		t.Fatalf("these differ (%v; %v):\n%s\n%s", readErr, err, text, plain)
	}
	return readErr == nil
}

const lexed = `<instance format="XCSP3" type="CSP"><variables><array id="x" size="[3]"> 0..2 </array>
<var id="s" type="symbolic"> u v </var></variables><constraints>
<allDifferent note="a &lt; b"> x[] </allDifferent><block/>
<cardinality><list> x[0] x[1] </list><values closed="true"> 1 2 </values><occurs> 1x2 </occurs></cardinality>
</constraints></instance>`

func TestLexerAgainstEtree(t *testing.T) {
	pieces := []string{
		"<", ">", "/", "&", ";", `"`, "'", " ", "\n", "a:", "!", "?", "-", "]]>", "\x01", "\xff", "é", "&#49;", "&#x20;", "&amp;",
		"&e;", "&#0;", "<!-- c -->", "<!-- -- -->", "<?pi x?>", "<![CDATA[ ]]>", "<![CDATA[1]]>", "<!sum x[]>", "<!DOCTYPE instance>",
		"<block>", "</block>", "<block/>", "<a:block/>", "<a:block></b:block>", ` id="i"`, ` xmlns:a="urn:a"`,
	}
	random, read := rand.New(rand.NewPCG(1, 1)), 0
	const trials = 6000
	for range trials {
		text := lexed
		for range 1 + random.IntN(2) {
			at := random.IntN(len(text))
			if random.IntN(2) == 0 {
				at = max(strings.LastIndexByte(text[:at], '<'), 0) // Most markup can only stand before a tag.
			}
			text = text[:at] + pieces[random.IntN(len(pieces))] + text[at+random.IntN(4)/3:]
		}
		if checkAgainstEtree(t, text) {
			read++
		}
	}
	if read < trials/20 || read > trials/2 {
		t.Errorf("%d of %d documents were read", read, trials)
	}
}

func FuzzLexer(f *testing.F) {
	f.Add(lexed)
	f.Fuzz(func(t *testing.T, text string) {
		// Read takes any declared encoding, passes over annotations and odd white space,
		// and limits the length of a reference.
		if !strings.ContainsAny(text, "\r\v\f") && !strings.Contains(text, "<?xml") && !strings.Contains(text, "annotations") && !strings.Contains(text, "0000") {
			checkAgainstEtree(t, text)
		}
	})
}
