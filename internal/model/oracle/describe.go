package oracle

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/tandem-csp/tandem/csp"
)

// Describe spells a model out for the message of a failed test.
func Describe(m *csp.Model) string {
	var text strings.Builder
	for _, v := range m.Vars {
		fmt.Fprintf(&text, "  %s in {%v}\n", v.Name, v.Domain)
	}
	for _, c := range m.Constraints {
		fmt.Fprintf(&text, "  %s\n", describeFields(c))
	}
	if m.Objective != nil {
		fmt.Fprintf(&text, "  %s\n", describeFields(m.Objective))
	}
	return text.String()
}

func describeParts(parts []csp.Constraint) (text string) {
	for _, part := range parts {
		text += "{" + describeFields(part) + "}"
	}
	return text
}

func describeFields(pointer any) string {
	record := reflect.ValueOf(pointer).Elem()
	words := []string{record.Type().Name()}
	for i := range record.NumField() {
		field, name := record.Field(i), record.Type().Field(i).Name
		if field.IsZero() || name == "Source" {
			continue
		}
		value := field.Interface()
		if table, ok := value.(*csp.Table); ok {
			value = strings.ReplaceAll(fmt.Sprint(table.Cells), fmt.Sprint(int64(csp.Star)), "*")
		}
		if parts, ok := value.([]csp.Constraint); ok {
			value = describeParts(parts)
		}
		words = append(words, fmt.Sprintf("%s=%+v", name, value))
	}
	return strings.Join(words, " ")
}
