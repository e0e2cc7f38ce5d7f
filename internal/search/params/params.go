// Package params is the one table of tunables: each has a name, a default, a
// range and a line on what it does. The table is split into a file per area.
package params

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/tandem-csp/tandem/internal/system/suggest"
)

// Values holds the tunables that differ from their defaults. It never changes,
// and its zero value holds none. Read a tunable once, outside hot loops.
type Values struct{ changed map[*Tunable]float64 }

// Tunable is a row of the table.
type Tunable struct {
	Name, Doc         string
	Default, Min, Max float64
	kind              kind
}

type kind uint8

const (
	onOff kind = iota
	whole
	fractional
)

// Switch is a tunable that is on or off.
type Switch struct{ *Tunable }

// Int is a tunable whole number.
type Int struct{ *Tunable }

// Float is a tunable number.
type Float struct{ *Tunable }

// In returns whether the switch is on.
func (s Switch) In(v Values) bool { return s.in(v) != 0 }

// In returns the tunable's value.
func (i Int) In(v Values) int { return int(i.in(v)) }

// In returns the tunable's value.
func (f Float) In(v Values) float64 { return f.in(v) }

func (t *Tunable) in(v Values) float64 {
	if value, ok := v.changed[t]; ok {
		return value
	}
	return t.Default
}

var table []*Tunable

func enter(t *Tunable) *Tunable {
	table = append(table, t)
	return t
}

func newSwitch(name string, on bool, doc string) Switch {
	t := &Tunable{Name: name, Doc: doc, Max: 1, kind: onOff}
	if on {
		t.Default = 1
	}
	return Switch{enter(t)}
}

func newInt(name string, standard, least, most int, doc string) Int {
	return Int{enter(&Tunable{name, doc, float64(standard), float64(least), float64(most), whole})}
}

func newFloat(name string, standard, least, most float64, doc string) Float {
	return Float{enter(&Tunable{name, doc, standard, least, most, fractional})}
}

// All returns the table, sorted by name.
func All() []*Tunable {
	return slices.SortedFunc(slices.Values(table), func(a, b *Tunable) int { return cmp.Compare(a.Name, b.Name) })
}

// With returns the values with one more changed. A switch takes 0 or 1.
func (v Values) With(t *Tunable, value float64) Values {
	changed := map[*Tunable]float64{}
	maps.Copy(changed, v.changed)
	changed[t] = value
	return Values{changed}
}

// Parse reads settings as a user writes them, by name. It passes over the [Retired] ones.
func Parse(settings map[string]string) (Values, error) {
	v := Values{make(map[*Tunable]float64, len(settings))}
	for _, name := range slices.Sorted(maps.Keys(settings)) {
		if Retired(name) {
			continue
		}
		t := find(name)
		if t == nil {
			return Values{}, unknown(name)
		}
		value, err := t.parse(settings[name])
		if err != nil {
			return Values{}, err
		}
		v.changed[t] = value
	}
	return v, nil
}

// find returns the tunable of that name, or nil.
func find(name string) *Tunable {
	if at := slices.IndexFunc(table, func(t *Tunable) bool { return t.Name == name }); at >= 0 {
		return table[at]
	}
	return nil
}

func unknown(name string) error {
	var names []string
	for _, t := range All() {
		names = append(names, t.Name)
	}
	if closest := suggest.Closest(name, names); closest != "" {
		return fmt.Errorf("unknown tunable %q; did you mean %q?", name, closest)
	}
	return fmt.Errorf("unknown tunable %q; \"tandem tunables\" lists them", name)
}

func (t *Tunable) parse(text string) (float64, error) {
	if t.kind == onOff {
		switch text {
		case "on", "true", "1":
			return 1, nil
		case "off", "false", "0":
			return 0, nil
		}
		return 0, fmt.Errorf("the tunable %s takes on or off, not %q", t.Name, text)
	}
	value, err := strconv.ParseFloat(text, 64)
	inRange := err == nil && value >= t.Min && value <= t.Max
	if !inRange || t.kind == whole && value != math.Trunc(value) {
		noun := map[kind]string{whole: "a whole number", fractional: "a number"}[t.kind]
		return 0, fmt.Errorf("the tunable %s takes %s in %s, not %q", t.Name, noun, t.Range(), text)
	}
	return value, nil
}

// IsSwitch reports whether the tunable is on or off.
func (t *Tunable) IsSwitch() bool { return t.kind == onOff }

// IsWhole reports whether the tunable takes whole numbers.
func (t *Tunable) IsWhole() bool { return t.kind == whole }

// Spell returns a value as Parse reads it.
func (t *Tunable) Spell(value float64) string {
	switch {
	case t.kind != onOff:
		return strconv.FormatFloat(value, 'f', -1, 64)
	case value != 0:
		return "on"
	}
	return "off"
}

// Range spells the values that the tunable takes.
func (t *Tunable) Range() string {
	if t.kind == onOff {
		return "on, off"
	}
	return t.Spell(t.Min) + ".." + t.Spell(t.Max)
}
