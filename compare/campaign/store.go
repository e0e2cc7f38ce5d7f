package campaign

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/tandem-csp/tandem/internal/system/output"
)

// store is a campaign's output folder. Each run is a file of its own that
// appears whole, by a rename, so writers on many machines need no lock.
type store struct{ dir string }

func (s store) planPath() string { return filepath.Join(s.dir, "campaign.json") }

func (s store) runPath(r run) string {
	id := r.id()
	return filepath.Join(s.dir, "runs", id[:2], id+".json")
}

func (s store) has(r run) bool {
	_, err := os.Stat(s.runPath(r))
	return err == nil
}

// missing returns the runs still to do. Equal files under two names run once.
func (s store) missing(runs []run) []run {
	var todo []run
	seen := map[string]bool{}
	for _, r := range runs {
		if id := r.id(); !seen[id] && !s.has(r) {
			todo, seen[id] = append(todo, r), true
		}
	}
	return todo
}

func (s store) save(r run, o outcome) error {
	return writeJSON(s.runPath(r), record{formatVersion, r, o, o.solution})
}

func (s store) record(r run) (stored record, err error) {
	err = readJSON(s.runPath(r), &stored, &stored.Version)
	return stored, err
}

func (s store) load(r run) (outcome, error) {
	stored, err := s.record(r)
	if errors.Is(err, fs.ErrNotExist) {
		return outcome{Status: statusMissing}, nil
	}
	return stored.outcome, err
}

// results returns the runs of a plan as they are stored, before any cross-check.
func (s store) results(p *plan) (*results, error) {
	r := &results{plan: p, outcomes: make([][]outcome, len(p.Instances))}
	for i, planned := range p.runs() {
		o, err := s.load(planned)
		if err != nil {
			return nil, err
		}
		r.outcomes[i/len(p.Solvers)] = append(r.outcomes[i/len(p.Solvers)], o)
	}
	return r, nil
}

func writeJSON(path string, value any) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return output.Write(path, func(w io.Writer) error { return json.NewEncoder(w).Encode(value) })
}

// readJSON fills value, which holds version.
func readJSON(path string, value any, version *int) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	if err = json.Unmarshal(text, value); *version > formatVersion {
		return fmt.Errorf("%s: its format version is %d, and this release reads up to %d", path, *version, formatVersion)
	}
	if err != nil || *version < 1 {
		return fmt.Errorf("%s: not a file of a campaign (%w); delete it to make it again", path, cmp.Or(err, errors.New("no version")))
	}
	return nil
}
