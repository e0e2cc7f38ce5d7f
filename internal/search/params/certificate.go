package params

// CertifiedTuples is for the search that writes a certificate. Literals for tuples give shorter
// learnt clauses than the propagator, until they swamp the search.
var CertifiedTuples = newInt("certificate.tuple-literals", 400, 0, 1<<30, "tuples up to which each gets a literal in the search for a certificate")
