// Package project has no code. Its tests hold the whole module to its layering
// and to its released API.
package project
