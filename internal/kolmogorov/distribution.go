package kolmogorov

import "math"

// maxJump is the most draws followed in one step of 1/n: 1/20! is below rounding.
const maxJump = 20

// exact returns P(D ≤ d) by Durbin's formula, n!/nⁿ times the central entry of
// Hⁿ. H is banded to within rounding, so n products with a vector cost less
// than powers of the matrix.
func exact(n int, d float64) float64 {
	size := float64(n)
	if size*d <= 0.5 {
		return 0
	}
	k := int(math.Ceil(size * d))
	rows := durbinMatrix(2*k-1, float64(k)-size*d)
	state, next := make([]float64, len(rows)), make([]float64, len(rows))
	state[k-1] = 1
	logScale := 0.0
	for step := 1; step <= n; step++ {
		// Dividing by the last central entry keeps the state within range.
		factor := float64(step) / size / state[k-1]
		logScale += math.Log(state[k-1])
		for i, row := range rows {
			sum := 0.0
			for j, x := range state[max(0, i+1-maxJump):][:len(row)] {
				sum += row[j] * x
			}
			next[i] = sum * factor
		}
		state, next = next, state
	}
	return state[k-1] * math.Exp(logScale)
}

// durbinMatrix returns the band of the m × m matrix H for nd = k − h. Row i
// starts at column max(0, i + 1 − maxJump).
func durbinMatrix(m int, h float64) [][]float64 {
	var inverseFactorial [maxJump + 1]float64
	inverseFactorial[0] = 1
	for i := 1; i <= maxJump; i++ {
		inverseFactorial[i] = inverseFactorial[i-1] / float64(i)
	}
	rows := make([][]float64, m)
	for i := range rows {
		rows[i] = make([]float64, 0, maxJump+1)
		for j := max(0, i+1-maxJump); j <= min(i+1, m-1); j++ {
			jump := i + 1 - j
			entry := 1.0
			if j == 0 && i == m-1 {
				entry += math.Pow(max(0, 2*h-1), float64(m)) - 2*math.Pow(h, float64(m))
			} else if j == 0 || i == m-1 {
				entry -= math.Pow(h, float64(jump))
			}
			rows[i] = append(rows[i], entry*inverseFactorial[jump])
		}
	}
	return rows
}

// oneSidedTail returns the chance that the empirical distribution somewhere
// exceeds the true one by more than d: the sum of Birnbaum and Tingey.
func oneSidedTail(n int, d float64) float64 {
	size := float64(n)
	sum, logBinomial := 0.0, 0.0
	for i := range n {
		j := float64(i)
		p := d + j/size
		if p >= 1 {
			break
		}
		sum += math.Exp(logBinomial + (size-j)*math.Log1p(-p) + (j-1)*math.Log(p))
		logBinomial += math.Log((size - j) / (j + 1))
	}
	return d * sum
}

// series returns P(D ≤ d) by the expansion of Pelz and Good, K₀ + K₁/√n + K₂/n +
// K₃/n^1.5 in z = d√n, whose error is of order 1/n².
func series(n int, d float64) float64 {
	root := math.Sqrt(float64(n))
	z := d * root
	z2 := z * z
	z4, z6 := z2*z2, z2*z2*z2
	var k0, k1, k2, k3 float64
	for i := range int(3*z) + 3 {
		half, whole := math.Pi*(float64(i)+0.5), math.Pi*float64(i+1)
		u, v := half*half, whole*whole
		eu, ev := math.Exp(-u/(2*z2)), math.Exp(-v/(2*z2))
		k0 += eu
		k1 += (u - z2) * eu
		k2 += (6*z6+2*z4+(2*z4-5*z2)*u+(1-2*z2)*u*u)*eu - 2*z4*v*ev
		k3 += ((5-30*z2)*u*u*u+(212*z4-60*z2)*u*u+(135*z4-96*z6)*u-30*z6-90*z4*z4)*eu + 30*z4*(3*z2-v)*v*ev
	}
	step := 1 / (z * z2 * root)
	return math.Sqrt(2*math.Pi) / z * (k0 + step*(k1/6+step*(k2/72+step*k3/6480)))
}
