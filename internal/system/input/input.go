// Package input opens files as people save them: compressed or not, in any
// common character set, and under any name.
package input

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// headSize is how much of a file is looked at to recognise it.
const headSize = 32 << 10

// File is an open input. Errors from Read do not name the file, as the parser
// that meets them adds the name and the line.
type File struct {
	// Name is what messages call the file.
	Name string
	// Format is what the start of the text looks like. Raw files have Other.
	Format Format
	// Description says what the file is, for refusing it, as in "a zip archive".
	Description string

	content io.Reader
	closers []io.Closer
	ctx     context.Context
}

// Open opens a file, or standard input for "-", as decompressed UTF-8 text
// without a byte-order mark. An XML declaration keeps its encoding attribute,
// which no longer applies.
func Open(path string) (*File, error) {
	return openWith(path, New)
}

// OpenRaw is like Open for binary content: it only decompresses.
func OpenRaw(path string) (*File, error) {
	return openWith(path, newRaw)
}

// OpenProof is like Open for a proof, which it leaves as it is unless it is UTF-16 or UTF-32.
func OpenProof(path string) (*File, error) {
	f, err := OpenRaw(path)
	if err != nil {
		return nil, err
	}
	raw, head, err := peek(f.content)
	if err != nil {
		f.Close()
		return nil, named(f.Name, err)
	}
	f.content = raw
	// A binary proof may start with empty steps, each a letter and a zero.
	emptySteps := len(head) > 2 && (head[0] == 'a' || head[0] == 'd' && (head[2] == 'a' || head[2] == 'd'))
	if isWide(head) && !emptySteps {
		f.content = decodeText(raw, head)
	}
	return f, nil
}

// New is like Open for a stream, which Close leaves open.
func New(name string, r io.Reader) (*File, error) {
	f, err := newRaw(name, r)
	if err != nil {
		return nil, err
	}
	if err := f.readAsText(); err != nil {
		f.Close()
		return nil, named(name, err)
	}
	return f, nil
}

func newRaw(name string, r io.Reader) (*File, error) {
	f := &File{Name: name, ctx: context.Background()}
	if err := f.decompress(r); err != nil {
		f.Close()
		return nil, named(name, err)
	}
	return f, nil
}

func openWith(path string, wrap func(string, io.Reader) (*File, error)) (*File, error) {
	if path == "-" {
		return wrap("<stdin>", os.Stdin)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, named(path, err)
	}
	f, err := wrap(path, file)
	if err != nil {
		file.Close()
		return nil, err
	}
	f.closers = append(f.closers, file)
	return f, nil
}

func (f *File) readAsText() error {
	raw, head, err := peek(f.content)
	if err != nil {
		return err
	}
	if f.Description = describeBinary(head); f.Description != "" {
		f.content = raw
		return nil
	}
	if f.content, head, err = peek(decodeText(raw, head)); err != nil {
		return err
	}
	f.Format, f.Description = recognise(f.Name, head)
	return nil
}

// Watch makes Read fail with ctx's error once ctx has ended.
func (f *File) Watch(ctx context.Context) {
	f.ctx = ctx
}

func (f *File) Read(p []byte) (int, error) {
	if err := f.ctx.Err(); err != nil {
		return 0, err
	}
	return f.content.Read(p)
}

// Close releases the file and its decompressors.
func (f *File) Close() error {
	var err error
	for _, c := range f.closers {
		err = errors.Join(err, c.Close())
	}
	f.closers = nil
	return err
}

// peek returns a buffered reader of all of r, and its first bytes.
func peek(r io.Reader) (*bufio.Reader, []byte, error) {
	buffered := bufio.NewReaderSize(r, headSize)
	head, err := buffered.Peek(headSize)
	if errors.Is(err, io.EOF) {
		// A terminal would wait for a second end of file.
		buffered = bufio.NewReaderSize(io.LimitReader(buffered, int64(len(head))), len(head))
		err = nil
	}
	return buffered, head, err
}

// named puts the file's name, once, before a cause.
func named(name string, err error) error {
	if path, ok := errors.AsType[*fs.PathError](err); ok {
		err = path.Err
	}
	return fmt.Errorf("%s: %w", name, err)
}
