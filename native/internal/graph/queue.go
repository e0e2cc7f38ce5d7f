package graph

// Queue is a binary heap of vertices: least score first, then least vertex. It
// may hold a vertex several times, so its users skip entries that are out of
// date. Unlike container/heap, it does not allocate for each entry.
type Queue []entry

type entry struct {
	score  int64
	vertex int32
}

func (e entry) before(other entry) bool {
	return e.score < other.score || e.score == other.score && e.vertex < other.vertex
}

// Push adds an entry.
func (q *Queue) Push(v int32, score int64) {
	heap := append(*q, entry{score, v})
	for i := len(heap) - 1; i > 0 && heap[i].before(heap[(i-1)/2]); i = (i - 1) / 2 {
		heap[i], heap[(i-1)/2] = heap[(i-1)/2], heap[i]
	}
	*q = heap
}

// Pop removes the first entry.
func (q *Queue) Pop() (v int32, score int64) {
	heap := *q
	first, last := heap[0], len(heap)-1
	heap[0], heap = heap[last], heap[:last]
	for i, child := 0, 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && heap[child+1].before(heap[child]) {
			child++
		}
		if !heap[child].before(heap[i]) {
			break
		}
		heap[i], heap[child] = heap[child], heap[i]
	}
	*q = heap
	return first.vertex, first.score
}
