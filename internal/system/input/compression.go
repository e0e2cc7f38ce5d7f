package input

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"
)

const (
	// maxExpanded bounds what an archive may hold: several times the largest
	// competition instance.
	maxExpanded = 16 << 30
	// maxRatio stops a bomb long before maxExpanded. Bombs reach 1000 to 1 in
	// gzip, and more in the other formats.
	maxRatio = 500
	// ratioGrace is exempt from maxRatio, as small regular instances can
	// compress nearly as well as a bomb.
	ratioGrace = 32 << 20
	// maxDictionary is the largest that the xz program writes.
	maxDictionary = 1536 << 20
	// maxLayers allows for a download that a server compressed once more.
	maxLayers = 3
)

// compressionOf names the compression of a stream from its first bytes.
func compressionOf(head []byte) string {
	switch {
	case hasPrefix(head, "\x1f\x8b"):
		return "gzip"
	case hasPrefix(head, "\xfd7zXZ\x00"):
		return "xz"
	case hasPrefix(head, "BZh"):
		return "bzip2"
	case hasPrefix(head, "\x28\xb5\x2f\xfd"), len(head) > 3 && head[0]>>4 == 5 && hasPrefix(head[1:], "\x2a\x4d\x18"):
		return "zstd"
	case hasPrefix(head, "\x5d\x00\x00"), len(head) >= lzma.HeaderLen && lzma.ValidHeader(head[:lzma.HeaderLen]) && head[1] == 0 && head[12] == head[11]:
		return "lzma"
	}
	return ""
}

// decompress makes f.content the bytes inside all of r's layers of compression.
func (f *File) decompress(r io.Reader) error {
	source := &countingReader{r: r}
	r = source
	for layers := 0; ; layers++ {
		buffered, head, err := peek(r)
		if err != nil {
			return err
		}
		kind := compressionOf(head)
		if kind == "" {
			f.content = buffered
			return nil
		}
		if layers == maxLayers {
			return fmt.Errorf("compressed more often than the limit of %d times", maxLayers)
		}
		if err := f.Reserve(dictionarySize(kind, head)); err != nil {
			return err
		}
		layer := &archive{kind: kind, source: source}
		if layer.r, err = f.decompressor(kind, buffered); err != nil {
			return layer.explain(err)
		}
		r = layer
	}
}

func (f *File) decompressor(kind string, r io.Reader) (io.Reader, error) {
	switch kind {
	case "gzip":
		return gzip.NewReader(r)
	case "xz":
		// The dictionary grows from this to what each block asks for.
		return xz.ReaderConfig{DictCap: lzma.MinDictCap}.NewReader(newXZEnding(r))
	case "bzip2":
		return bzip2.NewReader(r), nil
	case "lzma":
		stream, err := lzma.ReaderConfig{DictCap: maxDictionary}.NewReader(r)
		return io.MultiReader(stream, nothingLeft{r}), err
	}
	decoder, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxDictionary))
	if err != nil {
		return nil, err
	}
	closer := decoder.IOReadCloser()
	f.closers = append(f.closers, closer)
	return closer, nil
}

// archive enforces the limits on a decompressor and words its errors.
type archive struct {
	kind     string
	r        io.Reader
	source   *countingReader
	expanded int64
	err      error
}

func (a *archive) Read(p []byte) (int, error) {
	if a.err != nil {
		return 0, a.err
	}
	n, err := a.r.Read(p)
	a.expanded += int64(n)
	switch {
	case a.expanded > maxExpanded:
		a.err = fmt.Errorf("the decompressed size passes the limit of %d GiB", maxExpanded>>30)
	case a.expanded > max(ratioGrace, maxRatio*a.source.count):
		a.err = fmt.Errorf("the decompressed size passes the limit of %d times the compressed size; if this is no compression bomb, decompress it first", maxRatio)
	case errors.Is(err, io.EOF):
		a.err = io.EOF
	case err != nil:
		a.err = a.explain(err)
	}
	return n, a.err
}

func (a *archive) explain(err error) error {
	switch {
	case a.source.err != nil:
		return a.source.err
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("the %s archive is truncated", a.kind)
	}
	return fmt.Errorf("the %s archive is corrupt or truncated: %w", a.kind, err)
}

// countingReader counts the compressed bytes, and remembers a failure to read
// them so that the archive is not blamed.
type countingReader struct {
	r     io.Reader
	count int64
	err   error
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.count += int64(n)
	if err != nil && !errors.Is(err, io.EOF) {
		c.err = err
	}
	return n, err
}

// nothingLeft fails if r has more, which the lzma library would drop in silence.
type nothingLeft struct{ r io.Reader }

func (n nothingLeft) Read([]byte) (int, error) {
	if _, err := io.ReadFull(n.r, make([]byte, 1)); err != nil {
		return 0, err
	}
	return 0, errors.New("more data follows its end")
}

// xzEnding fails a stream that stops before its footer, which the xz library
// takes for a clean end when the cut falls between blocks.
type xzEnding struct {
	r    io.Reader
	last [2]byte // before any padding
}

func newXZEnding(r io.Reader) io.Reader {
	return bufio.NewReader(&xzEnding{r: r})
}

func (x *xzEnding) Read(p []byte) (int, error) {
	n, err := x.r.Read(p)
	data := bytes.TrimRight(p[:n], "\x00")
	for _, b := range data[max(0, len(data)-2):] {
		x.last = [2]byte{x.last[1], b}
	}
	if errors.Is(err, io.EOF) && string(x.last[:]) != "YZ" {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

func hasPrefix(b []byte, prefix string) bool {
	return bytes.HasPrefix(b, []byte(prefix))
}
