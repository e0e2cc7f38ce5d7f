//go:build !linux

package machine

import "math"

func imposedLimit() int64 { return math.MaxInt64 }

func resident() int64 { return mapped() }
