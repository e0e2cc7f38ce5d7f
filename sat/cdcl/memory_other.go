//go:build !linux

package cdcl

func preferHugePages([]byte) {}
