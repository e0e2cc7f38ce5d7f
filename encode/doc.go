// Package encode solves constraint models by translating them into clauses, and
// converts between models and formulas.
//
// [Solve] runs a SAT solver on the translation. [Translate] returns it for other
// solvers, with the means to read their answers. [FromCNF] goes the other way.
package encode
