package classic

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/srgm/srgm/internal/poisson"
	"github.com/srgm/srgm/plugins/classic/internal/curves"
	"github.com/srgm/srgm/sdk"
	"github.com/srgm/srgm/sdk/nhpp"
)

// process is a model as any author would give it to nhpp, and the same curves in
// a form that knows their limits and is quicker to fit.
type process struct {
	nhpp.Model
	family poisson.Family
	optIn  bool
}

func poissonModels() []sdk.Model {
	var models []sdk.Model
	for _, p := range processes() {
		model := nhpp.New(p.Model)
		model.Fit, model.OptIn = p.family.Fit, p.optIn
		models = append(models, model)
	}
	return models
}

func processes() []process { return append(namedProcesses(), distributionProcesses()...) }

var (
	faults   = nhpp.Param{Name: "a", Unit: nhpp.Faults}
	rate     = nhpp.Param{Name: "b", Unit: nhpp.Rate}
	shape    = nhpp.Param{Name: "shape"}
	scale    = nhpp.Param{Name: "scale", Unit: nhpp.Duration}
	location = nhpp.Param{Name: "location", Unit: nhpp.Duration, Signed: true}
)

// namedProcesses are the models that are known by a formula for m(t).
func namedProcesses() []process {
	return []process{
		{family: curves.GoelOkumoto(), Model: nhpp.Model{
			Name: "goel-okumoto", Citation: "Goel and Okumoto 1979",
			Summary: "a finite number of faults, each found at the same constant rate",
			Params:  []nhpp.Param{faults, rate},
			Mean:    func(t float64, p []float64) float64 { return -p[0] * math.Expm1(-p[1]*t) },
		}},
		{family: curves.YamadaOhbaOsaki(), optIn: true, Model: nhpp.Model{
			Name: "yamada-ohba-osaki", Citation: "Yamada, Ohba and Osaki, as given by Utkin 2009",
			Summary: "the goel-okumoto curve, with b the share of remaining faults found per unit of time",
			Params:  []nhpp.Param{faults, rate},
			Mean:    func(t float64, p []float64) float64 { return -p[0] * math.Expm1(t*math.Log1p(-p[1])) },
		}},
		{family: curves.Duane(), Model: nhpp.Model{
			Name: "duane", Citation: "Duane 1964; Crow 1974",
			Summary: "failures grow as a power of time, without end",
			Params:  []nhpp.Param{{Name: "a"}, {Name: "b"}},
			Mean:    func(t float64, p []float64) float64 { return p[0] * math.Pow(t, p[1]) },
		}},
		{family: curves.MusaOkumoto(), Model: nhpp.Model{
			Name: "musa-okumoto", Citation: "Musa and Okumoto 1984",
			Summary: "failures grow as the logarithm of time: early fixes help most",
			Params:  []nhpp.Param{faults, rate},
			Mean:    func(t float64, p []float64) float64 { return p[0] * math.Log1p(p[1]*t) },
		}},
		{family: curves.DelayedS(), Model: nhpp.Model{
			Name: "delayed-s", Citation: "Yamada, Ohba and Osaki 1983",
			Summary: "a finite number of faults; the failure rate rises from zero, then falls",
			Params:  []nhpp.Param{faults, rate},
			Mean:    func(t float64, p []float64) float64 { return p[0] * mathext.GammaIncReg(2, p[1]*t) },
		}},
		{family: curves.InflectionS(), Model: nhpp.Model{
			Name: "inflection-s", Citation: "Ohba 1984",
			Summary: "a finite number of faults, found faster as testers learn: a logistic curve",
			Params:  []nhpp.Param{faults, rate, {Name: "beta"}},
			Mean: func(t float64, p []float64) float64 {
				return -p[0] * math.Expm1(-p[1]*t) / (1 + p[2]*math.Exp(-p[1]*t))
			},
		}},
		{family: curves.LogLinear(), Model: nhpp.Model{
			Name: "log-linear", Citation: "Cox and Lewis 1966",
			Summary: "the failure rate falls or rises exponentially",
			Params:  []nhpp.Param{{Name: "a", Signed: true}, {Name: "b", Unit: nhpp.Rate, Signed: true}},
			Mean: func(t float64, p []float64) float64 {
				if p[1] == 0 {
					return math.Exp(p[0]) * t
				}
				return math.Exp(p[0]) * math.Expm1(p[1]*t) / p[1]
			},
		}},
		{family: curves.PhamNordmannZhang(), Model: nhpp.Model{
			Name: "pham-nordmann-zhang", Citation: "Pham, Nordmann and Zhang 1999",
			Summary: "new faults arrive steadily while testers learn",
			// Signed lets alpha and beta be 0, as they often are in a fit.
			Params: []nhpp.Param{faults, rate, {Name: "alpha", Unit: nhpp.Rate, Signed: true}, {Name: "beta", Signed: true}},
			Mean: func(t float64, p []float64) float64 {
				a, b, alpha, beta := p[0], p[1], p[2], p[3]
				if alpha < 0 || beta < 0 {
					return math.NaN()
				}
				return a * (alpha*t - math.Expm1(-b*t)*(1-alpha/b)) / (1 + beta*math.Exp(-b*t))
			},
		}},
	}
}

