package encode_test

import (
	"errors"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/encode"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
)

func engine(t *testing.T, opts encode.Options) oracle.Engine {
	return func(m *csp.Model, enumerate bool, monitor csp.Monitor) error {
		opts.Enumerate = enumerate
		return encode.Solve(t.Context(), m, opts, monitor)
	}
}

func TestEachEncodingAgreesWithEnumeration(t *testing.T) {
	const models = 200
	for _, encoding := range encode.Encodings() {
		t.Run(encoding, func(t *testing.T) {
			refused := 0
			for seed := range uint64(models) {
				m := generate.Model(seed, generate.Options{Corners: seed%2 == 0})
				opts := encode.Options{Encoding: encoding, NoPresolve: seed%3 == 0, Memory: 16 << 20}
				err := oracle.Verify(m, engine(t, opts))
				if errors.Is(err, csp.ErrTooLarge) && encoding != "auto" {
					refused++
				} else if err != nil {
					t.Fatalf("seed %d: %v", seed, err)
				}
			}
			if refused > models/10 {
				t.Errorf("%d of %d models were refused for size", refused, models)
			}
		})
	}
}
