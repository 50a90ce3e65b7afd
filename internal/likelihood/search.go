package likelihood

import (
	"cmp"
	"math"
	"slices"
)

// Search climbs from the best few of the starts, and along each face where a
// limit may lie. It returns the peaks with the highest first, or none if the
// model is impossible at every start. A face wins a tie with the interior.
func (s Surface) Search(starts []Point, climbs int) []Peak {
	peaks := s.ClimbBest(starts, climbs)
	if len(peaks) == 0 {
		return nil
	}
	if s.Rough {
		peaks[0] = s.polish(peaks[0])
	}
	return s.WithFaces(peaks, starts, climbs)
}

// WithFaces is the part of Search that follows the first climbs, whose peaks it takes.
func (s Surface) WithFaces(peaks []Peak, starts []Point, climbs int) []Peak {
	starts = append(slices.Clip(starts), peaks[0].At)
	for i, a := range s.Axes {
		if a.LowClosed || s.Rough {
			peaks = s.searchFace(i, a.Low, starts, climbs, peaks)
		}
		if a.HighClosed || s.Rough {
			peaks = s.searchFace(i, a.High, starts, climbs, peaks)
		}
	}
	return s.ranked(peaks)
}

// Revisit is Search for a surface that differs little from one whose peaks are known.
func (s Surface) Revisit(known []Peak) []Peak {
	// A peak further down is neither the top nor, at any usual level, within an interval.
	const depth = 8
	var peaks []Peak
	for _, p := range distinct(known) {
		if p.Log < known[0].Log-depth {
			break
		}
		// A peak of a face is found again on it, and may now have a higher one inside.
		face := s
		for i, a := range s.Axes {
			if p.At[i] == a.Low && a.LowClosed || p.At[i] == a.High && a.HighClosed {
				face = face.pinned(i, p.At[i])
			}
		}
		if p = s.at(p.At); finite(p.Log) {
			peaks = append(peaks, face.climb(p, nil))
			if s.faces(p.At) > 0 {
				peaks = append(peaks, s.climb(peaks[len(peaks)-1], peaks[:len(peaks)-1]))
			}
		}
	}
	return s.ranked(peaks)
}

// ranked sorts peaks with the highest first. A face wins a tie with the interior.
func (s Surface) ranked(peaks []Peak) []Peak {
	tie := 1e-8
	if s.Rough {
		tie = 1e-4
	}
	slices.SortStableFunc(peaks, func(a, b Peak) int {
		return cmp.Compare(b.Log+tie*s.faces(b.At), a.Log+tie*s.faces(a.At))
	})
	return peaks
}

// searchFace returns the known peaks, with those of a face and those that lie
// uphill from them.
func (s Surface) searchFace(axis int, value float64, starts []Point, climbs int, known []Peak) []Peak {
	if climbs = (climbs + 1) / 2; s.Rough {
		climbs = 1 // it has many faces, and most hold no limit
	}
	face := s.pinned(axis, value)
	var onFace []Peak
	for _, p := range known {
		if p.At[axis] == value {
			onFace = append(onFace, p)
		}
	}
	for _, p := range face.climbEach(face.bestOnFace(starts, axis, climbs), onFace) {
		if known = append(known, p); !s.Rough && s.fallsInwards(p, axis) {
			continue
		}
		if inner := s.climb(p, known[:len(known)-1]); inner.At[axis] != value {
			known = append(known, inner)
		}
	}
	return known
}

// fallsInwards reports whether the surface plainly falls from a peak on the face of an axis.
func (s Surface) fallsInwards(p Peak, axis int) bool {
	const step = 1e-4
	x := p.At
	if x[axis] += step; p.At[axis] == s.Axes[axis].High {
		x[axis] -= 2 * step
	}
	return s.Log(x) < p.Log-step/100
}

