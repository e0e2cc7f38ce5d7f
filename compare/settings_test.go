package compare

import (
	"math/rand/v2"
	"testing"
)

func TestDrawnSettingsLeaveACompleteEngine(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for range 20_000 {
		s := drawSettings(random)
		if s["portfolio.native-share"] == "0" && s["portfolio.hybrid-share"] == "0" && s["portfolio.sat-share"] == "0" {
			t.Fatal("only local search is left")
		}
	}
}
