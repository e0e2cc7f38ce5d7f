package machine

import "testing"

func TestGarbageIsLimitedOnlyWhereCollectingIsCheap(t *testing.T) {
	for _, c := range []struct{ liveMiB, withPointersMiB, want uint64 }{
		{64, 1, 200}, {256, 1, 50}, {4096, 1, 15}, {4096, 2048, 50}, {4096, 4096, 100},
	} {
		if got := garbagePercent(c.liveMiB<<20, c.withPointersMiB<<20); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}
