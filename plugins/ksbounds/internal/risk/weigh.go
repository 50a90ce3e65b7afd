package risk

import (
	"math"
	"math/bits"

	"github.com/srgm/srgm/internal/numeric"
)

// ordering makes keys that put the points with weight first. A key is the size of a
// residual, with the point's index in its last few bits. So no two keys are equal,
// and of equal residuals the earlier point comes first.
type ordering struct {
	indexMask uint64
	// flip is 0 if the smallest residuals come first. Otherwise it holds the sign bit
	// and the index bits.
	flip uint64
}

const signBit = 1 << 63

func newOrdering(n int, largestFirst bool) ordering {
	o := ordering{indexMask: 1<<bits.Len(uint(n)) - 1}
	if largestFirst {
		o.flip = signBit | o.indexMask
	}
	return o
}

func (o ordering) key(residual float64, index int) float64 {
	size := math.Float64bits(residual) &^ (signBit | o.indexMask)
	return math.Float64frombits((size | uint64(index)) ^ o.flip)
}

func (o ordering) index(key float64) uint64 { return (math.Float64bits(key) ^ o.flip) & o.indexMask }

// weigh sets the weights from the residuals in linear time.
func (s *sample) weigh(m Mass) {
	o := newOrdering(len(s.residuals), m.largest)
	keys, settled, ok := s.sift(o, m)
	if !ok {
		keys, settled = s.scratch[:len(s.residuals)], 0
		for i, r := range s.residuals {
			keys[i] = o.key(r, i)
		}
		clear(s.weights)
	}
	last := m.Points() - settled - 1
	numeric.Select(keys, last)
	for _, key := range keys[:last+1] {
		s.weights[o.index(key)] = 1
	}
	if m.Partial > 0 {
		s.weights[o.index(keys[last])] = m.Fraction
	}
	if m.Partial > 1 {
		s.weights[o.index(greatest(keys[:last]))] = m.Fraction
	}
}

// greatest returns the greatest of some keys that are not negative. Their bits are in
// the same order, and can be compared without a branch.
func greatest(keys []float64) float64 {
	most := uint64(0)
	for _, key := range keys {
		most = max(most, math.Float64bits(key))
	}
	return math.Float64frombits(most)
}

// sift settles most of a long sample's weights in one pass. It gives weight 1 to the
// points that are well before the edge of the mass, and counts them. The others get 0,
// and it returns the keys of those near the edge. It reports false if the sample is
// short, or if the edge is not where it was expected.
func (s *sample) sift(o ordering, m Mass) (near []float64, settled int, ok bool) {
	if len(s.residuals) < 4*pollSize {
		return nil, 0, false
	}
	low, high := s.poll(o, m)
	weights := s.weights[:len(s.residuals)]
	near = s.scratch[:0]
	for i, r := range s.residuals {
		key := o.key(r, i)
		if key < low {
			weights[i] = 1
			settled++
			continue
		}
		weights[i] = 0
		if key <= high {
			near = append(near, key)
		}
	}
	hasEdge := settled <= m.Whole && settled < m.Points() && settled+len(near) >= m.Points()
	return near, settled, hasEdge
}

const pollSize = 1024

// poll returns two keys between which the edge of the mass almost surely lies, judging
// by some evenly spread points.
func (s *sample) poll(o ordering, m Mass) (low, high float64) {
	n, keys := len(s.residuals), s.scratch[:pollSize]
	for k := range keys {
		i := k * n / pollSize
		keys[k] = o.key(s.residuals[i], i)
	}
	share := float64(m.Points()) / float64(n)
	edge := int(share * pollSize)
	margin := 4 + int(3*math.Sqrt(share*(1-share)*pollSize))
	low, high = math.Inf(-1), math.Inf(1)
	if edge-margin >= 0 {
		low = numeric.Select(keys, edge-margin)
	}
	if edge+margin < pollSize {
		high = numeric.Select(keys, edge+margin)
	}
	return low, high
}
