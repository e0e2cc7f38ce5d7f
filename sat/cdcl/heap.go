package cdcl

const (
	// scoreDecay is what is left of a score after each conflict: about the last twenty count.
	scoreDecay = 0.95
	// Scores are scaled down at greatestScore, long before they could overflow.
	greatestScore = 1e150
)

// heap ranks variables by decaying scores (Eén and Sörensson, 2003). In the place of
// decaying all scores, the increment grows.
type heap struct {
	scores    []float64
	increment float64
	// tree is a binary heap of variables, and place holds each one's index there, or noVar.
	tree, place []uint32
}

func (h *heap) clear() { *h = heap{h.scores[:0], 1, h.tree[:0], h.place[:0]} }

func (h *heap) addVar(v uint32) {
	// Later variables come first, as in the queue.
	h.scores = append(h.scores, 1-1/float64(v+1))
	h.place = append(h.place, noVar)
}

func (h *heap) push(v uint32) {
	if h.place[v] == noVar {
		h.tree = append(h.tree, v)
		h.siftUp(v, uint32(len(h.tree)-1))
	}
}

func (h *heap) siftUp(v, i uint32) {
	for score := h.scores[v]; i > 0; {
		parent := h.tree[(i-1)/2]
		if h.scores[parent] >= score {
			break
		}
		h.tree[i] = parent
		h.place[parent] = i
		i = (i - 1) / 2
	}
	h.tree[i], h.place[v] = v, i
}

func (h *heap) pop() {
	n := uint32(len(h.tree) - 1)
	v := h.tree[n]
	h.place[h.tree[0]], h.tree = noVar, h.tree[:n]
	if n > 0 {
		h.siftDown(v, 0)
	}
}

func (h *heap) siftDown(v, i uint32) {
	n, score := uint32(len(h.tree)), h.scores[v]
	for child := 2*i + 1; child < n; child = 2*i + 1 {
		if child+1 < n && h.scores[h.tree[child+1]] > h.scores[h.tree[child]] {
			child++
		}
		higher := h.tree[child]
		if h.scores[higher] <= score {
			break
		}
		h.tree[i] = higher
		h.place[higher] = i
		i = child
	}
	h.tree[i], h.place[v] = v, i
}

func (h *heap) raise(v uint32) {
	h.scores[v] += h.increment
	if h.place[v] != noVar {
		h.siftUp(v, h.place[v])
	}
}

func (h *heap) bump(vars []uint32) {
	for _, v := range vars {
		h.raise(v)
	}
	h.increment /= scoreDecay
	if h.increment > greatestScore {
		for v := range h.scores {
			h.scores[v] /= greatestScore
		}
		h.increment /= greatestScore
	}
}

// activity is a score in units of the latest conflict's increment.
func (h *heap) activity(v int) float64 { return h.scores[v] / h.increment }

func (h *heap) setActivity(v uint32, activity float64) {
	h.scores[v] = activity * h.increment
	if h.place[v] != noVar {
		h.siftUp(v, h.place[v])
		h.siftDown(v, h.place[v])
	}
}

// setActivities gives 0 to the variables beyond the list.
func (h *heap) setActivities(activities []float64) {
	clear(h.scores)
	for v, activity := range activities {
		h.scores[v] = activity * h.increment
	}
	for i, v := range h.tree {
		h.siftUp(v, uint32(i))
	}
}
