// Package output writes files whole or not at all, compressed as their names ask.
package output

import (
	"bufio"

	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"
)

const bufferSize = 64 << 10

// temporaries holds the *os.File of each output that is still being written.
var temporaries sync.Map

// File is an output in the making. Nothing appears under its name before
// Commit, unless the name is that of a device or a pipe.
type File struct {
	*bufio.Writer

	name       string
	target     string // where the temporary file goes; empty when writing in place
	file       *os.File
	compressor io.WriteCloser // nil for a plain file
	sink       *bufio.Writer  // between the compressor and the file
	finished   bool
}

// Create starts a file, or standard output for "-". The caller defers Abort
// and ends with Commit.
func Create(path string) (*File, error) {
	f := &File{name: path}
	if path == "-" {
		f.name, f.file = "<stdout>", os.Stdout
	} else if err := f.open(); err != nil {
		f.Abort()
		return nil, f.named(err)
	}
	f.sink = bufio.NewWriterSize(namingWriter{f}, bufferSize)
	f.Writer = f.sink
	var err error
	if f.compressor, err = newCompressor(path, f.sink); err != nil {
		f.Abort()
		return nil, f.named(err)
	}
	if f.compressor != nil {
		f.Writer = bufio.NewWriterSize(f.compressor, bufferSize)
	}
	return f, nil
}

// Write makes a file of what write produces, and commits it unless write fails.
func Write(path string, write func(io.Writer) error) error {
	f, err := Create(path)
	if err != nil {
		return err
	}
	defer f.Abort()
	if err := write(f); err != nil {
		return err
	}
	return f.Commit()
}

func (f *File) open() error {
	// Opening what is there refuses folders and write-protected files, which a rename would not.
	existing, err := os.OpenFile(f.name, os.O_WRONLY, 0)
	if errors.Is(err, fs.ErrNotExist) {
		return f.openTemporary(f.name)
	}
	if err != nil {
		return err
	}
	info, err := existing.Stat()
	if err != nil || !info.Mode().IsRegular() {
		f.file = existing
		return err
	}
	existing.Close()
	target, err := filepath.EvalSymlinks(f.name)
	if err != nil {
		return err
	}
	if err := f.openTemporary(target); err != nil {
		return err
	}
	return f.file.Chmod(info.Mode().Perm())
}

// openTemporary avoids os.CreateTemp, whose files only their owner can read.
func (f *File) openTemporary(target string) error {
	name := filepath.Join(filepath.Dir(target), fmt.Sprintf(".tandem-%016x.tmp", rand.Uint64()))
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	f.file, f.target = file, target
	temporaries.Store(file, nil)
	return nil
}

// Commit completes the file and puts it in place. After a failure, also of an
// earlier write, the former file is untouched.
func (f *File) Commit() error {
	defer f.Abort()
	if err := f.flushAll(); err != nil || f.target == "" {
		return err
	}
	if err := f.file.Close(); err != nil {
		return f.named(err)
	}
	if err := os.Rename(f.file.Name(), f.target); err != nil {
		return f.named(err)
	}
	return nil
}

func (f *File) flushAll() error {
	if err := f.Flush(); err != nil || f.compressor == nil {
		return err
	}
	if err := f.compressor.Close(); err != nil {
		return err
	}
	return f.sink.Flush()
}

// Abort discards what was written. After Commit it does nothing.
func (f *File) Abort() {
	if f.finished || f.file == nil || f.file == os.Stdout {
		return
	}
	f.finished = true
	if f.target == "" {
		f.file.Close()
	} else {
		discard(f.file)
	}
}

// AbortAll discards every unfinished file, from any goroutine. It is for a
// process about to exit without running its deferred calls.
func AbortAll() {
	for file := range temporaries.Range {
		discard(file.(*os.File))
	}
}

func discard(temporary *os.File) {
	temporary.Close()
	os.Remove(temporary.Name())
	temporaries.Delete(temporary)
}

// SameFile reports whether writing out would replace the input in, under
// whatever name or link. An in of "-" is standard input.
func SameFile(in, out string) bool {
	source, err := os.Stat(in)
	if in == "-" {
		source, err = os.Stdin.Stat()
	}
	if err != nil || out == "-" || !source.Mode().IsRegular() {
		return false
	}
	target, err := os.Stat(out)
	return err == nil && os.SameFile(source, target)
}

// named words a failure with the name that the user gave, not the temporary one.
func (f *File) named(err error) error {
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("%s: cannot write: %w", f.name, err)
}

type namingWriter struct{ f *File }

func (w namingWriter) Write(p []byte) (int, error) {
	n, err := w.f.file.Write(p)
	if err != nil {
		err = w.f.named(err)
	}
	return n, err
}
