package runner

import (
	"slices"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/result/plain"
	"github.com/srgm/srgm/internal/protocol"
	pb "github.com/srgm/srgm/sdk/proto/srgmv1"
)

// Model is a model of a loaded plugin.
type Model struct {
	// Name is plugin/model.
	Name        string
	Plugin      *Plugin
	Description *pb.Model
	// Kinds are those of the histories that it accepts.
	Kinds []history.Kind
}

func newModel(p *Plugin, d *pb.Model) *Model {
	m := &Model{Name: p.Name + "/" + d.GetName(), Plugin: p, Description: d}
	for _, kind := range d.GetKinds() {
		m.Kinds = append(m.Kinds, history.Kind(protocol.KindName(kind)))
	}
	return m
}

// Baseline reports whether the model says that it assumes no trend.
func (m *Model) Baseline() bool { return m.Description.GetBaseline() }

// UsesCovariates reports whether the model explains failures by effort.
func (m *Model) UsesCovariates() bool { return m.Description.GetUsesCovariates() }

// Needs names what a run must have for the model to join it unasked, or is empty.
func (m *Model) Needs() string {
	if m.UsesCovariates() {
		return result.NeedsCovariates
	}
	if slices.Equal(m.Kinds, []history.Kind{history.Fleet}) {
		return result.NeedsFleet
	}
	return ""
}

// Abandoned reports whether the model is no longer asked, after a time-out or many crashes.
func (m *Model) Abandoned() bool {
	m.Plugin.mu.Lock()
	defer m.Plugin.mu.Unlock()
	_, abandoned := m.Plugin.abandoned[m.Name]
	return abandoned
}

// Retry has an abandoned model asked again, and reports whether it will be.
func (m *Model) Retry() bool {
	p := m.Plugin
	p.mu.Lock()
	defer p.mu.Unlock()
	if _, abandoned := p.abandoned[m.Name]; !abandoned || p.ended != nil {
		return false
	}
	delete(p.abandoned, m.Name)
	p.crashes[m.Name], p.hangs = 0, 0
	return true
}

// Describe returns the model's description for users.
func (m *Model) Describe() result.Model {
	d := m.Description
	described := result.Model{
		Name: m.Name, PluginVersion: m.Plugin.Version, Summary: plain.Line(d.GetSummary()), Citation: plain.Line(d.GetCitation()),
		Default: !d.GetOptIn() && m.Needs() == "", Options: []result.Option{}, SimulationParams: d.GetSimulationParams(),
	}
	if !d.GetOptIn() {
		described.DefaultWith = m.Needs()
	}
	for _, kind := range m.Kinds {
		described.Kinds = append(described.Kinds, string(kind))
	}
	for _, o := range d.GetOptions() {
		described.Options = append(described.Options, result.Option{
			Name: o.GetName(), Summary: plain.Line(o.GetSummary()), Type: protocol.OptionTypeName(o.GetType()),
			Default: o.GetDefaultValue(), Choices: o.GetChoices(), Min: o.Min, Max: o.Max, Allowed: protocol.Allowed(o),
		})
	}
	return described
}
