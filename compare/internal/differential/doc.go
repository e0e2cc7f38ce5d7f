// Package differential holds the XCSP3 reader and csp.Check to the reference parser
// and checker. All engines share those two, so no comparison of engines can.
//
// models.py writes random models with PyCSP3, the test adds generated ones in many
// spellings, and Reference.java lists the solutions of all of them in one JVM. The
// test needs a JDK, and a python3 with pycsp3, which brings the checker along.
package differential
