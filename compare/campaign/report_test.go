package campaign

import (
	"context"
	"encoding/csv"
	"encoding/xml"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/tandem-csp/tandem/compare"
)

const (
	hostileSolver   = `=cmd|'<b>&"x`
	hostileInstance = `@<img src=x onerror="document.title='pwned'">.xml`
)

func stored(t testing.TB, p *plan, outcomeOf func(i int) outcome) string {
	s := store{t.TempDir()}
	p.Version = formatVersion
	err := writeJSON(s.planPath(), p)
	for i, r := range p.runs() {
		if o := outcomeOf(i); err == nil && o.Status != statusMissing {
			err = s.save(r, o)
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return s.dir
}

func disputed(t *testing.T) string {
	optimal := func(cost int64, wall float64) outcome {
		return outcome{Status: statusOptimal, Sense: "max", Checked: true, Cost: []int64{cost}, Wall: wall, Trace: []improvement{{wall / 2, cost}}}
	}
	outcomes := []outcome{
		{Status: statusSat, Checked: true, Wall: 1}, {Status: statusUnsat, Wall: 0.5},
		optimal(7, 3), optimal(6, 1),
		{Status: statusMissing}, optimal(-2, 2),
		{Status: statusUnsat, Wall: 10.5}, {Status: statusUnknown, Wall: 10},
	}
	return stored(t, &plan{
		Limits:    limits{Seconds: 10},
		Solvers:   []solver{{Name: "sound", Command: "a"}, {Name: hostileSolver, Command: "b"}},
		Instances: []instance{{Name: hostileInstance, SHA256: "0"}, {Name: "f-1", SHA256: "1"}, {Name: "f-2", SHA256: "2"}, {Name: "late", SHA256: "3"}},
	}, func(i int) outcome { return outcomes[i] })
}

func TestRankingAndCSV(t *testing.T) {
	dir := disputed(t)
	got, err := Report(dir, [2]string{})
	want := &Summary{Instances: 4, Missing: 1, Faults: 2, Ranking: []Standing{
		{Solver: "sound", Solved: 2, Best: 1, PAR2: 11},
		{Solver: hostileSolver, Solved: 1, Best: 1, Faults: 2, PAR2: 15.5},
		{Solver: virtualBestName, Solved: 3, Best: 2, PAR2: 6.5},
	}}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Fatalf("got %+v, %v", got, err)
	}
	text, _ := os.ReadFile(filepath.Join(dir, "results.csv"))
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil || rows[2][0] != "'"+hostileInstance || rows[2][1] != "'"+hostileSolver || rows[2][8] != "false-unsat" || rows[6][4] != "-2" {
		t.Errorf("got %q, %v", rows, err)
	}
}

func TestLexTermsKeepTheirOwnSense(t *testing.T) {
	p := &plan{Limits: limits{Seconds: 1}, Solvers: []solver{{Name: "low", Command: "a"}, {Name: "high", Command: "b"}}, Instances: []instance{{Name: "lex"}}}
	got, err := Report(stored(t, p, func(i int) outcome {
		return outcome{Status: statusOptimal, Sense: "min", Reversed: []bool{false, true}, Checked: true, Cost: []int64{5, int64(i)}}
	}), [2]string{})
	if err != nil || got.Faults != 1 || got.Ranking[0].Solver != "high" || got.Ranking[0].Best != 1 {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestCactusNamesItsPoints(t *testing.T) {
	dir := disputed(t)
	if _, err := Report(dir, [2]string{}); err != nil {
		t.Fatal(err)
	}
	var svg struct {
		Labels []string `xml:"g>circle>title"`
	}
	text, _ := os.ReadFile(filepath.Join(dir, "cactus.svg"))
	want := []string{hostileInstance + ": sound 1.00 s", "f-1: sound 3.00 s", "f-2: " + hostileSolver + " 2.00 s"}
	if err := xml.Unmarshal(text, &svg); err != nil || !reflect.DeepEqual(svg.Labels, want) {
		t.Errorf("got %q, %v", svg.Labels, err)
	}
}

func TestPageTellsWhatRan(t *testing.T) {
	const command = `sh -c "echo c starting; echo c Pessimist version 1.2; echo s UNSATISFIABLE"`
	c := Campaign{Instances: "../../testdata/textbook/triangle.xml", Out: t.TempDir(), Solvers: []compare.Solver{{Name: "p", Command: command}}, Timeout: time.Minute}
	if _, err := c.Run(t.Context()); err != nil {
		t.Fatal(err)
	}
	page, _ := os.ReadFile(filepath.Join(c.Out, "report.html"))
	for _, want := range []string{"<div>Pessimist version 1.2</div>", "echo c starting", runtime.GOARCH, "(UTC)"} {
		if !strings.Contains(string(page), want) {
			t.Errorf("the page lacks %q", want)
		}
	}
}

func TestPageShowsAMemoryLimitOnlyIfThereWasOne(t *testing.T) {
	for memory, want := range map[int64]string{0: "--threads 1 {file}", 1 << 20: "--threads 1 --memory 1048576B {file}"} {
		p := &plan{Limits: limits{1, memory}, Solvers: []solver{{Name: "sat", Engine: "sat"}}, Instances: []instance{{Name: "a"}}}
		dir := stored(t, p, func(int) outcome { return outcome{Status: statusUnsat} })
		_, err := Report(dir, [2]string{})
		if page, _ := os.ReadFile(filepath.Join(dir, "report.html")); err != nil || !strings.Contains(string(page), want) {
			t.Errorf("the page lacks %q: %v", want, err)
		}
	}
}

func TestVersionOneStillOpens(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("../../testdata/campaign-v1")); err != nil {
		t.Fatal(err)
	}
	summary, err := Report(dir, [2]string{})
	if err != nil || summary.Missing != 0 || summary.Faults != 1 || summary.Ranking[0].Solved != 1 || summary.Ranking[0].Best != 1 {
		t.Errorf("got %+v, %v", summary, err)
	}
}

func TestLaterVersionIsRefused(t *testing.T) {
	s := store{t.TempDir()}
	if err := writeJSON(s.planPath(), plan{Version: formatVersion + 1}); err != nil {
		t.Fatal(err)
	}
	if _, err := Report(s.dir, [2]string{}); err == nil || !strings.Contains(err.Error(), "format version is 2") {
		t.Errorf("got %v", err)
	}
}

// TestPageInBrowser frames the report in a page that tells what the browser made of it.
func TestPageInBrowser(t *testing.T) {
	browser, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not installed")
	}
	dir := disputed(t)
	if _, err := Report(dir, [2]string{}); err != nil {
		t.Fatal(err)
	}
	const probe = `<iframe src="report.html" onload="const d = this.contentDocument; 
		const shown = () => [...d.querySelectorAll('#runs tbody tr:not([hidden])')].map(r => r.cells[0].textContent.slice(0, 3)).join();
		const set = (id, value, event) => { const e = d.getElementById(id); e.value = value; e.dispatchEvent(new Event(event)); return shown(); };
		d.querySelectorAll('#runs th button')[2].click();
		document.body.textContent = [
			d.title, 'drawn', d.querySelectorAll('svg').length, d.querySelector('table').id, d.querySelector('#faults tbody tr').cells[0].textContent.length,
			'sorted', shown().slice(0, 3), 'named', set('search', 'F-', 'input'), 'faulty', set('kind', 'with-fault', 'change'),
		].join(' ')"></iframe>`
	if err := os.WriteFile(filepath.Join(dir, "probe.html"), []byte(probe), 0o600); err != nil {
		t.Fatal(err)
	}
	// The browser's helpers may still write to its profile after it has ended, which would fail t.TempDir's removal.
	profile, err := os.MkdirTemp("", "chromium")
	if err != nil {
		t.Fatal(err)
	}
	defer os.RemoveAll(profile)
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
		"--disable-sync", "--allow-file-access-from-files", "--user-data-dir=" + profile, "--dump-dom", "file://" + dir + "/probe.html",
	}
	if os.Geteuid() == 0 {
		args = append([]string{"--no-sandbox"}, args...)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	dom, err := exec.CommandContext(ctx, browser, args...).Output()
	if want := fmt.Sprint("Tandem campaign drawn 4 faults ", len(hostileInstance), " sorted f-2 named f-2,f-1 faulty f-1"); err != nil || !strings.Contains(string(dom), want) {
		t.Errorf("got %s, %v; want %s", dom, err, want)
	}
}

func BenchmarkReportOf100000Runs(b *testing.B) {
	p := &plan{Limits: limits{Seconds: 60}}
	for i := range 10 {
		p.Solvers = append(p.Solvers, solver{Name: fmt.Sprint("solver", i), Command: fmt.Sprint(i)})
	}
	for i := range 10_000 {
		p.Instances = append(p.Instances, instance{Name: fmt.Sprintf("family%d-%d.xml", i%200, i), SHA256: fmt.Sprint(i)})
	}
	rng := rand.New(rand.NewPCG(1, 1))
	dir := stored(b, p, func(int) outcome {
		wall := 30 * rng.ExpFloat64()
		return outcome{Status: statusOptimal, Sense: "min", Checked: true, Cost: []int64{5}, Wall: wall, Trace: []improvement{{wall / 4, 9}, {wall / 2, 5}}}
	})
	for b.Loop() {
		if _, err := Report(dir, [2]string{}); err != nil {
			b.Fatal(err)
		}
	}
}
