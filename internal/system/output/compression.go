package output

import (
	"io"
	"path/filepath"
	"strings"

	"github.com/dsnet/compress/bzip2"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"
)

// Extension returns the extension that tells a file's format, in lower case:
// ".cnf" for both "a.cnf" and "A.CNF.GZ".
func Extension(path string) string {
	path = strings.ToLower(path)
	switch last := filepath.Ext(path); last {
	case ".gz", ".xz", ".lzma", ".zst", ".bz2":
		path = strings.TrimSuffix(path, last)
	}
	return filepath.Ext(path)
}

// newCompressor returns nil when the name asks for no compression.
func newCompressor(path string, w io.Writer) (io.WriteCloser, error) {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".gz":
		return gzip.NewWriter(w), nil
	case ".xz":
		return xz.NewWriter(w)
	case ".lzma":
		return lzma.NewWriter(w)
	case ".zst":
		return zstd.NewWriter(w, zstd.WithEncoderConcurrency(1))
	case ".bz2":
		return bzip2.NewWriter(w, nil)
	}
	return nil, nil
}
