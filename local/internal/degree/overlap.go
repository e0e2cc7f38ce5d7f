package degree

import (
	"math/rand/v2"
	"slices"

	"github.com/tandem-csp/tandem/local/internal/network"
)

// deepestOverlap caps the depth for one pair, so that all pairs can be added up.
const deepestOverlap = 1 << 20

// overlap adds up, over all pairs of boxes, the shortest shift that parts them.
type overlap struct {
	// sides holds an origin and a length for each dimension of each box.
	sides    []int64
	stride   int
	keepZero bool
	ofBox    []int64
	total    int64
}

// Overlap tracks noOverlap. The arguments are an origin and a length for each
// dimension of each box. An update takes time linear in the number of boxes.
func Overlap(args []network.Node, dimensions int, keepZero bool, step float64, charge func(int64)) network.Tracking {
	start := func(values []int64) network.Tracker {
		o := &overlap{sides: slices.Clone(values), stride: 2 * dimensions, keepZero: keepZero}
		o.ofBox = make([]int64, len(values)/o.stride)
		for i := range o.ofBox {
			charge(int64(i * o.stride))
			o.count(i, i, 1)
		}
		return o
	}
	return network.Tracking{Start: start, Args: args, Most: network.MaxDegree, Step: step}
}

func (o *overlap) box(i int) []int64 { return o.sides[i*o.stride : (i+1)*o.stride] }

func (o *overlap) depth(a, b []int64) int64 {
	depth := int64(deepestOverlap)
	for d := 0; d+1 < len(a); d += 2 {
		depth = min(depth, a[d]+a[d+1]-b[d], b[d]+b[d+1]-a[d])
		if depth <= 0 || !o.keepZero && (a[d+1] == 0 || b[d+1] == 0) {
			return 0
		}
	}
	return depth
}

// count adds or takes away the overlaps of box i with the first boxes.
func (o *overlap) count(i, boxes int, sign int64) {
	own := o.box(i)
	from, to := own[0], own[0]+own[1]
	for j, at := 0, 0; j < boxes; j, at = j+1, at+o.stride {
		origin := o.sides[at]
		if min(to-origin, origin+o.sides[at+1]-from) <= 0 || j == i {
			continue
		}
		depth := sign * o.depth(own, o.box(j))
		o.ofBox[i] += depth
		o.ofBox[j] += depth
		o.total += depth
	}
}

func (o *overlap) Update(slot int, value int64) int64 {
	i := slot / o.stride
	work := int64(20 + 3*len(o.ofBox))
	if o.ofBox[i] > 0 {
		o.count(i, len(o.ofBox), -1)
		work *= 2
	}
	o.sides[slot] = value
	o.count(i, len(o.ofBox), 1)
	return work
}

func (o *overlap) Value() int64 { return min(o.total, network.MaxDegree) }

// Blame advises to put an overlapping box just before or after another.
func (o *overlap) Blame(random *rand.Rand) network.Blame {
	boxes := len(o.ofBox)
	i, j := random.IntN(boxes), random.IntN(boxes)
	for tries := boxes; tries > 0 && o.ofBox[i] == 0; tries-- {
		i = (i + 1) % boxes
	}
	if random.IntN(2) == 0 {
		for tries := boxes; tries > 0 && (j == i || o.depth(o.box(i), o.box(j)) == 0); tries-- {
			j = (j + 1) % boxes
		}
	}
	d := 2 * random.IntN(o.stride/2)
	b := network.Blame{Slot: i*o.stride + d, Advised: true, Work: int64(40 + 4*boxes)}
	switch random.IntN(5) {
	case 0, 1:
		b.Value = o.box(j)[d] + o.box(j)[d+1]
	case 2, 3:
		b.Value = o.box(j)[d] - o.box(i)[d+1]
	default:
		b.Slot, b.Advised = b.Slot+random.IntN(2), false
	}
	return b
}
