package xcsp

import (
	"fmt"
	"strings"
	"testing"
)

func BenchmarkRead(b *testing.B) {
	for _, shape := range []struct{ name, head, item, tail string }{
		{"table", "<extension><list> x[0] x[1] </list><supports>", "(%d,%d)", "</supports></extension>"},
		{"group", "<group><intension> le(add(%0,%2),%1) </intension>\n", "      <args> x[%d] x[%d] 12 </args>\n", "</group>"},
		{"intensions", "", "    <intension> ne(x[%d],x[%d]) </intension>\n", ""},
		{"sums", "", "    <sum>\n      <list> x[%d] x[%d] </list>\n      <condition> (le,9) </condition>\n    </sum>\n", ""},
	} {
		for _, n := range []int{20_000, 200_000} {
			var items strings.Builder
			for i := range n {
				fmt.Fprintf(&items, shape.item, i%1000, i/1000)
			}
			text := instance(`<array id="x" size="[1000]"> 0..999 </array>`, shape.head+items.String()+shape.tail)
			b.Run(fmt.Sprint(shape.name, "/", n), func(b *testing.B) {
				b.SetBytes(int64(len(text)))
				b.ReportAllocs()
				for b.Loop() {
					mustRead(b, text)
				}
			})
		}
	}
}

// instance has its variables on line 2 and its constraints from line 3.
func instance(variables, constraints string) string {
	return "<instance format=\"XCSP3\" type=\"CSP\">\n<variables>" + variables + "</variables>\n<constraints>" +
		constraints + "</constraints>\n</instance>\n"
}
