package powerlaw

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/srgm/srgm/internal/numeric"
	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/plugins/plp/internal/prior"
)

func crow(t *testing.T) Sample {
	h := plugintest.Example(t, "crow")
	return NewSample(h.Times, h.End)
}

// Equation (16) as printed, by the midpoint rule in √(β − floor).
func TestPosteriorMeanByBruteForce(t *testing.T) {
	s := crow(t)
	priors := []prior.Prior{
		prior.NewBurr(0.5, 2, 0.47, 0.1), // infinite at its edge
		prior.NewBurr(3, 1, 0.7, 0.1),    // starts far above the likelihood
		prior.NewBurr(400, 1, 0, 0.62),   // a narrow peak away from it
		prior.NewInverseGamma(3, 8),
	}
	for _, k := range prior.Kernels() {
		priors = append(priors, prior.NewKernelDensity(k, s.RunningMLEs(), 1e5))
	}
	for i, p := range priors {
		for _, theta := range []float64{1.744, 0.05} {
			var mass, moment float64
			for root := 0.5e-4; root < 1; root += 1e-4 {
				beta := p.Floor() + root*root
				log := p.LogDensity(root*root) - math.Pow(s.End/theta, beta)
				for _, time := range s.Times {
					log += math.Log(beta/theta) + (beta-1)*math.Log(time/theta)
				}
				weight := root * math.Exp(log+600)
				mass, moment = mass+weight, moment+beta*weight
			}
			if mass == 0 && p.Floor() > 0.5 {
				continue // beyond brute force
			}
			posterior, _ := NewPosterior(s.GivenScale(math.Log(s.End/theta)), p, 0)
			plugintest.Near(t, fmt.Sprint("prior ", i, ", theta ", theta), posterior.Mean(), moment/mass, 1e-4)
		}
	}
}

// Under Jeffreys' prior β has the gamma distribution (m, S).
func TestClosedFormsUnderJeffreys(t *testing.T) {
	s := crow(t)
	n, m := 40.0, 39.0
	u, _ := UnknownScale(s.Marginal(), prior.Jeffreys{}, s.End)
	for _, f := range [][2]float64{{1e-9, 1e-9}, {10, 1}, {70, 1}, {1, 1e4}} {
		want := m * (math.Log1p(f[1]/s.LogSum) - math.Log1p(-f[0]/s.LogSum)) / (f[0] + f[1])
		plugintest.Near(t, fmt.Sprint("Higgins-Tsokos ", f), u.Beta.HigginsTsokos(f[0], f[1]), want, 1e-8)
	}
	for _, p := range []float64{0.005, 0.05, 0.95} {
		plugintest.Near(t, "beta", u.Beta.Quantile(p), distuv.ChiSquared{K: 2 * m}.Quantile(p)/(2*s.LogSum), 1e-5)
		gap := s.End * math.Expm1(s.LogSum/n*(math.Pow(1-p, -1/m)-1))
		plugintest.Near(t, "gap", u.GapQuantile(p), gap, 1e-7)

		intensity, theta := u.IntensityQuantile()(p), u.ThetaQuantile(p)
		var belowIntensity, belowTheta float64
		for count := 0.05; count < 120; count += 0.1 {
			weight := 0.1 * distuv.Gamma{Alpha: n, Beta: 1}.Prob(count)
			belowIntensity += weight * mathext.GammaIncReg(m, s.LogSum*intensity*s.End/count)
			belowTheta += weight * mathext.GammaIncReg(m, s.LogSum*max(0, math.Log(count))/math.Log(s.End/theta))
		}
		plugintest.Near(t, "intensity", belowIntensity, p, 1e-4)
		plugintest.Near(t, "theta", belowTheta, p, 1e-4)
	}
}

func TestGapAndCountAgree(t *testing.T) {
	s := crow(t)
	unknown, _ := UnknownScale(s.Marginal(), prior.Jeffreys{}, s.End)
	known, _ := KnownScale(s, prior.Jeffreys{}, 2)
	for _, u := range []Uncertainty{unknown, known} {
		before, _ := u.Gap(199.99)
		cdf, logDensity := u.Gap(200)
		after, _ := u.Gap(200.01)
		none, _ := u.Count(200, 0)
		plugintest.Near(t, "no failure", none, 1-cdf, 1e-9)
		plugintest.Near(t, "density", math.Exp(logDensity), (after-before)/0.02, 1e-6)
	}
}

