package input

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/tandem-csp/tandem/internal/system/output"
)

const formula = "c café, 5 €\np cnf 2 1\n1 -2 0\n"

var extensions = []string{".gz", ".xz", ".lzma", ".zst", ".bz2"}

func compressed(t testing.TB, extension string, data []byte) []byte {
	t.Helper()
	path := filepath.Join(t.TempDir(), "f"+extension)
	if err := output.Write(path, func(w io.Writer) error { _, err := w.Write(data); return err }); err != nil {
		t.Fatal(err)
	}
	packed, err := os.ReadFile(path)
	if err != nil || bytes.Equal(packed, data) {
		t.Fatal("not compressed:", err)
	}
	return packed
}

func readAll(r io.Reader) (string, error) {
	f, err := New("f", r)
	if err != nil {
		return "", err
	}
	defer f.Close()
	text, err := io.ReadAll(f)
	return string(text), err
}

func TestArchives(t *testing.T) {
	for _, extension := range extensions {
		packed := compressed(t, extension, []byte(formula))
		for _, data := range [][]byte{packed, compressed(t, ".gz", packed)} {
			if text, err := readAll(iotest.OneByteReader(bytes.NewReader(data))); text != formula || err != nil {
				t.Errorf("%s: %q, %v", extension, text, err)
			}
		}
		for size := 6; size < len(packed); size++ {
			if _, err := readAll(bytes.NewReader(packed[:size])); err == nil || !strings.Contains(err.Error(), "truncated") {
				t.Errorf("%s cut to %d of %d bytes: %v", extension, size, len(packed), err)
			}
		}
		if text, err := readAll(bytes.NewReader(bytes.Repeat(packed, 2))); text != formula+formula && (extension != ".lzma" || err == nil) {
			t.Errorf("%s twice in a row: %q, %v", extension, text, err)
		}
		packed[len(packed)/2] ^= 0x55
		if _, err := readAll(bytes.NewReader(packed)); err == nil || !strings.Contains(err.Error(), "archive is") {
			t.Errorf("%s damaged: %v", extension, err)
		}
	}
}

func TestBombs(t *testing.T) {
	bomb := bytes.Repeat(compressed(t, ".zst", bytes.Repeat([]byte("1 0\n"), 1<<20)), 1000)
	f, err := New("f", bytes.NewReader(bomb))
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	if n, err := io.Copy(io.Discard, f); err == nil || !strings.Contains(err.Error(), "limit of 500 times") || n > 2*ratioGrace {
		t.Errorf("after %d bytes: %v", n, err)
	}
	nested := []byte(formula)
	for range maxLayers + 1 {
		nested = compressed(t, ".gz", nested)
	}
	if _, err := readAll(bytes.NewReader(nested)); err == nil || !strings.Contains(err.Error(), "limit of 3 times") {
		t.Error(err)
	}
}

func TestCharsets(t *testing.T) {
	long := strings.Repeat("c\n", headSize) + strings.Repeat(formula, 1000)
	for name, charset := range map[string]encoding.Encoding{
		"UTF-8":           unicode.UTF8,
		"UTF-8 marked":    unicode.UTF8BOM,
		"UTF-16LE marked": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE marked": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16LE":        unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE":        unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-32LE marked": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"Windows-1252":    charmap.Windows1252,
	} {
		for _, want := range []string{formula, long} {
			saved, _ := charset.NewEncoder().String(want)
			if got, err := readAll(strings.NewReader(saved)); got != want || err != nil {
				t.Errorf("%s: %.40q, %v", name, got, err)
			}
		}
	}
	const declaration = `<?xml version="1.0" encoding='ISO-8859-1'?>`
	if got, err := readAll(strings.NewReader(declaration + "\xc3\xa9")); got != declaration+"Ã©" || err != nil {
		t.Errorf("declared Latin-1: %q, %v", got, err)
	}
}

func TestFormats(t *testing.T) {
	for want, texts := range map[Format][]string{
		DIMACS:   {formula, "\n 1 2 0", "p cnf x", "1 2 0 c n=2", strings.Repeat("c long\n", headSize)},
		OPB:      {"* #variable= 1\n+1 x1 >= 1;", "+1 x1 +2 x2 >= 1 ;", "min: +1 x1 ;", "+1 a ≥ 1\n", "+1 ~x1\n>= 1;", "models: count ;", "@c +1 a >= 1 ;"},
		WCNF:     {"c x\np wcnf 1 1 2\n", "c x\nh 1 0\n", "3 1 0\nh 1 0\n"},
		FlatZinc: {"% model\nvar 1..3: x;", "bool: b = true;", "predicate p(var int: x);", `{ "variables": {`},
		XCSP3:    {"\n<!-- <presentation> --><instance format='XCSP3'><variables>", "<?xml version='1.0'?><x:instance>"},
	} {
		for _, text := range texts {
			if f, err := New("f", strings.NewReader(text)); err != nil || f.Format != want {
				t.Errorf("%.40q: %v, %v", text, f, err)
			}
		}
	}
	for text, want := range map[string]string{
		" \n":                                        "an empty file",
		"<instance>\n<presentation name='a'>":        "XCSP 2.1",
		"<!DOCTYPE html><html>":                      "a web page",
		"<instantiation><list>":                      "an XCSP3 solution",
		"% model\ninclude \"globals.mzn\";":          "MiniZinc",
		"p cnf 1 1\na 1 0\n1 0\n":                    "QDIMACS",
		"version https://git-lfs.github.com":         "Git LFS pointer",
		"PK\x03\x04":                                 "zip archive",
		"f" + strings.Repeat("\x00", 256) + "ustar":  "tar archive",
		"\x7fELF\x02\x01":                            "binary",
		"s SATISFIABLE":                              "solver's output",
		`{"status": "SATISFIABLE", "variables": []}`: "JSON",
		"Dear reader":                                "unknown format",
	} {
		f, err := New("f", strings.NewReader(text))
		if err != nil || f.Format != Other || !strings.Contains(f.Description, want) {
			t.Errorf("%q is not explained as %s: %v", text, want, err)
		}
	}
}

func TestOpen(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "proof")
	for _, bad := range []string{dir, path} {
		if _, err := Open(bad); err == nil || strings.Count(err.Error(), bad) != 1 {
			t.Errorf("%s: %v", bad, err)
		}
	}
	const binary = "a\x00a\x00\xff"
	if err := os.WriteFile(path, compressed(t, ".xz", []byte(binary)), 0o600); err != nil {
		t.Fatal(err)
	}
	f, err := OpenRaw(path)
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	if got, err := io.ReadAll(f); string(got) != binary || err != nil {
		t.Errorf("%q, %v", got, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	f.Watch(ctx)
	cancel()
	if _, err := io.ReadAll(f); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func BenchmarkSmallFile(b *testing.B) {
	run := func(name string, data []byte) {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := readAll(bytes.NewReader(data)); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
	run("plain", []byte(formula))
	for _, extension := range extensions {
		run(extension, compressed(b, extension, []byte(formula)))
	}
}
