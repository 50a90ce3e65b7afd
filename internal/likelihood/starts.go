package likelihood

import "slices"

// Rank returns the starts at which the model is possible, the highest first.
func (s Surface) Rank(starts []Point) []Peak {
	peaks := make([]Peak, 0, len(starts))
	for _, x := range starts {
		p := s.at(s.along(x, Point{}, 0))
		if finite(p.Log) {
			peaks = append(peaks, p)
		}
	}
	slices.SortFunc(peaks, highestFirst)
	return peaks
}

// best is Rank for a caller that needs only the first few.
func (s Surface) best(starts []Point, size int) []Peak {
	top := make(leaders, 0, min(size, len(starts)))
	for _, x := range starts {
		top.offer(s.at(s.along(x, Point{}, 0)))
	}
	return top
}

// bestOnFace is best for a surface on which one axis is pinned. It tries only one of
// the starts that differ on no other axis.
func (s Surface) bestOnFace(starts []Point, pinned, size int) []Peak {
	top := make(leaders, 0, size)
	tried := make([]*Point, 0, 64)
	for i := range starts {
		x := &starts[i]
		twin := func(other *Point) bool {
			for axis := range s.Axes {
				if x[axis] != other[axis] && axis != pinned {
					return false
				}
			}
			return true
		}
		if !slices.ContainsFunc(tried, twin) {
			tried = append(tried, x)
			top.offer(s.at(s.along(*x, Point{}, 0)))
		}
	}
	return top
}

// leaders are the highest possible points offered so far, the highest first, and no
// more than the slice has capacity for.
type leaders []Peak

func (l *leaders) offer(p Peak) {
	top := *l
	place := len(top)
	for place > 0 && p.Log > top[place-1].Log {
		place--
	}
	if !finite(p.Log) || place == cap(top) {
		return
	}
	if len(top) < cap(top) {
		top = top[:len(top)+1]
	}
	copy(top[place+1:], top[place:])
	top[place] = p
	*l = top
}