func TestLikelihoodOfTimes(t *testing.T) {
	s := NewSample(crow(t).Times, 4000)
	beta, theta := s.MLE(), s.Curve(s.MLE()).Theta()
	want := -math.Pow(s.End/theta, beta)
	for _, time := range s.Times {
		want += math.Log(beta / theta * math.Pow(time/theta, beta-1))
	}
	plugintest.Near(t, "log-likelihood", s.MaxLogLikelihood(), want, 1e-12)
}

func TestLikelihoodOfCounts(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	ends, counts := make([]float64, 3000), make([]int, 3000) // two in three are narrow
	for i := range ends {
		ends[i], counts[i] = float64(i+1), rng.IntN(2+i/500)
	}
	g := NewGrouped(ends, counts)
	direct := func(beta float64) float64 {
		c, sum := Curve{beta, g.Failures, 3000}, 0.0
		for i, k := range counts {
			sum += distuv.Poisson{Lambda: c.Mean(ends[i]) - c.Mean(ends[i]-1)}.LogProb(float64(k))
		}
		return sum
	}
	want, least := numeric.Minimize(func(beta float64) float64 { return -direct(beta) }, 0.1, 5, 1e-8)
	beta, _ := g.MLE(100)
	plugintest.Near(t, "beta", beta, want, 1e-6)
	plugintest.Near(t, "log-likelihood", g.LogLikelihood(beta), -least, 1e-11)
}

func TestChiSquare(t *testing.T) {
	// At a constant 4 an interval, the pools expect 8, 8 and 12 and hold 10, 6 and 12.
	g := NewGrouped([]float64{1, 2, 3, 4, 5, 6, 7}, []int{5, 5, 3, 3, 4, 4, 4})
	statistic, p, _ := g.ChiSquare(Curve{1, 28, 7})
	plugintest.Near(t, "statistic", statistic, 1, 1e-12)
	plugintest.Near(t, "p", p, math.Erfc(1/math.Sqrt2), 1e-9)
}

func TestCrowBoundsSolveTheSeries(t *testing.T) {
	s := NewSample(crow(t).Times, 4000)
	atMost := func(intensity float64, k int) float64 {
		var below, total float64
		for j := 1; j < 150; j++ {
			term := math.Exp(float64(j)*math.Log(intensity*s.End*s.LogSum) - numeric.LogGamma(float64(j+1)) - numeric.LogGamma(float64(j)))
			if total += term; j <= k {
				below = total
			}
		}
		return below / total
	}
	lower, upper := s.CrowIntensityBounds(0.05)
	plugintest.Near(t, "P(N ≥ n) at the lower bound", 1-atMost(lower, 39), 0.05, 1e-6)
	plugintest.Near(t, "P(N ≤ n) at the upper bound", atMost(upper, 40), 0.05, 1e-6)
}

func TestCramerVonMises(t *testing.T) {
	// S = 3, so the unbiased β is 1/3.
	statistic, _ := NewSample([]float64{math.Exp(-2), math.Exp(-1), 1}, 1).CramerVonMises(1)
	plugintest.Near(t, "statistic", statistic, 1.0/24+math.Pow(math.Exp(-2.0/3)-0.25, 2)+math.Pow(math.Exp(-1.0/3)-0.75, 2), 1e-12)

	// The p-value of one sample is the share of true power laws that fit worse.
	rng := rand.New(rand.NewPCG(2, 2))
	statistic, p := crow(t).CramerVonMises(1)
	worse := 0.0
	for range 5000 {
		logs := make([]float64, 39)
		for i := range logs {
			logs[i] = -math.Log(rng.Float64()) / 0.7
		}
		slices.Sort(logs)
		slices.Reverse(logs)
		if cramerVonMises(logs) >= statistic {
			worse += 1.0 / 5000
		}
	}
	plugintest.Near(t, "p", p, worse, 0.05)
}
