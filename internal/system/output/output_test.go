package output

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func text(s string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return err
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func requireOnly(t *testing.T, path, want string) {
	t.Helper()
	got, _ := os.ReadFile(path)
	if entries, _ := os.ReadDir(filepath.Dir(path)); string(got) != want || len(entries) != 1 {
		t.Fatalf("the file holds %.20q, and its folder %v", got, entries)
	}
}

func TestOldFileStaysUntilCommit(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out.cnf")
	must(t, Write(path, text("old")))
	failure := errors.New("failure")
	err := Write(path, func(w io.Writer) error {
		return errors.Join(text(strings.Repeat("x", 2*bufferSize))(w), failure)
	})
	if !errors.Is(err, failure) {
		t.Fatal(err)
	}
	requireOnly(t, path, "old")

	f, err := Create(path)
	must(t, err)
	AbortAll()
	requireOnly(t, path, "old")
	if f.Commit() == nil {
		t.Error("committed after AbortAll")
	}
	must(t, Write(path, text("new")))
	requireOnly(t, path, "new")
}

func TestLinksAndPermissionsSurvive(t *testing.T) {
	path, link := filepath.Join(t.TempDir(), "real"), filepath.Join(t.TempDir(), "link")
	must(t, os.WriteFile(path, nil, 0o600))
	if err := os.Symlink(path, link); err != nil {
		t.Skip(err)
	}
	before, _ := os.Stat(path)
	must(t, Write(link, text("new")))
	requireOnly(t, path, "new")
	if after, _ := os.Stat(path); after.Mode() != before.Mode() {
		t.Error("the mode became", after.Mode())
	}
	if !SameFile(path, link) || SameFile(path, link+"2") || SameFile(path, "-") {
		t.Error("SameFile is wrong")
	}
}

func TestFailuresNameTheFile(t *testing.T) {
	paths := []string{t.TempDir(), filepath.Join(t.TempDir(), "missing", "out")}
	if _, err := os.Stat("/dev/full"); err == nil {
		compressed := filepath.Join(t.TempDir(), "full.xz")
		must(t, os.Symlink("/dev/full", compressed))
		paths = append(paths, "/dev/full", compressed)
	}
	for _, path := range paths {
		if err := Write(path, text("x")); err == nil || !strings.HasPrefix(err.Error(), path+": cannot write: ") {
			t.Errorf("%s: %v", path, err)
		}
	}
}

func TestExtension(t *testing.T) {
	for path, want := range map[string]string{"a.cnf": ".cnf", "A.XML.LZMA": ".xml", "a.gz": "", "a.b/c": ""} {
		if got := Extension(path); got != want {
			t.Errorf("%s: %q", path, got)
		}
	}
}
