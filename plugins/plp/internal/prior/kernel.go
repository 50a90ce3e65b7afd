package prior

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Kernel is a symmetric density K with the two constants of equation (47).
type Kernel struct {
	Name string
	// Roughness is C(K) = ∫K², and Variance is k₂ = ∫u²K.
	Roughness, Variance float64
	// A kernel has one of these, for u ≥ 0: its value up to 1, past which it is 0,
	// or the logarithm of a value that is positive everywhere.
	compact, log func(u float64) float64
}

// Kernels returns the paper's nine kernels, the one with the least AMISE first.
func Kernels() []Kernel {
	const pi = math.Pi
	cube := func(x float64) float64 { return x * x * x }
	return []Kernel{
		{"epanechnikov", 3.0 / 5, 1.0 / 5, func(u float64) float64 { return 0.75 * (1 - u*u) }, nil},
		{"cosine", pi * pi / 16, 1 - 8/(pi*pi), func(u float64) float64 { return pi / 4 * math.Cos(pi/2*u) }, nil},
		{"biweight", 5.0 / 7, 1.0 / 7, func(u float64) float64 { return 15.0 / 16 * (1 - u*u) * (1 - u*u) }, nil},
		{"triweight", 350.0 / 429, 1.0 / 9, func(u float64) float64 { return 35.0 / 32 * cube(1-u*u) }, nil},
		{"gaussian", 0.5 / math.SqrtPi, 1, nil, func(u float64) float64 { return -u*u/2 - math.Log(2*pi)/2 }},
		{"triangle", 2.0 / 3, 1.0 / 6, func(u float64) float64 { return 1 - u }, nil},
		{"uniform", 1.0 / 2, 1.0 / 3, func(float64) float64 { return 0.5 }, nil},
		{"tricube", 175.0 / 247, 35.0 / 243, func(u float64) float64 { return 70.0 / 81 * cube(1-cube(u)) }, nil},
		{"logistic", 1.0 / 6, pi * pi / 3, nil, func(u float64) float64 { return -u - 2*softplus(-u) }},
	}
}

// KernelDensity is equation (25), cut off at β = 0.
type KernelDensity struct {
	// Bandwidth is the h that minimises equation (47), and AMISE that minimum.
	Bandwidth, AMISE float64

	kernel  Kernel
	centres []float64 // sorted
}

// NewKernelDensity smooths values that come from a density f with the given
// roughness ∫f″².
func NewKernelDensity(k Kernel, values []float64, roughness float64) KernelDensity {
	n, bias := float64(len(values)), k.Variance*k.Variance*roughness
	h := math.Pow(k.Roughness/(bias*n), 0.2)
	return KernelDensity{
		Bandwidth: h,
		AMISE:     k.Roughness/(n*h) + math.Pow(h, 4)*bias/4,
		kernel:    k,
		centres:   slices.Sorted(slices.Values(values)),
	}
}

// NormalRoughness returns ∫f″² for the normal density with the values' variance.
func NormalRoughness(values []float64) float64 {
	return 3 / (8 * math.SqrtPi * math.Pow(stat.StdDev(values, nil), 5))
}

// Floor implements Prior.
func (KernelDensity) Floor() float64 { return 0 }

// Peaks implements Prior.
func (d KernelDensity) Peaks() []float64 { return d.centres }

// LogDensity implements Prior.
func (d KernelDensity) LogDensity(beta float64) float64 {
	logScale := -math.Log(float64(len(d.centres)) * d.Bandwidth)
	distance := func(centre float64) float64 { return math.Abs(beta-centre) / d.Bandwidth }
	sum := 0.0
	if d.kernel.compact != nil {
		first, _ := slices.BinarySearch(d.centres, beta-d.Bandwidth)
		last, _ := slices.BinarySearch(d.centres, beta+d.Bandwidth)
		for _, centre := range d.centres[first:last] {
			sum += d.kernel.compact(min(1, distance(centre)))
		}
		return logScale + math.Log(sum)
	}
	// Terms are taken relative to the largest, lest all underflow in a far tail.
	nearest := math.Inf(1)
	for _, centre := range d.centres {
		nearest = min(nearest, distance(centre))
	}
	top := d.kernel.log(nearest)
	for _, centre := range d.centres {
		sum += math.Exp(d.kernel.log(distance(centre)) - top)
	}
	return logScale + top + math.Log(sum)
}
