package compare

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/tandem-csp/tandem/compare/internal/judge"
	"github.com/tandem-csp/tandem/compare/internal/process"
	"github.com/tandem-csp/tandem/internal/system/output"
)

// Finding is a fault with a small instance that shows it.
type Finding struct {
	Fault
	// Instance is the text of a file.
	Instance string `json:"instance"`
	// Constraints names the kind of each constraint in it, and "objective".
	Constraints []string `json:"constraints"`
	// Answers are those to that instance.
	Answers []Answer `json:"answers"`
	// Settings are the words of --threads and --set that our engines ran with.
	Settings []string `json:"settings,omitempty"`
	// Case is the number of the first random case with the fault, and Cases how
	// many had it. Both are 0 outside [Fuzz].
	Case  uint64 `json:"case"`
	Cases int    `json:"cases"`
	// Dir is the folder that the finding was saved in, or empty.
	Dir string `json:"dir,omitempty"`

	extension string
	// arguments make the command compare show the fault.
	arguments []string
}

// String spells the fault, with the settings under which it shows.
func (f Finding) String() string {
	if len(f.Settings) == 0 {
		return f.Fault.String()
	}
	return fmt.Sprintf("%v (with %s)", f.Fault, strings.Join(f.Settings, " "))
}

func (w *witness) finding() (*Finding, error) {
	var text strings.Builder
	if err := w.in.Write(&text); err != nil {
		return nil, err
	}
	return &Finding{
		Fault: w.fault, Instance: text.String(), Constraints: parts(w.in), Answers: w.report.Answers, Settings: w.options.settings(),
		extension: w.in.Extension(), arguments: w.arguments(),
	}, nil
}

// parts returns the sorted kinds of an instance's constraints and objective.
func parts(in *judge.Instance) []string {
	if dialect(in) != "" || !isModel(in) {
		return []string{cmp.Or(dialect(in), cnfKind)}
	}
	kinds := []string{}
	for _, c := range in.Model.Constraints {
		kinds = append(kinds, c.Kind())
	}
	if slices.Sort(kinds); in.Objective() != nil {
		kinds = append(kinds, objectiveKind)
	}
	return kinds
}

func (w *witness) arguments() []string {
	var words, engines []string
	metamorphic := false
	for _, s := range w.neededSides(w.in) {
		name, variant := strings.CutSuffix(s.name, variantSuffix)
		metamorphic = metamorphic || variant
		if i := slices.IndexFunc(w.options.Solvers, func(s Solver) bool { return s.Name == name }); i >= 0 {
			words = append(words, "--solver", name+"="+w.options.Solvers[i].Command)
		} else {
			engines = append(engines, name)
		}
	}
	if len(engines) > 0 {
		words = append(words, "--engines", strings.Join(engines, ","))
	}
	if w.options.Count && (w.counts() || !w.guilty().program) {
		words = append(words, "--count")
	}
	if w.options.Certify {
		words = append(words, "--certify")
	}
	if metamorphic {
		words = append(words, "--metamorphic")
	}
	words = append(words, w.options.settings()...)
	return append(words, "--timeout", w.options.Timeout.String())
}

// save writes the instance, the outputs and a command that reproduces the fault
// to a new folder in dir. It replaces nothing that an earlier run left there.
func (f *Finding) save(dir string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	name := filepath.Join(dir, fileName(fmt.Sprintf("%s-%s-%d", f.Solver, f.Kind, f.Case)))
	for n := 2; ; n++ {
		if f.Dir == "" {
			f.Dir = name
		}
		if err := os.Mkdir(f.Dir, 0o777); err == nil {
			break
		} else if !os.IsExist(err) {
			return err
		}
		f.Dir = fmt.Sprintf("%s.%d", name, n)
	}
	instance, err := filepath.Abs(filepath.Join(f.Dir, "instance"+f.extension))
	if err != nil {
		return err
	}
	files := map[string]string{
		"instance" + f.extension: f.Instance,
		"fault.txt":              f.String() + "\n",
		"reproduce.sh":           process.Join(slices.Concat([]string{"tandem", "compare", instance}, f.arguments)...) + "\n",
	}
	for _, a := range f.Answers {
		if len(a.Output) > 0 {
			files[fileName(a.Solver)+".out"] = string(a.Output)
		}
	}
	for name, text := range files {
		if err := output.Write(filepath.Join(f.Dir, name), func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			return err
		}); err != nil {
			return err
		}
	}
	return nil
}

// fileName keeps a solver's name from acting as a path.
func fileName(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }), "-")
}
