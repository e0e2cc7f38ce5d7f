package judge

import (
	"bytes"
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/system/input"
	"github.com/tandem-csp/tandem/solve"
)

// Instance is a problem, and the files through which programs see it.
type Instance struct {
	*solve.Problem
	// path is the file as stored, or empty if the problem came from none.
	path string
	// text, if not nil, is the spelling that the problem was read from.
	text []byte

	once    sync.Once
	scratch string
	plain   string
	// written is the problem as the plain file has it.
	written *solve.Problem
	err     error
}

// Open reads an instance. The caller closes it.
func Open(ctx context.Context, path string) (*Instance, error) {
	p, err := solve.Load(ctx, path)
	if err != nil {
		return nil, err
	}
	if err := p.Bounded(); err != nil {
		return nil, err
	}
	in := &Instance{Problem: p}
	// A pipe cannot be read again. An absolute path cannot pass for an option.
	if info, statErr := os.Stat(path); path != "-" && statErr == nil && info.Mode().IsRegular() {
		in.path, err = filepath.Abs(path)
	}
	if err == nil && in.path != "" && p.FlatZinc() != nil {
		// Our writer would spell it quite differently, with its globals decomposed.
		in.text, err = readAll(in.path)
	}
	return in, err
}

func readAll(path string) ([]byte, error) {
	source, err := input.OpenRaw(path)
	if err != nil {
		return nil, err
	}
	defer source.Close()
	return io.ReadAll(source)
}

// OfModel makes an instance of a valid model. The caller closes it.
func OfModel(m *csp.Model) *Instance {
	return &Instance{Problem: &solve.Problem{Name: "instance.xml", Model: m}}
}

// OfText reads an instance from its text, which programs then get as it is. The
// caller closes it.
func OfText(text []byte) (*Instance, error) {
	p, err := solve.Read(context.Background(), "instance", bytes.NewReader(text))
	if err != nil {
		return nil, err
	}
	in := &Instance{Problem: p, text: text}
	in.Name += in.Extension()
	return in, p.Bounded()
}

// OfCNF makes an instance of a formula. The caller closes it.
func OfCNF(f *dimacs.CNF) *Instance {
	return &Instance{Problem: &solve.Problem{Name: "instance.cnf", CNF: &dimacs.File{CNF: f, Name: "instance.cnf"}}}
}

// Copy returns the same problem as an instance that came from no file. The caller closes it.
func (in *Instance) Copy() *Instance { return &Instance{Problem: in.Problem, text: in.text} }

// Close removes the instance's temporary files.
func (in *Instance) Close() {
	if in.scratch != "" {
		_ = os.RemoveAll(in.scratch)
	}
}

// Objective returns the objective, or nil.
func (in *Instance) Objective() *csp.Objective {
	if in.Model == nil {
		return nil
	}
	return in.Model.Objective
}

// Extension returns the file extension of the instance's format.
func (in *Instance) Extension() string {
	switch {
	case in.Format() == "xcsp3":
		return ".xml"
	case in.FlatZinc() != nil && bytes.HasPrefix(bytes.TrimSpace(in.text), []byte("{")):
		return ".fzn.json"
	case in.FlatZinc() != nil:
		return ".fzn"
	}
	return "." + in.Format()
}

// Write writes the problem in its format.
func (in *Instance) Write(w io.Writer) error {
	if in.text != nil {
		_, err := w.Write(in.text)
		return err
	}
	return in.Problem.Write(w)
}

// Reread returns the problem's text, and the problem that this text holds.
func (in *Instance) Reread() (*solve.Problem, []byte, error) {
	var text bytes.Buffer
	if err := in.Write(&text); err != nil {
		return nil, nil, err
	}
	p, err := solve.Read(context.Background(), "instance"+in.Extension(), bytes.NewReader(text.Bytes()))
	return p, text.Bytes(), err
}

// arguments fills {file} and {plain} into a command's words. If neither occurs,
// the plain file is added as the last word. It also returns the problem as the
// program will see it, with the lines and names of that file.
func (in *Instance) arguments(words []string) ([]string, *solve.Problem, error) {
	command := strings.Join(words, " ")
	if !strings.Contains(command, "{file}") && !strings.Contains(command, "{plain}") {
		return in.arguments(append(words, "{plain}"))
	}
	file, plain, seen := in.path, "", in.Problem
	if file == "" || strings.Contains(command, "{plain}") {
		if in.once.Do(func() { in.err = in.writePlain() }); in.err != nil {
			return nil, nil, in.err
		}
		plain = in.plain
	}
	if file == "" {
		file, seen = plain, in.written
	}
	replacer := strings.NewReplacer("{file}", file, "{plain}", plain)
	for i, word := range words {
		words[i] = replacer.Replace(word)
	}
	return words, seen, nil
}

func (in *Instance) writePlain() (err error) {
	if in.scratch, err = os.MkdirTemp("", "tandem-"); err != nil {
		return err
	}
	in.plain = filepath.Join(in.scratch, "instance"+in.Extension())
	if in.path != "" {
		return decompress(in.path, in.plain)
	}
	var text []byte
	if in.written, text, err = in.Reread(); err != nil {
		return err
	}
	return os.WriteFile(in.plain, text, 0o600)
}

func decompress(from, to string) error {
	source, err := input.OpenRaw(from)
	if err != nil {
		return err
	}
	defer source.Close()
	target, err := os.Create(to)
	if err != nil {
		return err
	}
	defer target.Close()
	if _, err := io.Copy(target, source); err != nil {
		return err
	}
	return target.Close()
}
