package main

import (
	"testing"
	"time"
)

func TestDurations(t *testing.T) {
	for text, want := range map[string]time.Duration{
		"90": 90 * time.Second, "1m30s": 90 * time.Second, "0.3": 300 * time.Millisecond, "1e-5": 10 * time.Microsecond,
		"1e-30": 1, "0": 0, "inf": 0, "1e999": 0, "-1": -1, "nan": -1, "soon": -1,
	} {
		d := duration(-1)
		if err := d.Set(text); time.Duration(d) != want || (err != nil) != (want < 0) {
			t.Errorf("%s: got %v, %v", text, time.Duration(d), err)
		}
	}
}
