package prior

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/srgm/srgm/internal/plugintest"
)

func midpoint(f func(float64) float64, low, high float64) float64 {
	const cells = 40_000
	sum, step := 0.0, (high-low)/cells
	for i := range cells {
		sum += f(low + (float64(i)+0.5)*step)
	}
	return sum * step
}

func TestKernelConstants(t *testing.T) {
	for _, k := range Kernels() {
		d := KernelDensity{Bandwidth: 1, kernel: k, centres: []float64{0}}
		at := func(u float64) float64 { return math.Exp(d.LogDensity(u)) }
		plugintest.Near(t, k.Name+" mass", midpoint(at, -25, 25), 1, 1e-5)
		plugintest.Near(t, k.Name+" roughness", midpoint(func(u float64) float64 { return at(u) * at(u) }, -25, 25), k.Roughness, 1e-5)
		plugintest.Near(t, k.Name+" variance", midpoint(func(u float64) float64 { return u * u * at(u) }, -25, 25), k.Variance, 1e-5)
	}
}

func TestBandwidthOfTheNormalReference(t *testing.T) {
	values := []float64{1, 2, 3} // with standard deviation 1
	d := NewKernelDensity(Kernels()[4], values, NormalRoughness(values))
	plugintest.Near(t, "Silverman's rule", d.Bandwidth, math.Pow(4.0/(3*3), 0.2), 1e-12)
}

func TestBurrRoughness(t *testing.T) {
	for _, b := range []Burr{NewBurr(4.258, 1.0075, 0.427, 0.1177), NewBurr(30, 0.3, 0, 1), NewBurr(5, 1000, 0, 2)} {
		const h = 1e-5
		f := func(x float64) float64 { return math.Exp(b.LogDensity(x)) }
		want := midpoint(func(x float64) float64 { return math.Pow((f(x-h)-2*f(x)+f(x+h))/(h*h), 2) }, h, 3)
		plugintest.Near(t, "roughness", b.Roughness(), want, 1e-4)
	}
}

func TestFitsToQuantiles(t *testing.T) {
	const n = 500
	var burr, inverse []float64
	for i := range n {
		p := (float64(i) + 0.5) / n
		burr = append(burr, 0.4+0.2*math.Pow(math.Pow(1-p, -1/2.0)-1, 1/3.0))
		inverse = append(inverse, distuv.InverseGamma{Alpha: 20, Beta: 11}.Quantile(p))
	}
	b, _ := FitBurr(burr)
	// SciPy's Nelder-Mead on the log density of its burr12.
	plugintest.Near(t, "alpha", b.Alpha, 2.88663, 1e-3)
	plugintest.Near(t, "kappa", b.Kappa, 2.15066, 2e-3)
	plugintest.Near(t, "gamma", b.Gamma, 0.403135, 1e-3)
	plugintest.Near(t, "delta", b.Delta, 0.204014, 1e-3)
	g, _ := FitInverseGamma(inverse)
	plugintest.Near(t, "shape", g.Shape, 20, 0.01)
	plugintest.Near(t, "scale", g.Scale, 11, 0.01)
	plugintest.Near(t, "density", g.LogDensity(0.5), distuv.InverseGamma{Alpha: g.Shape, Beta: g.Scale}.LogProb(0.5), 1e-10)
}

func TestEqualValuesFitNothing(t *testing.T) {
	values := []float64{2, 2, 2, 2}
	_, burr := FitBurr(values)
	if _, inverse := FitInverseGamma(values); burr || inverse {
		t.Errorf("fitted: Burr %t, inverse gamma %t", burr, inverse)
	}
}
