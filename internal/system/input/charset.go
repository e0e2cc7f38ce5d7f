package input

import (
	"bytes"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// decodeText returns r as UTF-8, given its first bytes.
func decodeText(r io.Reader, head []byte) io.Reader {
	var decoder transform.Transformer = lenientUTF8{}
	switch {
	case hasPrefix(head, "\xff\xfe\x00\x00"), hasPrefix(head, "\x00\x00\xfe\xff"):
		decoder = utf32.UTF32(utf32.BigEndian, utf32.UseBOM).NewDecoder()
	case hasPrefix(head, "\xff\xfe"), alternatesWithZero(head, 1):
		decoder = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder()
	case hasPrefix(head, "\xfe\xff"), alternatesWithZero(head, 0):
		decoder = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder()
	case hasPrefix(head, "\xef\xbb\xbf"):
		// The mark is in the buffer, so skipping it cannot fail.
		_, _ = io.CopyN(io.Discard, r, 3)
	case declaresWestern(head):
		decoder = charmap.Windows1252.NewDecoder()
	}
	return transform.NewReader(r, decoder)
}

// isWide reports whether a text has several bytes for each character.
func isWide(head []byte) bool {
	return hasPrefix(head, "\xff\xfe") || hasPrefix(head, "\xfe\xff") || hasPrefix(head, "\x00\x00\xfe\xff") ||
		alternatesWithZero(head, 0) || alternatesWithZero(head, 1)
}

// alternatesWithZero recognises ASCII text in UTF-16 without a byte-order
// mark: the zero bytes are at the given parity.
func alternatesWithZero(head []byte, parity int) bool {
	for i, b := range head[:min(len(head), 4)] {
		if (b == 0) != (i%2 == parity) {
			return false
		}
	}
	return len(head) >= 4
}

// declaresWestern reports whether an XML declaration names Windows-1252 or
// Latin-1, whose printable characters it contains.
func declaresWestern(head []byte) bool {
	head = bytes.TrimSpace(head)
	if !hasPrefix(head, "<?xml") {
		return false
	}
	declaration, _, _ := bytes.Cut(head, []byte("?>"))
	_, value, _ := bytes.Cut(declaration, []byte("encoding"))
	value = bytes.TrimLeft(value, " \t\r\n=\"'")
	switch string(bytes.ToLower(value[:max(0, bytes.IndexAny(value, `"'`))])) {
	case "iso-8859-1", "iso8859-1", "iso_8859-1", "latin1", "latin-1", "windows-1252", "cp1252":
		return true
	}
	return false
}

// lenientUTF8 keeps valid UTF-8 and reads any other byte as Windows-1252. A
// file's first accent can come at any distance from its start, so the choice
// cannot be made in advance.
type lenientUTF8 struct{ transform.NopResetter }

func (lenientUTF8) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	if len(src) <= len(dst) && utf8.Valid(src) {
		return copy(dst, src), len(src), nil
	}
	for read < len(src) {
		if !atEOF && !utf8.FullRune(src[read:]) {
			return written, read, transform.ErrShortSrc
		}
		r, size := utf8.DecodeRune(src[read:])
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(src[read])
		}
		if written+utf8.RuneLen(r) > len(dst) {
			return written, read, transform.ErrShortDst
		}
		written += utf8.EncodeRune(dst[written:], r)
		read += size
	}
	return written, read, nil
}
