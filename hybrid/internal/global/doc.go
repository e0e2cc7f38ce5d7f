// Package global holds the hybrid engine's explaining propagators. docs/engines/hybrid.md
// says how to write one.
package global
