package xcsp

import (
	"path/filepath"
	"strings"
	"testing"
)

// FuzzRead requires that whatever is read can be written and read again.
func FuzzRead(f *testing.F) {
	paths, _ := filepath.Glob(samples + "/*.xml")
	for _, path := range paths {
		f.Add(mustLoad(f, filepath.Base(path)))
	}
	f.Add(instance(threeVars, group("<sum><list>%...</list><condition>(in,%0)</condition></sum>", "1..2 x[0..1]", "{0,2} x[2]")))
	f.Add(instance(threeVars, "<flow><list>x[]</list><balance>2 0 -2</balance><arcs>(1,2)(2,3)(1,3)</arcs></flow>"))
	f.Fuzz(func(t *testing.T, text string) {
		if m, err := Read("in.xml", strings.NewReader(text)); err == nil && len(m.Vars) < 1000 {
			if again := mustRead(t, written(t, m)); len(again.Vars) != len(m.Vars) {
				t.Errorf("%d variables became %d", len(m.Vars), len(again.Vars))
			}
		}
	})
}

func FuzzExpression(f *testing.F) {
	f.Add("if(in(x[0],set(1,-2)), add(x[]), not(x[2]))")
	f.Fuzz(func(t *testing.T, text string) {
		m, err := Read("in.xml", strings.NewReader(instance(threeVars, "<intension>"+text+"</intension>")))
		if err != nil || strings.Contains(text, "<") {
			return
		}
		if once := written(t, m); written(t, mustRead(t, once)) != once {
			t.Errorf("reading changes\n%s", once)
		}
	})
}

func FuzzAnswer(f *testing.F) {
	m := mustRead(f, answerModel)
	f.Add("o 3\ns OPTIMUM FOUND\nd FOUND SOLUTIONS 1\nv " + FormatInstantiation(m, []int64{1, 2, 1}, true))
	f.Fuzz(func(t *testing.T, text string) {
		a, err := ReadAnswer("out", strings.NewReader(text), m)
		if err != nil || a.Check(m) != nil {
			return
		}
		for _, s := range a.Solutions {
			if !m.Vars[0].Domain.Contains(s.Values[0]) {
				t.Errorf("%v passed the check", s.Values)
			}
		}
	})
}
