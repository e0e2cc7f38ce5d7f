package presolve

import "github.com/tandem-csp/tandem/internal/search/params"

// pass is one kind of reduction.
type pass struct {
	name    string
	enabled params.Switch
	run     func(*presolver)
	// effort is the work that a run may take for each occurrence of a variable in the
	// model. A pass asks presolver.stopped wherever it could take more than linear time.
	effort int64
	traits traits
}

type traits uint8

const (
	// losesSolutions marks a pass that may cut off solutions, though never all the best.
	losesSolutions traits = 1 << iota
	// once marks a pass that runs in the first round only.
	once
)

// passes are in the order of a round. Symmetry is that of the model as read, so it
// comes before all else that loses solutions or removes declared variables.
func passes() []pass {
	type p = *presolver
	return []pass{
		{"domains", params.PresolveDomains, p.narrowDomains, 2000, 0},
		{"simplify", params.PresolveSimplify, p.simplify, 0, 0},
		{"cliques", params.PresolveCliques, p.liftCliques, 2000, once},
		{"symmetry", params.PresolveSymmetry, p.breakSymmetry, 500, once | losesSolutions},
		{"starts", params.PresolveStarts, p.shareStarts, 5000, once},
		{"disjunctives", params.PresolveDisjunctives, p.mergeDisjunctives, 5000, once},
		{"workloads", params.PresolveWorkloads, p.boundMakespans, 5000, once},
		{"parity", params.PresolveParity, p.solveParities, 20_000, once},
		{"primes", params.PresolvePrimes, p.solveModuloPrimes, 20_000, once},
		{"strides", params.PresolveStrides, p.findStrides, 20_000, once},
		{"lattice", params.PresolveLattice, p.reduceLattices, 200_000, once},
		{"tables", params.PresolveTables, p.reduceTables, 5000, 0},
		{"affine", params.PresolveAffine, p.replaceAffine, 0, 0},
		{"literals", params.PresolveLiterals, p.mergeLiterals, 0, 0},
		{"objective", params.PresolveObjective, p.rewriteObjective, 0, 0},
		{"definitions", params.PresolveDefinitions, p.dropDefinitions, 0, 0},
		{"subsums", params.PresolveSubsums, p.reuseSubsums, 500, once},
		{"indices", params.PresolveIndices, p.tabulateIndices, 2000, once},
		{"coefficients", params.PresolveCoefficients, p.strengthenCoefficients, 0, 0},
		{"duplicates", params.PresolveDuplicates, p.mergeDuplicates, 500, 0},
		{"subsumption", params.PresolveSubsumption, p.subsume, 500, 0},
		{"counting", params.PresolveCounting, p.refutePigeonholes, 500, once},
		{"dual", params.PresolveDual, p.fixByLocks, 0, losesSolutions},
		{"probing", params.PresolveProbing, p.probe, 500, once},
	}
}

const (
	// minShare lets a pass finish on a tiny model, and maxShare leaves work for the
	// others on a huge one.
	minShare, maxShare = 200_000, 150_000_000
	// No pass starts after maxWork, so that the engines begin within about a second.
	maxWork = 700_000_000
	// maxRounds ends long chains of small reductions, which the engines follow faster.
	maxRounds = 6
	// Another round is due if the last one made a reduction for this many occurrences.
	occurrencesPerReduction = 500
)

func (p *presolver) runPasses() []Tally {
	var chosen []pass
	var tallies []Tally
	for _, s := range passes() {
		barred := s.traits&losesSolutions != 0 && p.options.KeepSolutions
		if s.enabled.In(p.options.Params) && !barred {
			chosen, tallies = append(chosen, s), append(tallies, Tally{Name: s.name})
		}
	}
	end := p.meter.Total() + int64(maxWork*params.PresolveEffort.In(p.options.Params))
	// settled holds p.earned after each pass's last run: until that moves, another finds nothing.
	settled := make([]int64, len(chosen))
	for round := range maxRounds {
		size, before := p.size(), p.earned
		for i, s := range chosen {
			due := round == 0 || s.traits&once == 0 && settled[i] != p.earned
			if due && !p.refuted && p.meter.Total() < end && p.hasRoom(size) {
				p.runPass(s, size, &tallies[i])
				settled[i] = p.earned
			}
		}
		if p.refuted || p.meter.Total() >= end || (p.earned-before)*occurrencesPerReduction < max(size, 1) {
			break
		}
	}
	if params.PresolveSimplify.In(p.options.Params) && p.narrowedSinceSimplify && !p.refuted {
		p.simplify()
	}
	return tallies
}

// hasRoom reports whether the indexes of a pass fit in memory.
func (p *presolver) hasRoom(size int64) bool {
	const bytesPerOccurrence, bytesPerVariable, negligible = 24, 64, 1 << 20
	bytes := bytesPerOccurrence*size + bytesPerVariable*int64(len(p.Domains))
	return bytes < negligible || p.meter.Fits(bytes)
}

func (p *presolver) runPass(s pass, size int64, t *Tally) {
	start, before := p.meter.Total(), p.earned
	share := float64(min(minShare+s.effort*size, maxShare)) * params.PresolveEffort.In(p.options.Params)
	p.deadline = start + int64(share)
	s.run(p)
	t.Calls++
	t.Work += p.meter.Total() - start
	t.Earned += p.earned - before
}

// size counts the occurrences of variables.
func (p *presolver) size() (n int64) {
	for _, c := range p.constraints {
		n += int64(len(p.scope(c)))
	}
	return n
}
