package linear

// set is a set of small numbers from which one can be drawn at random.
type set struct {
	members []int32
	place   []int32 // in members, plus one
}

func newSet(size int) set { return set{place: make([]int32, size)} }

func (s *set) put(i int32, member bool) {
	switch at := s.place[i]; {
	case member && at == 0:
		s.members = append(s.members, i)
		s.place[i] = int32(len(s.members))
	case !member && at > 0:
		last := s.members[len(s.members)-1]
		s.members[at-1], s.place[last] = last, at
		s.members, s.place[i] = s.members[:len(s.members)-1], 0
	}
}
