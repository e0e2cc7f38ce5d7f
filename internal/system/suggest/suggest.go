// Package suggest turns a mistyped name into an error that offers the right one.
package suggest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Closest returns the choice that name most likely means, or "".
func Closest(name string, choices []string) string {
	name = strings.ToLower(name)
	closest, least := "", 1+min(2, len(name)/2)
	for _, choice := range choices {
		distance := levenshtein.ComputeDistance(name, choice)
		if len(name) > 2 && strings.HasPrefix(choice, name) {
			distance = min(distance, 1)
		}
		if distance < least {
			closest, least = choice, distance
		}
	}
	return closest
}

// OneOf returns nil if name is among the choices. What says what they are.
func OneOf(what, name string, choices []string) error {
	if slices.Contains(choices, name) {
		return nil
	}
	if closest := Closest(name, choices); closest != "" {
		return fmt.Errorf("unknown %s %q; did you mean %q?", what, name, closest)
	}
	return fmt.Errorf("unknown %s %q; choose one of %s", what, name, strings.Join(choices, ", "))
}