// distributionProcesses are the models a·F(t), for a distribution F of the time
// to find a fault.
func distributionProcesses() []process {
	model := func(name, times string, family poisson.Family, first, second nhpp.Param, cdf func(t, first, second float64) float64) process {
		return process{family: family, Model: nhpp.Model{
			Name: name, Summary: "a finite number of faults, found at " + times,
			Params: []nhpp.Param{faults, first, second},
			Mean:   func(t float64, p []float64) float64 { return p[0] * cdf(t, p[1], p[2]) },
		}}
	}
	return []process{
		model("gamma", "gamma-distributed times", curves.Gamma(), shape, nhpp.Param{Name: "rate", Unit: nhpp.Rate},
			func(t, shape, rate float64) float64 { return mathext.GammaIncReg(shape, rate*t) }),
		model("pareto", "Pareto (Lomax) times: some are much harder to find", curves.Pareto(), shape, scale,
			func(t, shape, scale float64) float64 { return -math.Expm1(-shape * math.Log1p(t/scale)) }),
		model("log-normal", "log-normal times", curves.LogNormal(), nhpp.Param{Name: "mu", Signed: true}, nhpp.Param{Name: "sigma"},
			func(t, mu, sigma float64) float64 { return math.Erfc((mu-math.Log(t))/sigma/math.Sqrt2) / 2 }),
		model("log-logistic", "log-logistic times", curves.LogLogistic(), shape, scale,
			func(t, shape, scale float64) float64 { return 1 / (1 + math.Pow(t/scale, -shape)) }),
		model("weibull", "Weibull times", curves.Weibull(), shape, scale,
			func(t, shape, scale float64) float64 { return -math.Expm1(-math.Pow(t/scale, shape)) }),
		model("frechet", "Fréchet times", curves.Frechet(), shape, scale,
			func(t, shape, scale float64) float64 { return math.Exp(-math.Pow(t/scale, -shape)) }),
		model("truncated-normal", "normal times, truncated at 0", curves.TruncatedNormal(), location, scale,
			truncated(normalLogSurvival)),
		model("truncated-gumbel-max", "Gumbel times with a long late tail: a Gompertz curve", curves.TruncatedGumbelMax(), location, scale,
			truncated(func(z float64) float64 { return math.Log(-math.Expm1(-math.Exp(-z))) })),
		model("truncated-gumbel-min", "Gumbel times with a short late tail", curves.TruncatedGumbelMin(), location, scale,
			truncated(func(z float64) float64 { return -math.Exp(z) })),
	}
}

// normalLogSurvival is ln erfc(z/√2), by its asymptotic series where erfc underflows.
func normalLogSurvival(z float64) float64 {
	if z > 37 {
		r := 1 / (z * z)
		return -z*z/2 + math.Log((1-r*(1-3*r*(1-5*r*(1-7*r))))*math.Sqrt2/(z*math.SqrtPi))
	}
	return math.Log(math.Erfc(z / math.Sqrt2))
}

// truncated returns the distribution, given t > 0, that has the standard
// log survival function, up to a constant.
func truncated(logSurvival func(z float64) float64) func(t, location, scale float64) float64 {
	return func(t, location, scale float64) float64 {
		return -math.Expm1(logSurvival((t-location)/scale) - logSurvival(-location/scale))
	}
}
