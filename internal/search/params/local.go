package params

// What local search makes of a model.
var (
	LocalDefinitions = newSwitch("local.definitions", true, "compute the variables that others define, instead of searching them")
	LocalStructure   = newSwitch("local.structure", true, "keep permutations, circuits and exactly-one rows by the choice of moves")

	LocalGridCells   = newInt("local.grid-cells", 1<<24, 0, 1<<30, "cells in a table that is stored as an array, at most")
	LocalScannedRows = newInt("local.scanned-rows", 4096, 0, 1<<20, "rows in a table whose nearest row gives the violation, at most")
)

// The strategies of local search.
var (
	LocalSweep     = newSwitch("local.sweep", true, "begin by giving each variable in turn its best value")
	LocalWeighting = newSwitch("local.weighting", true, "repair violated constraints, which weigh more the longer they resist")
	LocalAnnealing = newSwitch("local.annealing", true, "simulated annealing on any model")
	LocalLeaping   = newSwitch("local.leaping", true, "lower the terms of the objective that outrank the others, whatever becomes of those")
	LocalLinear    = newSwitch("local.linear", true, "greedy construction and flips on linear models with small domains")
	LocalPacking   = newSwitch("local.packing", true, "search the order of boxes, and put each as low as it can go")
	LocalTiling    = newSwitch("local.tiling", true, "backtrack over rectangles that must fill their container")

	LocalCandidates     = newInt("local.candidates", 24, 1, 1<<20, "moves that weighting compares before a constraint weighs more, at least")
	LocalChainLength    = newInt("local.chain-length", 60, 0, 1<<20, "repairs that follow a move before it is judged, at most")
	LocalExchangeLength = newInt("local.exchange-length", 200, 0, 1<<20, "places to which an exchange of two values, rows or columns spreads, at most")
	LocalBarrenRounds   = newInt("local.barren-rounds", 3, 0, 1<<20, "rounds of annealing without a gain after which it also starts from random solutions; 0 for never")
	LocalTurn           = newInt("local.turn", 10_000_000, 1, 1<<40, "work in a strategy's turn, at least")
	LocalStallLimit     = newInt("local.stall-limit", 1<<50, 1, 1<<50, "work without a gain after which local search gives up; on a tiny model it does so sooner")
	LocalReportRatio    = newInt("local.report-ratio", 16, 0, 1<<20, "work between two reported solutions, as a multiple of the work of checking one")
)