// faces counts the faces on which x lies.
func (s Surface) faces(x Point) float64 {
	count := 0.0
	for i, a := range s.Axes {
		if x[i] == a.Low || x[i] == a.High {
			count++
		}
	}
	return count
}

// ClimbBest climbs from the best few of the starts, and returns the highest first.
func (s Surface) ClimbBest(starts []Point, climbs int) []Peak {
	return s.climbEach(s.best(starts, climbs), nil)
}

// climbEach returns the peaks above some points, the highest first.
func (s Surface) climbEach(points, known []Peak) []Peak {
	first := len(known)
	for _, p := range points {
		known = append(known, s.climb(p, known))
	}
	peaks := known[first:]
	slices.SortFunc(peaks, highestFirst)
	return slices.Compact(peaks)
}

func highestFirst(a, b Peak) int { return cmp.Compare(b.Log, a.Log) }

// beside reports whether two peaks are, for all purposes, the same.
func (p Peak) beside(other Peak) bool { return extent(difference(p.At, other.At)) < 1e-3 }

// distinct drops each peak that is beside an earlier one.
func distinct(peaks []Peak) []Peak {
	kept := make([]Peak, 0, len(peaks))
	for _, p := range peaks {
		if !slices.ContainsFunc(kept, p.beside) {
			kept = append(kept, p)
		}
	}
	return kept
}

// climb takes Newton steps, shortened where they overshoot, to a local maximum. It
// stops early if it is plainly heading for one of the known ones.
func (s Surface) climb(p Peak, known []Peak) Peak {
	// Convergence is quadratic, so the step after one that gains so little gains nothing.
	if s.Rough {
		return s.climbUntil(p, nil, 200, 1e-6)
	}
	return s.climbUntil(p, known, 200, 1e-9)
}

// approaches reports whether p is just below a peak, and close to it.
func (p Peak) approaches(peak Peak) bool {
	return p.Log <= peak.Log && p.Log > peak.Log-0.02 && extent(difference(p.At, peak.At)) < 0.02
}

// climbUntil stops after so many steps, or after one that promises less than settled.
func (s Surface) climbUntil(p Peak, known []Peak, steps int, settled float64) Peak {
	const longest = 2.0
	shortest := 1e-9
	if s.Rough {
		shortest = 1e-3
	}
	var q quadratic
	reach := longest
	for range steps {
		if !s.expand(&q, s.Log, p.At, p.Log) {
			break
		}
		step := s.ascend(&q, p.At, reach)
		gain := dot(&q.slope, &step)
		next := s.at(s.along(p.At, step, 1))
		if math.Abs(gain) < settled+1e-14*math.Abs(p.Log) {
			if next.Log > p.Log-settled {
				return next
			}
			break
		}
		for !(next.Log > p.Log) {
			if reach = min(reach, extent(step)) / 4; !(reach > shortest) {
				return p
			}
			step = s.ascend(&q, p.At, reach)
			next = s.at(s.along(p.At, step, 1))
		}
		p, reach = next, min(2*reach, longest)
		if i := slices.IndexFunc(known, p.approaches); i >= 0 {
			return known[i]
		}
	}
	return p
}

// extent returns the longest move that a step makes on any axis.
func extent(step Point) float64 {
	longest := 0.0
	for _, move := range step {
		if move = math.Abs(move); move > longest {
			longest = move
		}
	}
	return longest
}

// Retreat returns the best point half a unit nearer to the origin on some axis.
// From a peak that is running off to infinity, that is a step back along its path.
// It returns the peak itself if every such step loses much likelihood.
func (s Surface) Retreat(peak Peak) Point {
	x := peak.At
	best := Peak{x, peak.Log - 0.5}
	for i := range s.Axes {
		if math.Abs(x[i]) < 2 {
			continue
		}
		start := x
		start[i] -= math.Copysign(0.5, x[i])
		if p := s.pinned(i, start[i]).climb(s.at(start), nil); p.Log > best.Log {
			best = p
		}
	}
	return best.At
}
