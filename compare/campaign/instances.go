package campaign

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tandem-csp/tandem/internal/system/input"
	"github.com/tandem-csp/tandem/internal/system/output"
)

// findInstances lists the instances below a folder, apart from the campaign's
// own output. Both paths are absolute.
func findInstances(ctx context.Context, root, out string) ([]instance, error) {
	root, err := filepath.EvalSymlinks(root)
	if err != nil {
		return nil, err
	}
	var found []instance
	err = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		hidden := path != root && err == nil && (strings.HasPrefix(entry.Name(), ".") || output.SameFile(path, out))
		switch {
		case err != nil || ctx.Err() != nil:
			return cmp.Or(err, context.Cause(ctx))
		case entry.IsDir() && hidden:
			return fs.SkipDir
		case entry.IsDir() || hidden || !isInstance(path):
			return nil
		}
		name := cmp.Or(strings.TrimPrefix(path[len(root):], string(filepath.Separator)), entry.Name())
		found = append(found, instance{Name: filepath.ToSlash(name), Path: path, SHA256: digest(path)})
		return nil
	})
	if err == nil && len(found) == 0 {
		err = fmt.Errorf("%s: no XCSP3, FlatZinc, DIMACS, WCNF or OPB file is there", root)
	}
	return found, err
}

// isInstance goes by the extension, so that a broken instance is reported, and
// otherwise by content.
func isInstance(path string) bool {
	switch extension := output.Extension(path); {
	case slices.Contains([]string{".xml", ".xcsp", ".xcsp3", ".fzn", ".cnf", ".dimacs", ".wcnf", ".opb", ".wbo"}, extension):
		return true
	case slices.Contains([]string{".md", ".txt", ".tsv", ".csv", ".json", ".log", ".out", ".sol"}, extension):
		return false
	}
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	f, err := input.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	return f.Format != input.Other
}

// digest hashes a file's content. An unreadable file hashes its path, so that it
// gets a row now, and runs once it is mended.
func digest(path string) string {
	hash := sha256.New()
	f, err := os.Open(path)
	if err == nil {
		defer f.Close()
		_, err = io.Copy(hash, f)
	}
	if err != nil {
		_, _ = io.WriteString(hash, path)
	}
	return fmt.Sprintf("%x", hash.Sum(nil))
}

// family is the instance's folder or, at the top, its name up to the first separator.
func (in instance) family() string {
	if folder, _, nested := strings.Cut(in.Name, "/"); nested {
		return folder
	}
	if end := strings.IndexAny(in.Name, "-_."); end > 0 {
		return in.Name[:end]
	}
	return in.Name
}
