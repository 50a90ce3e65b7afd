// Package drift tracks the failure rate with no fixed curve. The log of the rate
// is a slope, a wander and bursts: a log-Gaussian Cox process (Møller,
// Syversveen and Waagepetersen), fitted under each of a few dozen priors by
// Laplace's approximation (Rasmussen and Williams, chapter 3).
//
// Inside the package, time is working time scaled so that the past is [0, 1].
package drift

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/stats/lognormal"
)

// Posterior is what a history says about its rate, at any time.
type Posterior struct {
	clock clock
	end   float64
	// length is that of the past in working time.
	length float64
	bins   []bin
	modes  []mode
}

// Fit needs a history that ends after time 0.
func Fit(h history.History) *Posterior {
	p := &Posterior{clock: newClock(h), end: h.End}
	p.length = p.clock.working(h.End)
	p.bins = p.binsOf(h)
	s := newSolver(p.bins)
	best := math.Inf(-1)
	for _, prior := range priors(float64(h.Failures())) {
		m := s.solve(prior)
		p.modes, best = append(p.modes, m), max(best, m.weight)
	}
	const negligible = 9 // in the log of a weight
	p.modes = slices.DeleteFunc(p.modes, func(m mode) bool { return !(m.weight > best-negligible) })
	total := 0.0
	for i := range p.modes {
		p.modes[i].weight = math.Exp(p.modes[i].weight - best)
		total += p.modes[i].weight
	}
	for i := range p.modes {
		p.modes[i].weight /= total
	}
	return p
}

// Rate returns the failures per unit of time at time t, past or future, with
// bursts and the calendar averaged out.
func (p *Posterior) Rate(t float64) lognormal.Mixture {
	at := p.scaled(t)
	return p.sum([]bin{newBin(at, at)}, false).Times(1 / p.length)
}

// Typical returns the failures that the rate gives in a span of typical days, so that neither a
// weekend nor a holiday flatters it. The span starts at or after the end of the history.
func (p *Posterior) Typical(from, span float64) lognormal.Mixture {
	start := p.scaled(from)
	return p.over(start, start+span/p.length, false)
}

// Count returns the mean of the Poisson count in the horizon, bursts and all.
func (p *Posterior) Count(horizon float64) lognormal.Mixture {
	return p.over(p.scaled(p.end), p.scaled(p.end+horizon), true)
}

// Working returns the working time between two times, which is what a rate multiplies.
func (p *Posterior) Working(from, to float64) float64 {
	return p.clock.working(to) - p.clock.working(from)
}

func (p *Posterior) scaled(t float64) float64 { return p.clock.working(t) / p.length }

// over cuts a span of scaled time into bins of equal length in the log of time, in which a
// power law is straight.
func (p *Posterior) over(from, to float64, bursts bool) lognormal.Mixture {
	to = max(to, from*(1+1e-13))
	bins := make([]bin, 4+int(2*math.Log(to/from)))
	for i, start := 0, from; i < len(bins); i++ {
		end := from * math.Pow(to/from, float64(i+1)/float64(len(bins)))
		bins[i], start = newBin(start, end), end
	}
	return p.sum(bins, bursts)
}

// Far ahead a slope or a variance grows without limit, which no rate does. These
// are the most that the log of a rate may rise, and its greatest deviation.
const mostRise, mostDeviation = 3, 3

// sum returns the failures in some bins or, for one bin of no width, the rate
// there. The log of the sum is linearised, which makes it normal under each prior.
func (p *Posterior) sum(bins []bin, bursts bool) lognormal.Mixture {
	across, within := wander(bins, p.bins), wander(bins, bins)
	n, last := len(p.bins), len(p.bins)-1
	mixture := make(lognormal.Mixture, len(p.modes))
	covariances, shares, combined := make([]float64, len(bins)*n), make([]float64, len(bins)), make([]float64, n)
	for j := range p.modes {
		m := &p.modes[j]
		for i := range bins {
			row := covariances[i*n:][:n]
			for k := range row {
				row[k] = m.covariance(&bins[i], &p.bins[k], across[i*n+k])
			}
			shares[i] = m.mean(&bins[i]) + floats.Dot(row, m.pull)
			if bins[i].from > 1 {
				shares[i] = min(shares[i], max(m.logRate[last], m.level)+mostRise)
			}
			if bins[i].width > 0 {
				shares[i] += math.Log(bins[i].width)
			}
		}
		logSum := floats.LogSumExp(shares)
		clear(combined)
		for i := range bins {
			shares[i] = math.Exp(shares[i] - logSum)
			floats.AddScaled(combined, shares[i], covariances[i*n:][:n])
		}
		variance := -m.explained(combined)
		for i := range bins {
			for k := range bins {
				variance += shares[i] * shares[k] * m.covariance(&bins[i], &bins[k], within[i*len(bins)+k])
			}
			if bursts {
				variance += shares[i] * shares[i] * m.burstVariance(&bins[i])
			}
		}
		mixture[j] = lognormal.Part{Weight: m.weight, Log: logSum}.WithDeviation(min(math.Sqrt(max(variance, 1e-12)), mostDeviation))
	}
	return mixture
}
