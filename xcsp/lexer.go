package xcsp

import (
	"bufio"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/tandem-csp/tandem/internal/system/lazy"
)

// lexer splits XML into tags and text. Plain tags and text, which are
// nearly all of an instance, take a short path: encoding/xml works a byte at a
// time and is several times slower. Everything else goes to encoding/xml.
type lexer struct {
	in     *bufio.Reader
	source stickyReader
	line   int
	open   []string // the names of the open elements
	slow   *xml.Decoder
	// empty is set between the two tokens of <name/>.
	empty bool
	// previous and latest are the last two bytes that slow has read.
	previous, latest byte
	names            map[string]string
	// begun is set once the root or a document type has been read, and entities
	// if the document type declares any.
	begun, entities bool
}

type tokenKind uint8

const (
	endOfInput tokenKind = iota
	startTag
	endTag
	charData
	otherMarkup
)

type token struct {
	kind  tokenKind
	name  string
	attrs []xml.Attr
	text  []byte // valid until the next token
}

const bufferSize = 1 << 16

func newLexer(in io.Reader, line int) *lexer {
	size := bufferSize
	if short, ok := in.(*strings.Reader); ok {
		size = min(size, short.Len())
	}
	l := &lexer{source: stickyReader{in: in}, line: line, names: map[string]string{}}
	l.in = bufio.NewReaderSize(&l.source, size)
	l.slow = xml.NewDecoder(l)
	l.slow.CharsetReader = func(_ string, in io.Reader) (io.Reader, error) { return in, nil }
	return l
}

// stickyReader repeats its first error, which a look ahead would else swallow.
type stickyReader struct {
	in    io.Reader
	err   error
	bytes int64
}

func (r *stickyReader) Read(p []byte) (n int, err error) {
	if r.err == nil {
		n, r.err = r.in.Read(p)
		r.bytes += int64(n)
	}
	return n, r.err
}

// ReadByte feeds encoding/xml, which then keeps no buffer of its own.
func (l *lexer) ReadByte() (byte, error) {
	c, err := l.in.ReadByte()
	l.previous, l.latest = l.latest, c
	if c == '\n' {
		l.line++
	}
	return c, err
}

func (l *lexer) Read(p []byte) (int, error) { return l.in.Read(p) }

func (l *lexer) next() (token, error) {
	t, err := l.scan()
	last := len(l.open) - 1
	switch {
	case err == io.EOF && last < 0: //nolint:errorlint // A wrapped EOF is a broken stream.
		return token{}, nil
	case err == io.EOF: //nolint:errorlint // As above.
		return t, fmt.Errorf("malformed XML: the file ends inside <%s>", l.open[last])
	case err != nil:
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			err = errors.New("malformed XML: " + syntax.Msg)
		}
		if l.entities && strings.Contains(err.Error(), "entity") {
			err = fmt.Errorf("an entity of the document type: %w", errors.ErrUnsupported)
		}
	case t.kind == startTag:
		l.begun = true
		l.open = append(l.open, t.name)
	case t.kind == endTag && last < 0:
		err = fmt.Errorf("malformed XML: </%s> closes nothing", t.name)
	case t.kind == endTag && l.open[last] != t.name:
		err = fmt.Errorf("malformed XML: <%s> is closed by </%s>", l.open[last], t.name)
	case t.kind == endTag:
		l.open = l.open[:last]
	}
	return t, err
}

func (l *lexer) scan() (token, error) {
	if l.empty {
		l.empty = false
		return l.decode()
	}
	// Looking this far ahead keeps a byte-order mark in one piece.
	if head, err := l.in.Peek(len("\ufeff")); len(head) == 0 {
		return token{}, err
	}
	ahead, _ := l.in.Peek(l.in.Buffered())
	switch ahead[0] {
	case '<':
		if t, size := l.plainTag(ahead); size > 0 {
			_, err := l.in.Discard(size)
			return t, err
		}
		return l.markup()
	case '&':
		return l.reference()
	}
	if end := bytes.IndexByte(ahead, '<'); end >= 0 {
		ahead = ahead[:end]
	}
	if end := bytes.IndexByte(ahead, '&'); end >= 0 {
		ahead = ahead[:end]
	}
	l.line += bytes.Count(ahead, []byte{'\n'})
	_, err := l.in.Discard(len(ahead))
	return token{kind: charData, text: ahead}, err
}

