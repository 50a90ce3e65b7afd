package drift

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/srgm/srgm/internal/numeric"
)

// normal is a mean and a standard deviation.
type normal struct{ mean, deviation float64 }

// shape is a family of trends: the log rate falls by power times the log of
// time, and by slope times time.
type shape struct {
	weight       float64
	power, slope normal
}

// prior is one Gaussian process for the log rate.
type prior struct {
	shape
	level float64
	// wander is the variance of the drift, and burst the relative variance that
	// bursts give a bin as wide as the past.
	wander, burst float64
}

const levelVariance = 9

var shapes = []shape{
	{1, normal{0.55, 0.35}, normal{-0.1, 0.1}},  // a power law
	{0.4, normal{0, 0.05}, normal{2.4, 1.6}},    // exponential decay
	{0.15, normal{-1.5, 0.3}, normal{2.9, 0.9}}, // S-shaped
}

// priors returns each shape with each size of drift and of bursts. The calmest
// of a shape, which is a textbook model, has five times the weight.
func priors(failures float64) (all []prior) {
	for _, s := range shapes {
		calmest := len(all)
		for _, size := range []float64{0, 0.56, 1.4, 3.5} {
			for _, burst := range []float64{0.05, 0.3, 1.8} {
				all = append(all, prior{shape: s, level: math.Log(failures + 0.5), wander: size * size, burst: burst / (failures + 1)})
			}
		}
		all[calmest].weight *= 5
	}
	return all
}

func (p *prior) mean(b *bin) float64 { return p.level + p.power.mean*b.logAge + p.slope.mean*b.age }

// covariance leaves out bursts. wander is that of the bins under a drift of variance 1.
func (p *prior) covariance(a, b *bin, wander float64) float64 {
	power, slope := p.power.deviation, p.slope.deviation
	return levelVariance + power*power*a.logAge*b.logAge + slope*slope*a.age*b.age + p.wander*wander
}

func (p *prior) burstVariance(b *bin) float64 {
	return numeric.Log1p(p.burst / b.width)
}

// The drift is a sum of Ornstein-Uhlenbeck processes, whose variances go with
// their scales; the slowest has six times its share.
var (
	scales = [...]float64{4, 1, 1.0 / 4, 1.0 / 16, 1.0 / 64, 1.0 / 256}
	shares = func() (s [len(scales)]float64) {
		s = scales
		s[0] *= 6
		floats.Scale(1/floats.Sum(s[:]), s[:])
		return s
	}()
)

// wander returns, row by row, the drift's covariance averaged over each pair of
// bins. Two bins are the same, or apart, or the first is a point.
func wander(rows, columns []bin) []float64 {
	covariances := make([]float64, 0, len(rows)*len(columns))
	for i := range rows {
		for j := range columns {
			total := 0.0
			for k, share := range shares {
				total += share * correlation(&rows[i], &columns[j], k)
			}
			covariances = append(covariances, total)
		}
	}
	return covariances
}

func correlation(a, b *bin, k int) float64 {
	x := b.width / scales[k]
	switch gap := max(a.from-b.to, b.from-a.to); {
	case gap >= 0:
		return a.fading[k] * b.fading[k] * numeric.Exp(-gap/scales[k])
	case a.width == 0:
		return -(math.Expm1((b.from-a.from)/scales[k]) + math.Expm1((a.from-b.to)/scales[k])) / x
	case x < 1e-6:
		return 1
	}
	return 2 * (1 - b.fading[k]) / x
}
