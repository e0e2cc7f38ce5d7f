package solve_test

import (
	"fmt"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/encode"
	"github.com/tandem-csp/tandem/solve"
)

// startCold gives the heap back, as in a new process. Otherwise only a small
// input would find its pages mapped, which halves its time.
func startCold(b *testing.B) {
	b.StopTimer()
	debug.FreeOSMemory()
	b.StartTimer()
}

// BenchmarkReadAndEncode shows how time and memory follow a tenfold input.
func BenchmarkReadAndEncode(b *testing.B) {
	const head = `<instance format="XCSP3" type="CSP"><variables><array id="x" size="[%d]"> 0..5 </array></variables><constraints>`
	const tail = "</constraints></instance>"
	for _, shape := range []struct{ name, head, item, tail string }{
		{"tables", head, "<extension><list> x[%d] x[%d] x[%d] </list><supports> (0,1,2)(1,2,3)(2,3,4)(3,4,5)(4,5,0)(5,0,1)(1,1,1) </supports></extension>\n", tail},
		{"intensions", head + "<group><intension> or(lt(%%0,%%1),ne(%%1,%%2)) </intension>", "<args> x[%d] x[%d] x[%d] </args>\n", "</group>" + tail},
		{"sums", head, "<sum><list> x[%d] x[%d] x[%d] </list><coeffs> 1 2 3 </coeffs><condition> (le,20) </condition></sum>\n", tail},
		{"cnf", "c %d\n", "%d -%d %d 0\n", ""},
	} {
		for _, n := range []int{20_000, 200_000} {
			var text strings.Builder
			fmt.Fprintf(&text, shape.head, n+4)
			for i := range n {
				fmt.Fprintf(&text, shape.item, i+1, i+2, i+3)
			}
			text.WriteString(shape.tail)
			b.Run(fmt.Sprint(shape.name, "/", n), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					startCold(b)
					p, err := solve.Read(b.Context(), shape.name, strings.NewReader(text.String()))
					if err == nil && p.Model != nil {
						_, err = encode.Translate(b.Context(), p.Model, encode.Options{})
					}
					if err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