// plainTag recognises <name> and </name>, and returns size 0 for all else.
func (l *lexer) plainTag(ahead []byte) (t token, size int) {
	kind, start := startTag, 1
	if len(ahead) > 1 && ahead[1] == '/' {
		kind, start = endTag, 2
	}
	end := start
	for end < len(ahead) && isLetter(ahead[end]) {
		end++
	}
	if end == start || end == len(ahead) || ahead[end] != '>' {
		return t, 0
	}
	if last := len(l.open) - 1; last >= 0 && l.open[last] == string(ahead[start:end]) {
		return token{kind: kind, name: l.open[last]}, end + 1
	}
	name, known := l.names[string(ahead[start:end])]
	if !known {
		name = string(ahead[start:end])
		l.names[name] = name
	}
	return token{kind: kind, name: name}, end + 1
}

func (l *lexer) markup() (token, error) {
	t, err := l.decode()
	if err == nil && t.kind == startTag {
		// The byte before the closing ">" tells <name/> from <name>.
		l.empty = l.previous == '/'
	}
	return t, err
}

func (l *lexer) decode() (token, error) {
	raw, err := l.slow.RawToken()
	switch t := raw.(type) {
	case xml.StartElement:
		return token{kind: startTag, name: qualified(t.Name), attrs: t.Attr}, err
	case xml.EndElement:
		return token{kind: endTag, name: qualified(t.Name)}, err
	case xml.CharData:
		return token{kind: charData, text: t}, err
	case xml.Directive:
		err = l.documentType(string(t))
	}
	return token{kind: otherMarkup}, err
}

// qualified keeps the prefix of a name: <a:sum> is no <sum>.
func qualified(name xml.Name) string {
	if name.Space == "" {
		return name.Local
	}
	return name.Space + ":" + name.Local
}

// attributeDefaults finds a default value, or a parameter entity that could hide one.
var attributeDefaults = lazy.Regexp(`<!ATTLIST[^>]*["']|<!ENTITY\s+%`)

// documentType checks the text between "<!" and ">". encoding/xml takes any, but
// XML has only a document type there, before the root.
func (l *lexer) documentType(text string) error {
	rest, named := strings.CutPrefix(text, "DOCTYPE")
	switch {
	case !named || rest == "" || !isSpace(rest[0]):
		return fmt.Errorf("malformed XML: %.22q is neither a comment nor a document type", "<!"+text)
	case l.begun:
		return errors.New("malformed XML: a document type comes once, before the root element")
	case attributeDefaults().MatchString(rest):
		return fmt.Errorf("attribute defaults or parameter entities in the document type: %w", errors.ErrUnsupported)
	}
	l.begun, l.entities = true, strings.Contains(rest, "<!ENTITY")
	return nil
}

// reference decodes a character reference on its own, since the shared decoder
// would read past the end of the text.
func (l *lexer) reference() (token, error) {
	const longest = 64
	ahead, _ := l.in.Peek(longest)
	size := bytes.IndexByte(ahead, ';') + 1
	if size == 0 {
		return token{}, errors.New(`malformed XML: "&" starts no known entity`)
	}
	raw, err := xml.NewDecoder(bytes.NewReader(ahead[:size])).RawToken()
	if err != nil {
		return token{}, err
	}
	text, _ := raw.(xml.CharData)
	_, err = l.in.Discard(size)
	return token{kind: charData, text: text}, err
}
